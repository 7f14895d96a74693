import { lastCorrection } from './correction.js';
import { type Mention, mentionFinder } from './mentions.js';
import { affirmed, mask } from './negation.js';
import { type Heard, normalize } from './normalize.js';
import type { Option } from './question.js';
import { asksToRepeat } from './repeat.js';
import { spokenKey } from './spoken-key.js';
import { type Vocabulary, vocabularyOf } from './vocabulary.js';
import { type Stance, stanceOf } from './yes-no.js';

/** The phrases that stand for every way of saying yes or no, and the language that each is written in. */
const POLAR = new Map<string, { yes: boolean; language?: string }>([
  ['yes', { yes: true, language: 'en' }],
  ['si', { yes: true, language: 'es' }],
  ['oui', { yes: true, language: 'fr' }],
  ['ja', { yes: true, language: 'de' }],
  ['no', { yes: false }],
  ['non', { yes: false, language: 'fr' }],
  ['nein', { yes: false, language: 'de' }],
]);

/** An option's index; `unclear` when options were named but none can be taken; nothing when none was named. */
export type Choice = number | 'repeat' | 'unclear' | undefined;

/** A prompt's options, ready to be matched against answers. */
export class Menu {
  readonly #options: readonly Option[];
  readonly #vocabulary: Vocabulary;
  readonly #keys = new Map<string, number>();
  readonly #phrases = new Map<string, number>();
  readonly #polar = new Map<boolean, number>();
  /** The prompt's language, then that of its yes and no where it differs. */
  readonly #polarVocabularies: Set<Vocabulary>;
  readonly #findMentions: (heard: Heard) => Mention[];

  constructor(options: readonly Option[], vocabulary: Vocabulary) {
    this.#options = options;
    this.#vocabulary = vocabulary;
    this.#polarVocabularies = new Set([vocabulary]);
    const phrases = options.map((option) => option.phrases.map(normalize).filter(Boolean));
    for (const [index, { keys }] of options.entries()) {
      for (const key of keys) if (!this.#keys.has(key)) this.#keys.set(key, index);
      for (const phrase of phrases[index] ?? []) {
        if (!this.#phrases.has(phrase)) this.#phrases.set(phrase, index);
        const polar = POLAR.get(phrase);
        if (polar && !this.#polar.has(polar.yes)) this.#polar.set(polar.yes, index);
        if (polar?.language) this.#polarVocabularies.add(vocabularyOf(polar.language));
      }
    }
    const literal = phrases.map((list) => list.filter((phrase) => !POLAR.has(phrase)));
    this.#findMentions = mentionFinder(literal, vocabulary);
  }

  /** Whether the option is one of the prompt's own responses. */
  isOwn(index: number | undefined): index is number {
    return index !== undefined && !this.#options[index]?.keyword;
  }

  /** The option that holds these keys. */
  byKeys(keys: string | undefined): number | undefined {
    return keys === undefined ? undefined : this.#keys.get(keys);
  }

  /** The option whose phrase is the whole answer. */
  byPhrase({ words }: Heard): number | undefined {
    const phrase = words.join(' ');
    const polar = POLAR.get(phrase);
    return this.#phrases.get(phrase) ?? (polar && this.#polar.get(polar.yes));
  }

  /** The option for an answer that is a yes or a no and nothing more. */
  byPlainStance(heard: Heard): number | undefined {
    const stance = this.#stance(heard);
    return stance?.force === 'plain' ? this.#polar.get(stance.yes) : undefined;
  }

  /** Looks inside the answer, and honours a self-correction. */
  choose(heard: Heard): Choice {
    const correction = lastCorrection(heard, this.#vocabulary, !this.#polar.has(false));
    if (!correction) return this.#weigh(heard);
    const rest = {
      words: heard.words.slice(correction.start),
      clauses: heard.clauses.slice(correction.start),
    };
    // An "okay" is too faint to overturn an answer: "no, actually, that's okay".
    const choice = this.byPhrase(rest) ?? this.#weigh(rest, true);
    if (choice !== undefined) return choice;

    // "Yes, actually no" ends on its answer.
    const endsOnNo = heard.words.at(-1) === 'no' && rest.words.length === 0;
    if (correction.retracts) return endsOnNo ? this.#polar.get(false) : 'unclear';
    return this.#weigh(heard);
  }

  #weigh(heard: Heard, firmOnly = false): Choice {
    const mentions = this.#findMentions(heard);
    const meant = mentions.length > 0 ? affirmed(mentions, heard, this.#vocabulary) : [];
    if (meant.length === 0) {
      const keyed = this.byKeys(spokenKey(heard.words, this.#vocabulary, true));
      if (keyed !== undefined) return keyed;
      if (asksToRepeat(heard, this.#vocabulary)) return 'repeat';
    }

    const candidates = meant.flatMap(({ start, end, value }) =>
      // Keywords that share a phrase do not tie: the innermost hides the others.
      value
        .filter((index, i) => i === 0 || this.isOwn(index))
        .map((index) => ({ index, length: end - start })),
    );
    const stance = this.#stance({ words: mask(heard.words, meant), clauses: heard.clauses });
    const polar = stance && this.#polar.get(stance.yes);
    if (polar !== undefined && (stance?.force !== 'faint' || (mentions.length === 0 && !firmOnly))) {
      candidates.push({ index: polar, length: 1 });
    }

    const own = candidates.filter(({ index }) => this.isOwn(index));
    const [best, ...others] = (own.length > 0 ? own : candidates).sort((a, b) => b.length - a.length);
    if (!best) return mentions.length > 0 ? 'unclear' : undefined;
    return others.some(({ index, length }) => length === best.length && index !== best.index)
      ? 'unclear'
      : best.index;
  }

  #stance(heard: Heard): Stance | undefined {
    if (this.#polar.size === 0) return undefined;
    for (const vocabulary of this.#polarVocabularies) {
      const stance = stanceOf(heard, vocabulary);
      if (stance) return stance === 'torn' ? undefined : stance;
    }
    return undefined;
  }
}
