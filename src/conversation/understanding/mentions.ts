import { type Accented, byAccents } from './accents.js';
import { type Found, PhraseTable } from './phrase-table.js';
import { isSlipOf, soundOf } from './slips.js';
import type { Vocabulary } from './vocabulary.js';
import { rootOf } from './word-forms.js';

/** An author's phrase, and the option that has it. */
export interface Phrase extends Accented {
  option: number;
}

/** An author's phrase inside an answer; `value` holds the options that have it. */
export type Mention = Found<readonly number[]>;

type Finder = (heard: Accented) => Mention[];

/** Prepares to find the options' phrases inside answers: as written, in the plural, or else with a slip. */
export function mentionFinder(phrases: readonly Phrase[], { plural, stance }: Vocabulary): Finder {
  const stem = (word: string) => word.replace(plural, '');
  const entries = entriesOf(phrases, stem);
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
  function respaced(words: readonly string[], start: number): Found<Phrase[]> | undefined {
    const [first = '', second = ''] = words.slice(start, start + 2);
    const pair = first.length > 1 || first === 'e' ? joined.get(stem(first + second)) : undefined;
    if (pair && second) return { start, end: start + 2, value: pair };
    const single = joined.get(stem(first));
    return single && { start, end: start + 1, value: single };
  }

  return (heard) => {
    if (known.size === 0) return [];
    const stems = heard.words.map(stem);
    const mentions = findAll(heard, (i) => table.at(stems, i));
    if (mentions.length > 0) return mentions;
    const mended = stems.map(mend);
    return findAll(heard, (i) => table.at(mended, i) ?? respaced(heard.words, i));
  };
}

/** Prepares to find the phrases in other forms of their words: "rescheduling" for `reschedule`. */
export function formFinder(phrases: readonly Phrase[], { code }: Vocabulary): Finder {
  const root = (word: string) => rootOf(word, code);
  let table: PhraseTable<Phrase[]> | undefined;
  return (heard) => {
    if (phrases.length === 0) return [];
    table ??= new PhraseTable(entriesOf(phrases, root));
    const roots = heard.words.map(root);
    return findAll(heard, (i) => table?.at(roots, i));
  };
}

/** The phrases, grouped by the form of their words. */
function entriesOf(phrases: readonly Phrase[], form: (word: string) => string): [string[], Phrase[]][] {
  const groups = new Map<string, Phrase[]>();
  for (const phrase of phrases) {
    const key = phrase.words.map(form).join(' ');
    groups.set(key, [...(groups.get(key) ?? []), phrase]);
  }
  return [...groups].map(([key, group]) => [key.split(' '), group]);
}

function findAll(heard: Accented, at: (start: number) => Found<Phrase[]> | undefined): Mention[] {
  const mentions: Mention[] = [];
  for (let start = 0; start < heard.words.length; start++) {
    const found = at(start);
    if (!found || found.end <= (mentions.at(-1)?.end ?? 0)) continue;
    const exact = found.value.filter(({ words }) =>
      words.every((word, i) => word === heard.words[start + i]),
    );
    const meant = byAccents(exact.length ? exact : found.value, heard, start);
    if (meant.length) mentions.push({ ...found, value: [...new Set(meant.map(({ option }) => option))] });
  }
  return mentions;
}
