import type { Heard } from '../normalize.js';
import { NUMERALS } from '../numerals.js';
import type { Vocabulary } from '../vocabulary.js';
import { inFigures, isFigureOfSpeech } from './figures.js';
import type { Readings } from './reading.js';

const FIGURES = /^\d+(?:[.,:/-]\d+)*$/;
const TIMES = new Map(Object.entries({ double: 2, doble: 2, doppel: 2, triple: 3, treble: 3, quadruple: 4 }));
const SEPARATORS = new Set(['-', 'dash', 'hyphen', 'and', 'then', 'guion', 'tiret', 'strich']);
const CHANGES =
  /^(?:[bf-hkpqu-xz]|minus|negative|point|something|backwards?|reversed|hundreds|thousands|twice|thrice|times|(?:zero|one|two|three|four|five|sixe|seven|eight|nine)s|zeroes)$/;
/** These bring only a part of the digits. */
const PART = /\b(?:starts?|begins?|empieza|commence|beginnt) (?:with|por|con|par|mit)\b/;
const LEADS_IN = new Set(['is', 'its', 'thats', 'number']);

/** A string of digits, with its zeros. */
export function digitReadings(vocabulary: Vocabulary): Readings {
  return {
    keys: (keys) => (/^\d+$/.test(keys) ? [keys] : []),
    speech: (heard) => spokenDigits(heard, vocabulary),
  };
}

/** The digits that an answer spells out: "three oh five", "double five", "forty two fifty". */
export function spokenDigits(heard: Heard, vocabulary: Vocabulary): string[] {
  if (isFigureOfSpeech(heard, vocabulary.code)) return [];
  if (PART.test(heard.words.join(' '))) return [];
  // "Eight hundred five five five" begins with 805 or with 800: the length or the numbering plan decides.
  let hundreds = 0;
  const clauses = heard.clauses.map(
    (clause, i) => clause + (heard.words[i - 1] === 'hundred' ? ++hundreds : hundreds),
  );
  const readings = [heard, { ...heard, clauses }].flatMap((version) => run(version, vocabulary) ?? []);
  return [...new Set(readings)];
}

function run(heard: Heard, vocabulary: Vocabulary): string | undefined {
  const { soundalikes } = NUMERALS[vocabulary.code];
  const figures = inFigures(heard, vocabulary.code);
  // The "oh" of "Oh, four seven two" is no digit; that of "Oh, 4, 7, 2" is.
  const [a, b] = figures.clauses;
  const sighs = figures.words[0] === 'oh' && a !== b && b === figures.clauses.at(-1);
  const words = figures.words.filter(
    (word, i) =>
      !SEPARATORS.has(word) &&
      (soundalikes.has(word) ? !(sighs && i === 0) : vocabulary.key.at([word], 0)?.value !== 'filler'),
  );
  const isLoose = (word = '') => soundalikes.has(word) || TIMES.has(word);

  let start = words.findIndex((word) => FIGURES.test(word));
  let end = words.findLastIndex((word) => FIGURES.test(word)) + 1;
  if (start < 0) [start, end] = [0, words.length];
  // Beside other talk, "to" and "for" are words: "the code for 305", "305 to pay".
  let first = start;
  while (isLoose(words[first - 1])) first--;
  while (
    first > 0 &&
    first < start &&
    !LEADS_IN.has(words[first - 1] ?? '') &&
    /^(to|for)$/.test(words[first] ?? '')
  ) {
    first++;
  }
  if (words.slice(end).every(isLoose)) end = words.length;

  let digits = '';
  let times = 1;
  for (const word of words.slice(first, end)) {
    const figure = FIGURES.test(word) ? word.replace(/\D/g, '') : soundalikes.get(word);
    if (figure === undefined && !TIMES.has(word)) return undefined;
    if (figure !== undefined) digits += figure.charAt(0).repeat(times) + figure.slice(1);
    times = TIMES.get(word) ?? 1;
  }
  // "B 407" and "minus 407" are not 407.
  const changed = CHANGES.test(words[first - 1] ?? '') || CHANGES.test(words[end] ?? '');
  const strays = [...words.slice(0, first), ...words.slice(end)].some((word) => /\d/.test(word));
  return digits === '' || times > 1 || strays || changed ? undefined : digits;
}
