import type { Part, Say, Site, Span, Template } from '../contracts/definition.js';

/** What separates the next words from the last. `loose` is a space, unless they start with punctuation. */
type Gap = 'tight' | 'loose' | 'space' | 'paragraph';

/** Gathers words into `say` actions, so that a sentence stays whole across the elements in it. */
export class Prose {
  gap: Gap = 'space';
  emphasis: Span['emphasis'];
  /** The parts that further words may still join, and their scope. */
  private current: { readonly parts: Part[]; readonly scope?: number } | undefined;
  private capturing = false;

  constructor(private readonly emit: (say: Say) => void) {}

  /** Whether words are being gathered as a value, so that nothing else can be compiled. */
  get isValue(): boolean {
    return this.capturing;
  }

  add(part: Part, site: Site): void {
    const text = typeof part === 'string' ? part.trim() : undefined;
    if (typeof part === 'string' && part.startsWith(' ')) this.space();
    if (text !== '') this.push(text ?? part, site);
    if (typeof part === 'string' && part.endsWith(' ')) this.space();
  }

  space(): void {
    if (this.gap !== 'paragraph') this.gap = 'space';
  }

  paragraph(): void {
    this.gap = 'paragraph';
  }

  /** Ends the current action: something else happens before the next words. */
  interrupt(): void {
    if (!this.capturing) this.current = undefined;
  }

  /** The words that `block` adds, as a value. */
  capture(block: () => void): Template {
    const { current, gap, emphasis, capturing } = this;
    const parts: Part[] = [];
    Object.assign(this, { current: { parts }, emphasis: undefined, capturing: true });
    block();
    Object.assign(this, { current, gap, emphasis, capturing });
    return parts;
  }

  /** Compiles `block` as though nothing were being said around it. */
  apart<T>(block: () => T): T {
    const { current, gap, emphasis } = this;
    Object.assign(this, { current: undefined, gap: 'space', emphasis: undefined });
    const result = block();
    Object.assign(this, { current, gap, emphasis });
    return result;
  }

  private push(plain: Part, site: Site): void {
    const { emphasis, current } = this;
    const closes = typeof plain === 'string' && /^[.,;:!?)…]/.test(plain);
    const gap = this.gap !== 'loose' ? this.gap : closes ? 'tight' : 'space';
    const part = emphasis ? { emphasis, content: [plain] } : plain;
    this.gap = 'tight';
    if (current && (this.capturing || (gap !== 'paragraph' && current.scope === site.scope))) {
      if (gap !== 'tight' && current.parts.length) append(current.parts, ' ');
      append(current.parts, part);
    } else {
      const say: Say = gap === 'space' ? { parts: [part], ...site } : { parts: [part], join: gap, ...site };
      this.emit(say);
      this.current = say;
      this.gap = 'tight';
    }
  }
}

function append(parts: Part[], part: Part): void {
  const last = parts.at(-1);
  if (typeof last === 'string' && typeof part === 'string') parts[parts.length - 1] = last + part;
  else parts.push(part);
}
