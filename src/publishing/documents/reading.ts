// What the written media agree on: how a script's jumps, answers and steps read on a page.

import type { Answer, Block, Document, Inline } from '../../contracts/media.js';
import { splitTargets, targetOf } from '../../conversation/destination.js';
import { blocksIn, wordsOf } from './blocks.js';
import { wordsIn } from './words.js';

type Of<Type extends Block['type']> = Extract<Block, { type: Type }>;

/** Steps that a reader has no need to know of. */
const UNSEEN = ['exit', 'request', 'action'];

const capitalised = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

/** A section's name as words. */
export const titleOf = (name: string): string =>
  capitalised(name.replace(/^.*\./, '').replace(/[_-]+/g, ' '));

export const labelOf = ({ phrases, keys }: Answer): string => capitalised(phrases[0] ?? keys[0] ?? '');

/** The number that a step rings. A reader needs only one, and the others of a ring group may be private. */
export function numberOf({ name, content }: Of<'step'>): { written: string; href: string } | undefined {
  const [written = ''] = name === 'transfer' ? splitTargets(wordsOf(content)) : [];
  const { kind, address } = targetOf(written) ?? {};
  if (kind !== 'number') return undefined;
  return { written, href: `tel:${address}` };
}

/** A section's title where it has no heading; empty when it has none in this language. */
export const sectionTitle = ({ name, title }: Of<'section' | 'location'>): string => title ?? titleOf(name);

/** The heading that blocks begin with. */
export function openingHeading(blocks: readonly Block[]): Of<'heading'> | undefined {
  const first = blocks.find(({ type }) => type !== 'aside' && type !== 'location');
  return first?.type === 'heading' ? first : undefined;
}

/** The first sentence of some blocks, to stand for a section that has no title. */
function openingWords(blocks: readonly Block[]): string {
  const first = blocks.find((block) => block.type === 'paragraph');
  return /^.{0,60}?(?:[.!?](?= |$)|$)|^.{0,60}(?= )/u.exec(wordsOf(first?.content ?? []))?.[0] ?? '';
}

/** A document with its jumps and steps put into words, which leaves a medium fewer kinds of block to write. */
export class Reading {
  readonly words: ReturnType<typeof wordsIn>;
  /** The script's first heading, when that can stand as its title. */
  readonly top: Of<'heading'> | undefined;
  private readonly titles = new Map<string, string>();

  constructor(readonly document: Document) {
    this.words = wordsIn(document.language);
    const all = [...blocksIn(document.blocks)];
    const headings = document.blocks.filter((block) => block.type === 'heading');
    const [first] = headings;
    const alone = first?.level === 1 && headings.filter(({ level }) => level === 1).length === 1;
    if (first && (alone || wordsOf(first.content) === document.title)) this.top = first;
    for (const [index, block] of all.entries()) {
      if (block.type !== 'section' && block.type !== 'location') continue;
      const heading = openingHeading(block.type === 'section' ? block.blocks : all.slice(index, index + 3));
      this.titles.set(
        block.id,
        heading ? wordsOf(heading.content) : sectionTitle(block) || openingWords(all.slice(index, index + 5)),
      );
    }
  }

  /** What a jump or a step says; nothing, when it is not for a reader. */
  sentence(block: Of<'jump' | 'step'>): Inline[] {
    const { words } = this;
    const text = (said: string, href?: string): Inline => {
      return { type: 'text', text: said, href, voice: { language: this.document.language } };
    };
    if (block.type === 'jump') {
      const title = this.titles.get(block.target ?? '');
      return title ? [text(`${words.see}: `), text(title, `#${block.target}`)] : [];
    }
    if (UNSEEN.includes(block.name)) return [];
    const number = numberOf(block);
    if (number) return [text(`${words.call} `), text(number.written, number.href)];
    return [{ type: 'placeholder', text: `${words.onCall}: ${block.name}` }];
  }
}
