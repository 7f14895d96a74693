// A document as what a listener hears, from top to bottom.

import { readAs } from '../../../built-in/say-as/reading.js';
import type { Block, Document, Inline } from '../../../contracts/media.js';
import type { Run, Voice } from '../../../contracts/turn.js';
import { wordsOf } from '../../documents/blocks.js';
import { labelOf, openingHeading, Reading, sectionTitle } from '../../documents/reading.js';

export type Passage =
  | { readonly type: 'speech'; readonly runs: Run[]; readonly voice: Voice }
  | { readonly type: 'pause'; readonly ms: number }
  | { readonly type: 'clip'; readonly url?: string; readonly asset?: string; readonly standIn: Passage[] }
  | { readonly type: 'chapter'; readonly title: string };

/** The silence after a paragraph or a heading. */
const BREATH: Passage = { type: 'pause', ms: 400 };

const isHeard = (passage: Passage): boolean => passage.type === 'speech' || passage.type === 'clip';

/** `unknown` lists what only a live call knows. Each is said by its name. */
export function narrationOf(document: Document): { passages: Passage[]; unknown: string[] } {
  const { language, attributes } = document;
  const { voice: name, rate, pitch, volume } = attributes;
  const narrator: Voice = { language, name, rate, pitch, volume };
  const reading = new Reading(document);
  const unknown = new Set<string>();
  const manner = (voice: Voice): string =>
    [voice.language, voice.name, voice.rate, voice.pitch, voice.volume].join();

  function said(content: readonly Inline[], passages: Passage[] = []): Passage[] {
    for (const inline of content) {
      const last = passages.at(-1);
      const say = (run: Run, voice: Voice): void => {
        if (last?.type === 'speech' && manner(last.voice) === manner(voice)) last.runs.push(run);
        else passages.push({ type: 'speech', runs: [run], voice });
      };
      if (inline.type === 'text') say(inline, inline.voice);
      else if (inline.type === 'pause') passages.push(inline);
      else if (inline.type === 'html') said(inline.content, passages);
      else if (inline.type === 'clip') passages.push({ ...inline, standIn: said(inline.content) });
      else {
        unknown.add(inline.text);
        say({ text: `[${inline.text}]` }, last?.type === 'speech' ? last.voice : narrator);
      }
    }
    return passages.filter(
      (each) => each.type !== 'speech' || each.runs.some(({ text }) => /[^\s.,;:!?]/.test(text)),
    );
  }

  function paragraph(content: readonly Inline[]): Passage[] {
    const passages = said(content);
    const last = passages.at(-1);
    // The author's own pause is as long as it is written.
    return last && isHeard(last) ? [...passages, BREATH] : passages;
  }
  const line = (text: string): Passage[] => paragraph([{ type: 'text', text, voice: narrator }]);
  const all = (blocks: readonly Block[]): Passage[] => blocks.flatMap(one);
  /** A label is said only when there is something under it. */
  const under = (label: () => Passage[], blocks: readonly Block[]): Passage[] => {
    const passages = all(blocks);
    return passages.some(isHeard) ? [...label(), ...passages] : [];
  };

  function one(block: Block): Passage[] {
    switch (block.type) {
      case 'heading':
        return [{ type: 'chapter', title: wordsOf(block.content) }, ...paragraph(block.content)];
      case 'paragraph':
        return paragraph(block.content);
      case 'list':
        return block.items.flatMap(all);
      case 'section': {
        const title = sectionTitle(block);
        if (openingHeading(block.blocks) || !title) return all(block.blocks);
        return under(() => [{ type: 'chapter', title }, ...line(title)], block.blocks);
      }
      case 'prompt':
        return [
          ...all(block.blocks),
          ...block.answers.flatMap((answer) => under(() => line(labelOf(answer)), answer.blocks)),
          ...all(block.collect?.blocks ?? []),
        ];
      case 'condition':
        return [
          ...under(() => paragraph([{ type: 'placeholder', text: block.label }]), block.blocks),
          ...under(() => line('[else]'), block.otherwise),
        ];
      case 'step': {
        // Of all that a call does, a listener can only ring a number.
        const [call, number] = reading.sentence(block);
        if (call?.type !== 'text' || number?.type !== 'text') return [];
        const spoken = readAs('phone', number.text, { language })?.spoken;
        return paragraph([call, { ...number, spoken }].map((inline) => ({ ...inline, voice: narrator })));
      }
      default:
        return [];
    }
  }
  return { passages: all(document.blocks), unknown: [...unknown] };
}
