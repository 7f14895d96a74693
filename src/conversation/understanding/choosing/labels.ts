import type { Vocabulary } from '../vocabulary.js';
import { Sounds } from './sounds.js';
import { dateTerms, labelTerms, TIME } from './terms.js';

/** The labels of a list, indexed so that a search takes about as long among 10,000 as among ten. */
export class Labels {
  /** The terms of each label, in the list's order. */
  readonly terms: string[][] = [];
  readonly sounds = new Sounds();
  hasTimes = false;
  hasDates = false;
  private readonly holders = new Map<string, number[]>();

  constructor(readonly vocabulary: Vocabulary) {}

  add(label: string): void {
    const { code } = this.vocabulary;
    const dated = dateTerms(label, code);
    this.hasDates ||= dated.length > 0;
    const terms = [...new Set([...labelTerms(label, code), ...dated])];
    const item = this.terms.push(terms) - 1;
    for (const term of terms) {
      if (this.holders.get(term)?.push(item)) continue;
      this.holders.set(term, [item]);
      this.sounds.add(term);
      this.hasTimes ||= TIME.test(term);
    }
  }

  has(term: string): boolean {
    return this.holders.has(term);
  }

  /** Some words that two or three labels share, for generated tests. */
  shared(most: number): string[] {
    const few = [...this.holders].filter(
      ([term, { length }]) => length > 1 && length < 4 && /^\p{L}{3}\D*$/u.test(term),
    );
    return few.slice(0, most).map(([term]) => term);
  }

  /** The items, of all or of `among`, whose label holds any of these terms. */
  holding(terms: readonly string[], among?: readonly number[]): number[] {
    if (among) return among.filter((item) => this.terms[item]?.some((term) => terms.includes(term)));
    return [...new Set(terms.flatMap((term) => this.holders.get(term) ?? []))].sort((a, b) => a - b);
  }
}
