import { type Accented, byAccents, hearAccents } from './accents.js';
import { lastCorrection } from './correction.js';
import { formFinder, type Mention, mentionFinder, type Phrase } from './mentions.js';
import { affirmed, mask } from './negation.js';
import type { Heard } from './normalize.js';
import { A_PERSON, personIn } from './person.js';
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
  readonly #phrases = new Map<string, Phrase[]>();
  readonly #polar = new Map<boolean, number>();
  /** The prompt's language, then that of its yes and no where it differs. */
  readonly #polarVocabularies: Set<Vocabulary>;
  /** The options that stand for asking for a person, and the languages in which that is listened for. */
  readonly #person = { options: [] as number[], vocabularies: new Set<Vocabulary>() };
  readonly #findMentions: (heard: Accented) => Mention[];
  readonly #findForms: (heard: Accented) => Mention[];

  constructor(options: readonly Option[], vocabulary: Vocabulary) {
    this.#options = options;
    this.#vocabulary = vocabulary;
    this.#polarVocabularies = new Set([vocabulary]);
    const literal: Phrase[] = [];
    for (const [index, { keys, phrases }] of options.entries()) {
      for (const key of keys) if (!this.#keys.has(key)) this.#keys.set(key, index);
      for (const written of phrases) {
        const phrase = { ...hearAccents(written), option: index };
        const text = phrase.words.join(' ');
        if (!text) continue;
        this.#phrases.set(text, [...(this.#phrases.get(text) ?? []), phrase]);
        const polar = POLAR.get(text);
        if (!polar) literal.push(phrase);
        if (polar && !this.#polar.has(polar.yes)) this.#polar.set(polar.yes, index);
        if (polar?.language) this.#polarVocabularies.add(vocabularyOf(polar.language));
        const person = A_PERSON.get(text);
        if (person) {
          this.#person.options.push(index);
          this.#person.vocabularies.add(vocabulary).add(vocabularyOf(person));
        }
      }
    }
    this.#findMentions = mentionFinder(literal, vocabulary);
    this.#findForms = formFinder(literal, vocabulary);
  }

  /** Whether the option is one of the prompt's own responses. */
  isOwn(index: number | undefined): index is number {
    return index !== undefined && !this.#options[index]?.keyword;
  }

  /** Whether the option is a yes, a no or a request for a person, which are never said by the way. */
  isFirm(index: number, heard: Heard): boolean {
    if (this.#polar.get(true) === index || this.#polar.get(false) === index) return true;
    const isPerson = (said: Heard) => personIn(said, this.#vocabulary).length > 0;
    return (
      isPerson(heard) && (this.#options[index]?.phrases ?? []).some((text) => isPerson(hearAccents(text)))
    );
  }

  /** Whether the answer names the option only to negate or doubt it. */
  rulesOut(index: number, heard: Accented): boolean {
    const mentions = this.#looseMentions(heard, this.#findMentions(heard));
    const names = ({ value }: Mention) => value.includes(index);
    return mentions.some(names) && !affirmed(mentions, heard, this.#vocabulary).some(names);
  }

  /** The option that holds these keys. */
  byKeys(keys: string | undefined): number | undefined {
    return keys === undefined ? undefined : this.#keys.get(keys);
  }

  /** The option whose phrase is the whole answer. */
  byPhrase(heard: Accented): number | undefined {
    const text = heard.words.join(' ');
    const polar = POLAR.get(text);
    const [first, ...others] = byAccents(this.#phrases.get(text) ?? [], heard, 0);
    if (!first) return polar && this.#polar.get(polar.yes);
    return others.some(({ accents }) => accents?.join() !== first.accents?.join()) ? undefined : first.option;
  }

  /** The option for an answer that is a yes or a no and nothing more. */
  byPlainStance(heard: Heard): number | undefined {
    const stance = this.#stance(heard);
    return stance?.force === 'plain' ? this.#polar.get(stance.yes) : undefined;
  }

  /** Looks inside the answer, and honours a self-correction. */
  choose(heard: Accented): Choice {
    const correction = lastCorrection(heard, this.#vocabulary, !this.#polar.has(false));
    if (!correction) return this.#weigh(heard);
    const rest = {
      words: heard.words.slice(correction.start),
      clauses: heard.clauses.slice(correction.start),
      accents: heard.accents?.slice(correction.start),
    };
    // An "okay" is too faint to overturn an answer: "no, actually, that's okay".
    const choice = this.byPhrase(rest) ?? this.#weigh(rest, true);
    if (choice !== undefined) return choice;

    // "Yes, actually no" ends on its answer.
    const endsOnNo = heard.words.at(-1) === 'no' && rest.words.length === 0;
    if (correction.retracts) return endsOnNo ? this.#polar.get(false) : 'unclear';
    return this.#weigh(heard);
  }

  #weigh(heard: Accented, firmOnly = false): Choice {
    const mentions = this.#findMentions(heard);
    const meant = mentions.length > 0 ? affirmed(mentions, heard, this.#vocabulary) : [];
    if (meant.length === 0) {
      const keyed = this.byKeys(spokenKey(heard.words, this.#vocabulary, true));
      if (keyed !== undefined) return keyed;
      if (asksToRepeat(heard, this.#vocabulary)) return 'repeat';
    }

    const candidates = this.#candidates(meant);
    const stance = this.#stance({ words: mask(heard.words, meant), clauses: heard.clauses });
    const polar = stance && this.#polar.get(stance.yes);
    if (polar !== undefined && (stance?.force !== 'faint' || (mentions.length === 0 && !firmOnly))) {
      candidates.push({ index: polar, length: 1 });
    }

    const own = candidates.filter(({ index }) => this.isOwn(index));
    // A phrase as it was written goes first, so that "cancel my booking" is no tie with `book`.
    const loose = own.length > 0 ? [] : this.#looseMentions(heard, mentions);
    const implied = this.#candidates(loose.length > 0 ? affirmed(loose, heard, this.#vocabulary) : []);
    const ranks = [own, implied.filter(({ index }) => this.isOwn(index)), candidates, implied];
    const [best, ...others] = ranks.find(({ length }) => length)?.sort((a, b) => b.length - a.length) ?? [];
    if (!best) return mentions.length + loose.length > 0 ? 'unclear' : undefined;
    return others.some(({ index, length }) => length === best.length && index !== best.index)
      ? 'unclear'
      : best.index;
  }

  #candidates(mentions: readonly Mention[]): { index: number; length: number }[] {
    return mentions.flatMap(({ start, end, value }) =>
      // Keywords that share a phrase do not tie: the innermost hides the others.
      value
        .filter((index, i) => i === 0 || this.isOwn(index))
        .map((index) => ({ index, length: end - start })),
    );
  }

  /** The phrases that were found, with those in other forms of their words and the ways of asking for a person. */
  #looseMentions(heard: Accented, found: readonly Mention[]): Mention[] {
    const { options, vocabularies } = this.#person;
    const people = [...vocabularies].flatMap((vocabulary) => personIn(heard, vocabulary));
    const all = [...found];
    for (const mention of [
      ...this.#findForms(heard),
      ...people.map((span) => ({ ...span, value: options })),
    ]) {
      if (all.every(({ start, end }) => end <= mention.start || start >= mention.end)) all.push(mention);
    }
    return all.sort((a, b) => a.start - b.start);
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
