// Labels and answers are both turned into terms, so that "half past two" meets "14:30".
// A number is its figures, an ordinal is `5th`, and a time is its place on the dial, `2h30`.

import { type Heard, hear } from '../normalize.js';
import { cardinalAt, NUMERALS } from '../numerals.js';
import type { Code } from '../vocabulary.js';
import { CHOOSING } from './words.js';

export const TIME = /^(\d\d?)h(\d\d?)$/;
/** These also mean "a", and are a number only in a time. */
const ARTICLES = new Set(['un', 'una', 'une', 'ein', 'eine', 'einen']);
const PARTS_OF_DAY = new Set(['morning', 'afternoon', 'evening']);

const dial = (hour: number, minute: number): string =>
  `${hour % 12 || 12}h${String(minute).padStart(2, '0')}`;

function inFigures(words: readonly string[], code: Code): string {
  const terms: string[] = [];
  for (let i = 0; i < words.length; ) {
    const word = words[i] ?? '';
    const ordinal = NUMERALS[code].ordinals.get(word) ?? /^(\d\d?)(?:st|nd|rd|th|er|eme)$/.exec(word)?.[1];
    const cardinal = ARTICLES.has(word) ? undefined : cardinalAt(words, i, code);
    // "The Tuesday one" names no number, but "the one at one" and "the one thirty" do.
    const isPronoun =
      word === 'one' &&
      words[i - 1] !== 'at' &&
      words.slice(0, i).some((before) => /^(?:the|that|this|which|first|second|third|last)$/.test(before)) &&
      !/^(?:oclock|pm|am|fifteen|twenty|thirty|forty|\d\d)$/.test(words[i + 1] ?? '');
    if (cardinal && !isPronoun) terms.push(String(cardinal.value));
    else terms.push(ordinal === undefined ? word.replace(/^0+(?=\d+$)/, '') : `${ordinal}th`);
    i = cardinal?.end ?? i + 1;
  }
  return terms.join(' ').replace(/\b([23])0 ([1-9])th\b/g, '$1$2th');
}

/** `isTime` says whether two numbers in a row, such as "nine thirty", make a time that is on offer. */
function clauseTerms(words: readonly string[], code: Code, isTime: (term: string) => boolean): string[] {
  const joined = (whole: string, hour: string, minute: string): string =>
    isTime(dial(Number(hour), Number(minute))) ? `${hour}h${minute}` : whole;
  return CHOOSING[code].rewrites
    .reduce((text, [pattern, terms]) => text.replace(pattern, terms), inFigures(words, code))
    .replace(/\b(\d\d?)before(\d\d)\b/g, (_, hour, minutes) => `${Number(hour) + 23}h${60 - minutes}`)
    .replace(/\b(\d\d?) (?:oh? |0 |y )?(?=(\d\d?)\b)\2/g, joined)
    .replace(/\b(\d\d?)(\d\d)\b/g, joined)
    .replace(/\b(\d\d?)(h\d\d)? ([ap])m\b/g, (_, hour, rest = 'h00', half) => {
      return `${hour}${rest} ${half === 'a' ? 'morning' : 'afternoon'}`;
    })
    .split(' ')
    .filter(Boolean);
}

function termsIn(text: string, code: Code, isTime: (term: string) => boolean): Heard {
  const { words, clauses } = hear(
    text
      .replace(/(?<=[\d\s])([ap])\.\s?m\b\.?|(?<=\d)([ap])m\b/gi, ' $1$2m')
      .replace(/\b(\d\d?)(?::(\d\d)(?::\d\d)?\b|\.(\d\d)(?=\s*(?:[ap]m|uhr)\b))/gi, '$1h$2$3'),
  );
  const terms = [...new Set(clauses)].flatMap((clause) => {
    const own = words.slice(clauses.indexOf(clause), clauses.lastIndexOf(clause) + 1);
    return clauseTerms(own, code, isTime).map((term) => ({ term, clause }));
  });
  return { words: terms.map(({ term }) => term), clauses: terms.map(({ clause }) => clause) };
}

/** The terms of an answer. A time on the 24-hour clock also says "afternoon". */
export function answerTerms(text: string, code: Code, isTime: (term: string) => boolean): Heard {
  const heard = termsIn(text, code, isTime);
  const terms = heard.words.flatMap((word, i) => {
    const [, hour, minute] = TIME.exec(word) ?? [];
    const late = Number(hour) > 12 && Number(hour) < 24 ? ['afternoon'] : [];
    const own = hour ? [dial(Number(hour), Number(minute)), ...late] : [word];
    return own.map((term) => ({ term, clause: heard.clauses[i] ?? 0 }));
  });
  return { words: terms.map(({ term }) => term), clauses: terms.map(({ clause }) => clause) };
}

/** What a whole date in a label tells besides its words: `2027-01-14`, "January", and `day4` for a Thursday. */
export function dateTerms(label: string, code: Code): string[] {
  if (!/\b20\d\d\b/.test(label)) return [];
  const names = [...CHOOSING[code].months];
  const text = hear(label).words.join(' ');
  const name = `(?<name>${names.join('|')})`;
  const [day, year] = ['(?<day>\\d\\d?)(?:st|nd|rd|th|er)?', '(?<year>20\\d\\d)'];
  const parts =
    /\b(?<year>20\d\d)-(?<month>\d\d)-(?<day>\d\d)/.exec(label)?.groups ??
    new RegExp(`\\b${name} ${day} ${year}\\b`).exec(text)?.groups ??
    new RegExp(`\\b${day} (?:de |of )?${name} (?:de )?${year}\\b`).exec(text)?.groups;
  if (!parts) return [];
  const month = parts.name ? names.indexOf(parts.name) : Number(parts.month) - 1;
  const date = new Date(Date.UTC(Number(parts.year), month, Number(parts.day)));
  if (date.getUTCMonth() !== month) return [];
  return [date.toISOString().slice(0, 10), `day${date.getUTCDay()}`, names[month] ?? ''];
}

/** The terms of a label. A time brings its part of the day: a bare 9:00 is in the morning, and 2:00 is not. */
export function labelTerms(label: string, code: Code): string[] {
  const { words } = termsIn(label, code, () => false);
  return words.flatMap((word, i) => {
    const [, written, minute] = TIME.exec(word) ?? [];
    if (!written) return word.replace(/(?<=\d)th$/, '');
    const hour = Number(written) % 24;
    const stated = PARTS_OF_DAY.has(words[i + 1] ?? '') ? words[i + 1] : undefined;
    const early = stated ? stated === 'morning' : hour < 12 && (hour >= 7 || written.startsWith('0'));
    const parts = early ? ['morning'] : hour % 12 >= 5 ? ['afternoon', 'evening'] : ['afternoon'];
    return [dial(hour, Number(minute)), ...parts];
  });
}
