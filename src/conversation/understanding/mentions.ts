import { type Heard, hear } from './normalize.js';
import { type Found, PhraseTable } from './phrase-table.js';
import { isSlipOf, soundOf } from './slips.js';
import type { Vocabulary } from './vocabulary.js';

/** An author's phrase inside an answer; `value` holds the options that have it. */
export type Mention = Found<readonly number[]>;

/** Prepares to find the options' phrases inside answers: as written, in the plural, or else with a slip. */
export function mentionFinder(
  phrases: readonly (readonly string[])[],
  { plural, stance }: Vocabulary,
): (heard: Heard) => Mention[] {
  const stem = (word: string) => word.replace(plural, '');
  const written = new Map<string, number[]>();
  const stemmed = new Map<string, number[]>();
  for (const [option, list] of phrases.entries()) {
    for (const { words } of list.map(hear)) {
      note(written, words.join(' '), option);
      note(stemmed, words.map(stem).join(' '), option);
    }
  }
  const entries = [...stemmed].map(([phrase, options]) => [phrase.split(' '), options] as const);
  const table = new PhraseTable(entries);
  const known = new Set(entries.flatMap(([words]) => words));
  const joined = new Map(entries.map(([words, options]) => [words.join(''), options]));
  const spellings = [...known].map((word) => ({ word, sound: soundOf(word) }));

  function mend(word: string): string {
    if (word.length < 4 || known.has(word) || stance.at([word], 0)) return word;
    const sound = soundOf(word);
    const near = spellings.filter((meant) => meant.sound === sound || isSlipOf(word, meant.word));
    return near.length === 1 ? (near[0]?.word ?? word) : word;
  }

  /** "Voice mail" for `voicemail`, and the other way round. */
  function respaced(words: readonly string[], start: number): Mention | undefined {
    const [first = '', second = ''] = words.slice(start, start + 2);
    const pair = first.length > 1 || first === 'e' ? joined.get(stem(first + second)) : undefined;
    if (pair && second) return { start, end: start + 2, value: pair };
    const single = joined.get(stem(first));
    return single && { start, end: start + 1, value: single };
  }

  function findAll(words: readonly string[], at: (start: number) => Mention | undefined): Mention[] {
    const mentions: Mention[] = [];
    for (let i = 0; i < words.length; i++) {
      const found = at(i);
      if (!found || found.end <= (mentions.at(-1)?.end ?? 0)) continue;
      const exact = found.value.length > 1 && written.get(words.slice(i, found.end).join(' '));
      mentions.push(exact ? { ...found, value: exact } : found);
    }
    return mentions;
  }

  return ({ words }) => {
    if (known.size === 0) return [];
    const stems = words.map(stem);
    const mentions = findAll(words, (i) => table.at(stems, i));
    if (mentions.length > 0) return mentions;
    const mended = stems.map(mend);
    return findAll(words, (i) => table.at(mended, i) ?? respaced(words, i));
  };
}

function note(options: Map<string, number[]>, phrase: string, option: number): void {
  const list = options.get(phrase) ?? [];
  if (phrase !== '' && list.at(-1) !== option) options.set(phrase, [...list, option]);
}
