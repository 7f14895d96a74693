import { COMMON_WORDS } from '../common-words.js';
import type { Heard } from '../normalize.js';
import type { Vocabulary } from '../vocabulary.js';
import { rootOf } from '../word-forms.js';
import { type Negated, negationsIn } from './refusals.js';

/** What each kind of feature weighs beside a word of substance. The letter groups of a word share their weight. */
const COMMON_WORD = 0.6;
const PAIR = 0.3;
/** "How long" and "can I" tell the kind of request. */
const COMMON_PAIR = 0.5;
const LETTERS = 0.7;
const GROUP_SIZE = 4;

/** Begins the root of a word that the speaker turns down, which makes it another word. */
export const REFUSED = '!';

/** A word as the classifier sees it. */
export interface Term {
  readonly word: string;
  readonly root: string;
  readonly common: boolean;
  readonly negated: Negated;
}

export function termsOf(heard: Heard, vocabulary: Vocabulary): Term[] {
  const negations = negationsIn(heard, vocabulary);
  return heard.words.map((word, i) => {
    const figure = /^\d/.test(word);
    return {
      word,
      root: (negations[i] === 'refused' ? REFUSED : '') + (figure ? '0' : rootOf(word, vocabulary.code)),
      common: figure || COMMON_WORDS[vocabulary.code].has(word),
      negated: negations[i],
    };
  });
}

/** A sentence as weighted features: its words' roots, their pairs, and groups of letters, which survive a typo. */
export function featuresOf(terms: readonly Term[]): Map<string, number> {
  const features = new Map<string, number>();
  for (const [i, { word, root, common, negated }] of terms.entries()) {
    features.set(root, common ? COMMON_WORD : 1);
    if (negated === 'refused') continue;
    const previous = terms[i - 1];
    if (previous) features.set(`${previous.root} ${root}`, common && previous.common ? COMMON_PAIR : PAIR);
    if (common) continue;
    const padded = `<${word.slice(0, 30)}>`;
    const count = padded.length - GROUP_SIZE + 1;
    for (let at = 0; at < count; at++)
      features.set(`-${padded.slice(at, at + GROUP_SIZE)}`, LETTERS / Math.sqrt(count));
  }
  return features;
}
