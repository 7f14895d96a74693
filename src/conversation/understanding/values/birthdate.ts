import type { Heard } from '../normalize.js';
import { NUMERALS } from '../numerals.js';
import { type Code, type Vocabulary, vocabularyOf } from '../vocabulary.js';
import { Calendar } from './calendar.js';
import { inFigures } from './figures.js';
import type { Readings } from './reading.js';
import { todayIn } from './today.js';

const EARLIEST_YEAR = 1900;
const YEAR = /^(?:19|20)\d\d$/;

/** Day, month and year, as they were given. */
type Fields = readonly [string, string, string];

/** A past date with its year, as `1979-09-27`. */
export function birthdateReadings(locale: string, code: Code): Readings {
  const calendar = new Calendar(locale, code);
  const monthFirst = calendar.keyed('0102')?.month === 1;
  const monthOf = (word: string) => (/\d/.test(word) ? undefined : calendar.spoken(`1 ${word}`)?.month);
  const inOrder = ([a, b, year]: Fields): Fields => (monthFirst ? [b, a, year] : [a, b, year]);

  function fieldsIn(words: readonly string[], today: string): Fields[] {
    const months = words.flatMap((word) => monthOf(word) ?? []);
    const numbers = words.filter((word) => /^\d/.test(word));
    const figures = numbers.map((number) => number.replace('th', ''));
    const [first = '', second = '', third = ''] = figures;
    if (months.length > 1 || numbers.slice(2).some((number) => number.endsWith('th'))) return [];
    if (months.length) {
      if (YEAR.test(first)) return figures.length === 2 ? [[second, `${months[0]}`, first]] : [];
      const year = figures.slice(1).join('');
      // "March nineteen eighty five" names no day.
      const follows = words.indexOf(first) > words.findIndex(monthOf);
      const isYear = follows && YEAR.test(first + year) && first + year <= today;
      return isYear || numbers[1]?.endsWith('th') ? [] : [[first, `${months[0]}`, year]];
    }
    if (figures.length === 3 && YEAR.test(first) && second.length < 3 && third.length < 3)
      return [[third, second, first]];
    // "The 3rd of the 4th" has its day first in any country.
    if (numbers[0]?.endsWith('th')) return [[first, second, figures.slice(2).join('')]];
    const cuts = cutsOf(figures);
    const usual = cuts.map(inOrder).filter((fields) => dateOf(fields, today));
    // "25 12 1980" is plain in a country that puts the month first, too, and so is "2512 1980".
    const isPlain = first.length < 3 || (monthFirst && first.length === 4 && YEAR.test(second));
    return usual.length || !isPlain ? usual : cuts.map(([a, b, year]) => inOrder([b, a, year]));
  }

  return {
    keys(keys, setting) {
      const [, a = '', b = '', year = ''] =
        /^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(keys) ?? /^(\d\d?)\*(\d\d?)\*(\d\d|\d{4})$/.exec(keys) ?? [];
      return [dateOf(inOrder([a, b, year]), todayIn(setting)) ?? []].flat();
    },
    speech(heard, setting) {
      const today = todayIn(setting);
      const words = wordsOf(heard, code);
      if (isGarbled(words, vocabularyOf(code))) return [];
      // "For April 2017" is the fourth, but only where nothing else makes a date.
      for (const version of [words, words.map((word) => NUMERALS[code].soundalikes.get(word) ?? word)]) {
        const dates = new Set(fieldsIn(version, today).flatMap((fields) => dateOf(fields, today) ?? []));
        if (dates.size) return dates.size === 1 ? [...dates] : [];
      }
      return [];
    },
  };
}

/** The answer with each number as a word of figures, and ordinals as `3th`. */
function wordsOf(heard: Heard, code: Code): string[] {
  const { ordinals } = NUMERALS[code];
  // Between figures, French "sept" is September and not seven.
  const named = heard.words
    .join(' ')
    .replace(/(?<=\d(?:er)? )sept(?= \d)/, code === 'fr' ? 'septembre' : '$&');
  return (
    inFigures({ ...heard, words: named.split(' ') }, code)
      .words.map((word) => (ordinals.has(word) ? `${ordinals.get(word)}th` : word))
      .join(' ')
      .replace(/(?<=\d)(?:st|nd|rd|th|er|o|ten?)\b/g, 'th')
      .replace(/(?<=\d)[.,:/-](?=\d)/g, ' ')
      .replace(/(?<=\d)(?=[a-z]{3})|(?<=[a-z]{3})(?=\d)/g, ' ')
      .replace(/\b([23])0 (\d)th\b/, '$1$2th')
      // "May twenty, two thousand five" has been read as one number.
      .replace(/(?<=^\D*)\b([23])(20[0-2]\d)$/, (all, tens, year) =>
        heard.words.includes(all) ? all : `${tens}0 ${year}`,
      )
      .replace(/\b(?:oh|o)(?= (?:oh |o )*\d\b)/g, '0')
      .replace(/\b0 (\d)\b/g, '0$1')
      .split(' ')
  );
}

/** Whether a part of a number may have been heard as a word: "what is 1st" for the 21st, or "1920 what" for 1921. */
function isGarbled(words: readonly string[], { stance, key }: Vocabulary): boolean {
  const [year = '', last = ''] = words.slice(-2);
  const trails =
    YEAR.test(year) && year.endsWith('0') && /^\D+$/.test(last) && key.at([last], 0)?.value !== 'filler';
  return stance.at(words, 0)?.value === 'asking' || (trails && !/^(?:yes|yeah|ok|okay)$/.test(last));
}

/** The ways to cut figures into two short fields and a year. Recognisers group digits as they please. */
function cutsOf(figures: readonly string[]): Fields[] {
  const [first = '', second = ''] = figures;
  const digits = figures.join('');
  const last = figures.at(-1) ?? '';
  const spelled = figures.length > 4 && digits.length % 2 === 0;
  const rest = digits.slice(first.length + second.length);
  if (!spelled && first.length < 3 && second.length < 3 && /^(?:\d\d|(?:19|20)\d\d)$/.test(rest))
    return [[first, second, rest]];
  if (figures.length === 2 && first.length === 3 && YEAR.test(last))
    return [1, 2].map((at) => [first.slice(0, at), first.slice(at), last]);
  // "12 1985" lacks its day: it is not the 19th of December, '85.
  if (digits.length !== 8 && (digits.length !== 6 || YEAR.test(last))) return [];
  return [[digits.slice(0, 2), digits.slice(2, 4), digits.slice(4)]];
}

/** The day, if there was one such up to today. A year of two digits is the latest that is past. */
function dateOf([day, month, year]: Fields, today: string): string | undefined {
  if (!/^\d\d? \d\d? (?:\d\d|\d{4})$/.test(`${day} ${month} ${year}`)) return undefined;
  const century = Number(today.slice(0, 2));
  const iso = (year.length === 4 ? [year] : [`${century}${year}`, `${century - 1}${year}`])
    .map((full) => `${full}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`)
    .find((date) => date <= today && date >= `${EARLIEST_YEAR}`);
  return iso && new Date(iso).getUTCDate() === Number(day) ? iso : undefined;
}
