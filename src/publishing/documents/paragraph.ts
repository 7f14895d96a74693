import type { Block, Inline } from '../../contracts/media.js';
import type { Place } from '../../language/tree.js';
import { stretches, wordsOf } from './blocks.js';
import { inlinesHtml } from './html.js';
import { type Markup, wrappersOf } from './translate.js';

interface Entry {
  readonly inline: Inline;
  readonly markup?: readonly Markup[];
}

const isEmpty = ({ inline }: Entry): boolean => inline.type === 'text' && !inline.text;
const isSpace = ({ inline }: Entry): boolean => inline.type === 'text' && inline.text === ' ';
const unwrapped = ({ inline, markup }: Entry): Entry => ({
  inline,
  markup: markup?.filter(({ wrapper }) => !wrapper),
});

/** Gathers inlines, with one space between words and none at the edges. */
export class Paragraph {
  private at: Place | undefined;
  private readonly entries: Entry[] = [];
  private space: Entry | undefined;
  private loose = false;

  /** Whether it stops in the middle of a sentence. */
  get unfinished(): boolean {
    return /[^.!?…。:]$/.test(wordsOf(this.entries.slice(-3).map(({ inline }) => inline)));
  }

  /** Something said nothing here, so the space before it does not part a word from its punctuation. */
  loosen(): void {
    this.loose = true;
  }

  add(inline: Inline, at: Place, markup?: readonly Markup[]): void {
    const entry = { inline, markup };
    if (isEmpty(entry) && !markup?.length) this.loosen();
    else if (isSpace(entry)) this.space ??= entry;
    else {
      const closes = this.loose && inline.type === 'text' && /^[.,;:!?)…]/.test(inline.text);
      if (this.space && this.at && !closes) this.entries.push(this.space);
      this.entries.push(entry);
      this.space = undefined;
      this.loose = false;
      this.at ??= at;
    }
  }

  /** One paragraph, unless markup that goes around blocks starts or ends inside it. */
  get blocks(): Block[] {
    const { at } = this;
    if (!at) return [];
    return stretches(this.entries, ({ markup }) => wrappersOf(markup).at(-1)).flatMap(([, inside]) => {
      if (inside.every(isSpace)) return [];
      const wrappers = wrappersOf(inside[0]?.markup);
      const content = folded(inside.map(unwrapped), 0);
      return { type: 'paragraph', content, at, ...(wrappers.length > 0 && { wrappers }) };
    });
  }
}

/** Puts the inlines that share a piece of markup inside it. */
function folded(entries: readonly Entry[], depth: number): Inline[] {
  return stretches(entries, ({ markup }) => markup?.[depth]).flatMap(([markup, inside]): Inline[] => {
    if (!markup) return inside.filter((entry) => !isEmpty(entry)).map(({ inline }) => inline);
    const content = folded(inside, depth + 1);
    if (typeof markup.html !== 'string')
      return [{ type: 'html', html: markup.html(inlinesHtml(content)), content }];
    const { inline } = inside[0] as Entry;
    return [{ type: 'html', html: markup.html, content, styles: inline.styles, href: inline.href }];
  });
}
