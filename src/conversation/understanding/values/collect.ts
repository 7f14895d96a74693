import { lastCorrection } from '../correction.js';
import type { Heard } from '../normalize.js';
import type { Collect, Setting } from '../question.js';
import { type Vocabulary, vocabularyOf } from '../vocabulary.js';
import { amountReadings } from './amount.js';
import { dateReadings } from './date.js';
import { digitReadings } from './digits.js';
import { hearFigures } from './figures.js';
import { phoneReadings } from './phone.js';
import type { Readings } from './reading.js';
import { timeReadings } from './time.js';

type Value = string | number;

/** Reads a valid value, or nothing. */
export interface ValueReader {
  keys(keys: string, setting: Setting): Value | undefined;
  speech(speech: string, setting: Setting): Value | undefined;
}

/** No value takes more words than this, and the patterns that read values are not all linear. */
const MOST_WORDS = 60;
const LONGEST_WORD = 64;

/** Prepares to read the values that `collect` asks for. */
export async function valueReader(collect: Collect, language: string): Promise<ValueReader> {
  const isValid = (value: Value) => hasLength(value, collect) && isInRange(value, collect);
  if (collect.type === 'text') {
    const read = (text: string) => (text !== '' && isValid(text) ? text : undefined);
    return { keys: read, speech: read };
  }

  const vocabulary = vocabularyOf(language);
  const readings = await readingsOf(collect, localeOf(language), vocabulary);
  const read = (heard: Heard, setting: Setting) =>
    isHedged(heard, vocabulary) ? undefined : readings.speech(heard, setting).find(isValid);

  function speech(text: string, setting: Setting): Value | undefined {
    const heard = hearFigures(text, vocabulary.code);
    const { words } = heard;
    if (words.length > MOST_WORDS || words.some((word) => word.length > LONGEST_WORD)) return undefined;
    const correction = lastCorrection(heard, vocabulary, true);
    if (!correction) return read(heard, setting);

    const before = slice(heard, 0, correction.from);
    const after = slice(heard, correction.start);
    const value = read(after, setting);
    if (value === undefined) return correction.retracts ? undefined : read(heard, setting);
    // "Four seven two, sorry, three" and "March 3rd, no, the 4th" mend only a part, and which part is a guess.
    const [first = ''] = readings.speech(before, setting);
    const partial =
      (collect.type === 'digits' && !collect.length && String(value).length < String(first).length) ||
      (collect.type === 'date' && first !== '' && isBareDay(after) && !isBareDay(before));
    return partial ? undefined : value;
  }

  return { speech, keys: (keys, setting) => readings.keys(keys, setting).find(isValid) };
}

function readingsOf(collect: Collect, locale: string, vocabulary: Vocabulary): Readings | Promise<Readings> {
  switch (collect.type) {
    case 'digits':
      return digitReadings(vocabulary);
    case 'date':
      return dateReadings(collect, locale, vocabulary.code);
    case 'time':
      return timeReadings(vocabulary.code);
    case 'phone':
      return phoneReadings(locale, vocabulary);
    default:
      return amountReadings(collect.type === 'money', locale, vocabulary.code);
  }
}

/** A tag that `Intl` accepts, so that a mistyped language cannot end a call. */
function localeOf(language: string): string {
  try {
    return Intl.NumberFormat.supportedLocalesOf(language.replaceAll('_', '-'))[0] ?? 'en-US';
  } catch {
    return 'en-US';
  }
}

function slice({ words, clauses }: Heard, start: number, end?: number): Heard {
  return { words: words.slice(start, end), clauses: clauses.slice(start, end) };
}

function isBareDay({ words }: Heard): boolean {
  return /^(?:(?:the|el|le|am|den) \S+(?: \S+(?:st|nd|rd|th))?|\S+(?:st|nd|rd|th))$/.test(words.join(' '));
}

/** "Not Tuesday", "maybe five" and "three or four" give no value. The "no" of "No, Tuesday" is harmless. */
function isHedged({ words, clauses }: Heard, { scope }: Vocabulary): boolean {
  return scope.scan(words, clauses).some(({ value, end }) => {
    if (value === 'idiom' || value === 'but') return false;
    return value === 'doubt' || end > 1 || clauses[1] === clauses[0];
  });
}

function hasLength(value: Value, { type, length }: Collect): boolean {
  if (!length || type === 'date' || type === 'time' || type === 'phone') return true;
  const size = typeof value === 'number' ? String(Math.trunc(Math.abs(value))).length : [...value].length;
  return size >= length.min && size <= length.max;
}

/** Dates are not checked here: their limits may depend on the day. */
function isInRange(value: Value, { type, min, max }: Collect): boolean {
  if (type === 'time') {
    const [late, early] = [min === undefined || value >= min, max === undefined || value <= max];
    // From 22:00 to 06:00 runs across midnight.
    return min !== undefined && max !== undefined && min > max ? late || early : late && early;
  }
  if (type !== 'digits' && type !== 'number' && type !== 'money') return true;
  return !(Number(value) < Number(min)) && !(Number(value) > Number(max));
}
