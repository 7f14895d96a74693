// Finds a secret number in words: "four eight two one", "forty-eight, twenty-one", "cuatro ocho dos uno".

import { plainDigits } from '../language/written/numbers.js';
import { fold } from './understanding/normalize.js';
import { cardinalAt, NUMERALS } from './understanding/numerals.js';
import type { Code } from './understanding/vocabulary.js';

/** How many other words may stand between two parts of one number: "four eight, let me see, two one". */
const LONGEST_GAP = 3;
const REPEATS: ReadonlyMap<string, number> = new Map(
  Object.entries({ double: 2, doble: 2, doppel: 2, triple: 3, treble: 3, quadruple: 4 }),
);

interface Token {
  readonly word: string;
  readonly start: number;
  readonly end: number;
  readonly index: number;
}

/** A stretch of text that holds numbers, with each way to read their digits. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly readings: readonly string[];
}

function tokensOf(text: string): Token[] {
  return [...text.matchAll(/[\p{L}\p{M}]+|\p{Nd}+/gu)].flatMap(({ 0: found, index: start }, index) =>
    plainDigits(fold(found))
      // German writes a number as one word.
      .split(/(hundert|tausend)/)
      .filter(Boolean)
      .map((word) => ({ word, start, end: start + found.length, index })),
  );
}

/** `whole` reads "forty eight" as 48, and otherwise as 40 and 8. */
function digitsOf(words: readonly string[], code: Code, whole: boolean): string {
  const { cardinals, ordinals, soundalikes } = NUMERALS[code];
  let digits = '';
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    const number = whole ? cardinalAt(words, at, code) : undefined;
    const value = /^\d+$/.test(word)
      ? word
      : (number?.value ?? cardinals.get(word) ?? ordinals.get(word) ?? soundalikes.get(word));
    // A recogniser may write "77 hundred".
    const isScale = /^\d+$/.test(words[at - 1] ?? '') && /^10{2,}$/.test(String(cardinals.get(word)));
    const figure = String(value ?? '')
      .slice(isScale && whole ? 1 : 0)
      .repeat(REPEATS.get(words[at - 1] ?? '') ?? 1);
    // "Twenty seventh" is 27.
    digits =
      ordinals.has(word) && figure.length === 1
        ? digits.replace(/(?<=[23])0$/, '') + figure
        : digits + figure;
    at = (number?.end ?? at + 1) - 1;
  }
  return digits;
}

/** The numbers in a text, in every language that is understood: a caller may use another than the prompt's. */
export function numbersIn(text: string): Stretch[] {
  const tokens = tokensOf(text);
  return (Object.keys(NUMERALS) as Code[]).flatMap((code) => {
    const { cardinals, ordinals, soundalikes } = NUMERALS[code];
    const runs: Token[][] = [];
    for (const token of tokens) {
      const { word, index } = token;
      if (!/^\d/.test(word) && ![cardinals, ordinals, soundalikes, REPEATS].some((known) => known.has(word)))
        continue;
      const run = runs.at(-1);
      if (run && index - (run.at(-1)?.index ?? 0) <= LONGEST_GAP + 1) run.push(token);
      else runs.push([token]);
    }
    return runs.map((run) => {
      const all = run.map(({ word }) => word);
      // "To" and "for" may be digits, or only words.
      const versions = [
        all,
        all.filter((word) => !soundalikes.has(word)),
        all.filter((word) => !/^(to|for)$/.test(word)),
      ];
      const readings = versions.flatMap((words) => [
        digitsOf(words, code, true),
        digitsOf(words, code, false),
      ]);
      return { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0, readings };
    });
  });
}

/** The groups of digits that give a secret away when they are all said together, each way that it can be. */
export function digitsOfSecret(secret: string, shortest: number): string[][] {
  const [, year, day] = /^\d\d(\d\d)-\d\d-0?(\d+)$/.exec(secret) ?? [];
  if (year && day) return [[year, day]];
  // A phone number is usually said without its country code.
  const own = secret.startsWith('+')
    ? [secret.slice(-7)]
    : numbersIn(secret).flatMap(({ readings }) => readings);
  const forms = new Set(own.flatMap((digits) => [digits, digits.replace(/^0+/, '')]));
  return [...forms].filter((digits) => digits.length >= shortest).map((digits) => [digits]);
}
