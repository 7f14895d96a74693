// Dates and times as people and spreadsheets write them. Comparisons, `say-as` and lists all read them here.

import { memoize } from '../memoize.js';
import { localeOf } from './locale.js';
import { plainDigits } from './numbers.js';

export type DateOrder = 'dmy' | 'mdy';

/** The day that a text means in each order, as `2027-01-05`. They differ only when it is all figures. */
export type Days = Readonly<Partial<Record<DateOrder, string>>>;

/** A date as it is written, with its time of day and its zone if it has them. */
export interface Moment {
  readonly days: Days;
  /** Since midnight. */
  readonly seconds?: number;
  /** Minutes ahead of UTC. */
  readonly offset?: number;
}

const LONGEST_DATE = 80;
const TIME = /^(\d\d?)(?:(?::|\.| ?h ?)(\d\d)(?::([0-5]\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|(h|uhr))?$/i;
const WITH_TIME =
  /^(.*\d{4}.*?|.*\d)(?:T|,? (?:at )?)(\d\d?(?::\d\d.*?| ?[ap]\.?m\.?))( ?(?:Z|UTC|GMT|(?:GMT|UTC)?([+-])(\d\d):?(\d\d)?))?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/;

const tidy = (text: string): string => plainDigits(text).replace(/\s+/g, ' ').trim();

/** Seconds since midnight. */
export function parseTime(written: string): number | undefined {
  const text = tidy(written).replace(/^(?:12 )?noon$/i, '12:00');
  const [, hours, minutes, seconds = 0, half, unit] = TIME.exec(text) ?? [];
  if (!minutes && !half && !unit) return undefined;
  const [hour, minute] = [Number(hours), Number(minutes ?? 0)];
  if (minute > 59 || (half ? hour < 1 || hour > 12 : hour * 60 + minute > 1440)) return undefined;
  const onDay = half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour % 24;
  return onDay * 3600 + minute * 60 + Number(seconds);
}

/** `15:30`, from seconds since midnight. */
export const clockOf = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 16);

/** Reads a date. With a time of day that can be read, the date itself may not be. */
export function parseMoment(written: string, language = 'en-US'): Moment | undefined {
  if (written.length > LONGEST_DATE) return undefined;
  const text = tidy(written);
  const [, date, time = '', zone, sign = '+', hours = 0, minutes = 0] = WITH_TIME.exec(text) ?? [];
  if (date === undefined) {
    const days = parseDays(text, language);
    return days.dmy || days.mdy ? { days } : undefined;
  }
  const seconds = parseTime(time);
  const offset = zone ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : undefined;
  return seconds === undefined ? undefined : { days: parseDays(date, language), seconds, offset };
}

/** The day that is meant. Without an order, one that could be either of two days is none. */
export function dayOf({ dmy, mdy }: Days, order?: DateOrder): string | undefined {
  if (order) return order === 'dmy' ? dmy : mdy;
  return dmy && mdy && dmy !== mdy ? undefined : (dmy ?? mdy);
}

/** Databases export a bare date as midnight in UTC, which is the day before in America. */
export const isBareDate = ({ seconds, offset }: Moment): boolean => !seconds && !offset;

const zoneFormat = memoize((timeZone) => {
  try {
    return new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  } catch {
    return undefined;
  }
});

/** What the clocks of a zone show at a moment that names its own. Any other moment stays as it is written. */
export function inZone(moment: Moment, timezone: string | undefined, order?: DateOrder): Moment {
  const { days, seconds = 0, offset } = moment;
  const day = dayOf(days, order);
  const format = timezone && zoneFormat(timezone.trim());
  if (!format || !day || offset === undefined) return moment;
  const [local = '', time = ''] = format.format(Date.parse(day) + (seconds - offset * 60) * 1000).split(' ');
  return { days: { dmy: local, mdy: local }, seconds: parseTime(time) };
}

/** Reads one value for a script that runs in a zone. */
export function localMoment(text: string, language?: string, timezone?: string): Moment | undefined {
  const moment = parseMoment(text, language);
  return moment && !isBareDate(moment) ? inZone(moment, timezone) : moment;
}

function parseDays(text: string, language: string): Days {
  const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year) {
    const dmy = calendarDay(Number(year), Number(second), Number(first));
    const mdy = calendarDay(Number(year), Number(first), Number(second));
    // Where dates are written with points, the day comes first; an American may mean either.
    return { dmy, mdy: mark === '.' && dmy && localeOf(language).region !== 'US' ? dmy : mdy };
  }
  const iso = YEAR_FIRST.exec(text) ?? /^((?:19|20)\d\d)()(\d\d)(\d\d)$/.exec(text);
  const day = iso ? calendarDay(Number(iso[1]), Number(iso[3]), Number(iso[4])) : namedDay(text, language);
  return { dmy: day, mdy: day };
}

function namedDay(text: string, language: string): string | undefined {
  const plain = text.toLowerCase().replace(/(?<=\d)(?:st|nd|rd|th|er|º)|\b(?:of|the|de|del|le)\b/g, ' ');
  const numbers = plain.match(/\d+/g) ?? [];
  const year = numbers.find((number) => number.length === 4);
  const day = numbers.find((number) => number.length <= 2);
  if (numbers.length !== 2 || !year || !day) return undefined;
  const words = plain.match(/[\p{L}\p{M}]+/gu) ?? [];
  const [monthWord = '', weekday, ...others] = words.reverse();
  if (monthWord.length < 3 || others.length > 0) return undefined;
  // A script's data keeps its own language when the conversation changes to another.
  for (const base of [localeOf(language).base, 'en', 'es', 'fr', 'de']) {
    const { months, weekdays } = calendarWords(base);
    const [month, rival] = months.filter((name) => name.startsWith(monthWord));
    if (!month || rival || (weekday && !weekdays.some((name) => name.startsWith(weekday)))) continue;
    return calendarDay(Number(year), months.indexOf(month) + 1, Number(day));
  }
  return undefined;
}

const calendarWords = memoize((language) => {
  const name = (time: number, options: Intl.DateTimeFormatOptions): string =>
    localeOf(language).date(time, options).toLowerCase();
  return {
    months: Array.from({ length: 12 }, (_, month) =>
      name(Date.UTC(2000, month), { month: 'long', calendar: 'gregory' }),
    ),
    weekdays: Array.from({ length: 7 }, (_, day) => name(Date.UTC(2000, 0, day), { weekday: 'long' })),
  };
});

function calendarDay(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1;
  return exists ? date.toISOString().slice(0, 10) : undefined;
}
