import type { Block, Document, Inline } from '../../contracts/media.js';
import { plainInlines, stretches, wordsOf } from './blocks.js';
import { labelOf, openingHeading, Reading, sectionTitle } from './reading.js';

/** The words, with each link's address after its own. */
function line(content: readonly Inline[]): string {
  const linked = stretches(plainInlines(content), ({ href }) => href).flatMap(([href, inside]): Inline[] => {
    const address = href?.replace(/^(mailto|tel|sms):/i, '') ?? '#';
    const bare = (url: string): string => url.replace(/^https?:\/\/|\/$/gi, '');
    const isNumber =
      href?.startsWith('tel:') && inside.some((inline) => inline.type === 'text' && inline.spoken);
    const shown = address.startsWith('#') || isNumber || bare(address) === bare(wordsOf(inside));
    return shown ? inside : [...inside, { type: 'text', text: ` (${address})`, voice: { language: '' } }];
  });
  return wordsOf(linked);
}

const indented = (mark: string, text: string): string => mark + text.replace(/\n+/g, '\n  ');

/** A document as plain text. `gap` parts its blocks. */
export function textOf(document: Document, gap = '\n\n'): string {
  const reading = new Reading(document);
  const joined = (texts: readonly (string | undefined)[], by = gap): string => texts.filter(Boolean).join(by);
  const all = (blocks: readonly Block[]): string => joined(blocks.map(one));
  function one(block: Block): string {
    switch (block.type) {
      case 'heading':
      case 'paragraph':
        return line(block.content);
      case 'list':
        return joined(
          block.items.map((item) => indented('- ', all(item))),
          '\n',
        );
      case 'section':
        return joined([openingHeading(block.blocks) ? '' : sectionTitle(block), all(block.blocks)]);
      case 'jump':
      case 'step':
        return line(reading.sentence(block));
      case 'prompt': {
        const { blocks, answers, collect } = block;
        const choices = answers.map((answer) =>
          indented('- ', joined([labelOf(answer), all(answer.blocks)], ': ')),
        );
        const blank = collect && `[${reading.words.answer}: ${collect.name}]`;
        return joined([joined([all(blocks), ...choices, blank], '\n'), all(collect?.blocks ?? [])]);
      }
      case 'condition': {
        const [yes, no] = [all(block.blocks), all(block.otherwise)];
        return (
          (yes || no) && joined([indented(`[${block.label}] `, yes), no && indented('[else] ', no)], '\n')
        );
      }
      case 'location':
      case 'aside':
        return '';
    }
  }
  return all(document.blocks);
}
