import { memoize } from '../../language/memoize.js';
import { type Locale, localeOf, type Reading } from './locale.js';

const TIME = /^(\d\d?)(?:(?::|\.| ?h ?)(\d\d)(?::[0-5]\d(?:[.,]\d+)?)?)? ?(?:([ap])\.? ?m\.?|(h|uhr))?$/i;
const ZONE = / ?(?:Z|UTC|GMT|(?:GMT)?[+-]\d\d(?::?\d\d)?)$/i;

/** `2027-01-05` as January 5, 2027. A date that could be either of two days has no reading. */
export function readDate(value: string, locale: Locale): Reading | undefined {
  const day = parseDate(value, locale) ?? parseDateTime(value, locale)?.day;
  if (day === undefined) return undefined;
  const text = locale.date(day, { dateStyle: 'long' });
  const written = locale.base === 'fr' ? text.replace(/^1 /, '1er ') : text;
  return { written, spoken: written };
}

/** `15:30` as 3:30 PM. */
export function readTime(value: string, locale: Locale): Reading | undefined {
  const minutes = parseTime(value) ?? parseDateTime(value, locale)?.minutes;
  if (minutes === undefined) return undefined;
  const written = locale.date(minutes * 60_000, { timeStyle: 'short' });
  return { written, spoken: spokenTime(Math.floor(minutes / 60), minutes % 60, locale.base) ?? written };
}

function spokenTime(hour: number, minute: number, language: string): string | undefined {
  const onDial = hour % 12 || 12;
  const past = minute ? ` ${minute}` : '';
  switch (language) {
    case 'en':
      return `${onDial}${minute ? `:${String(minute).padStart(2, '0')}` : ''} ${hour < 12 ? 'AM' : 'PM'}`;
    case 'es':
      return `${onDial === 1 ? 'una' : onDial}${past && ` y${past}`} ${spanishPartOfDay(hour)}`;
    case 'fr':
      return (['minuit', 'une heure'][hour] ?? (hour === 12 ? 'midi' : `${hour} heures`)) + past;
    case 'de':
      return `${hour === 1 ? 'ein' : hour} Uhr${past}`;
    default:
      return undefined;
  }
}

function spanishPartOfDay(hour: number): string {
  if (hour === 0 || hour >= 20) return 'de la noche';
  if (hour === 12) return 'del mediodía';
  if (hour < 6) return 'de la madrugada';
  return hour < 12 ? 'de la mañana' : 'de la tarde';
}

/** Minutes since midnight. */
function parseTime(text: string): number | undefined {
  const [, hours, minutes, half, unit] = TIME.exec(text) ?? [];
  if (!minutes && !half && !unit) return undefined;
  const hour = Number(hours);
  const minute = Number(minutes ?? 0);
  if (minute > 59 || (half ? hour < 1 || hour > 12 : hour * 60 + minute > 1440)) return undefined;
  return (half ? (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour % 24) * 60 + minute;
}

/** Keeps the date and time as written, whatever zone follows them. Either may be unreadable by itself. */
function parseDateTime(text: string, locale: Locale): { day?: number; minutes: number } | undefined {
  const [, date = '', time = ''] = /^(.*\d{4}.*?|.*\d)(?:T|,? (?:at )?)(\d\d?:\d\d.*)$/i.exec(text) ?? [];
  const minutes = parseTime(time.replace(ZONE, ''));
  return minutes === undefined ? undefined : { day: parseDate(date, locale), minutes };
}

/** The day's midnight, in UTC. */
function parseDate(text: string, locale: Locale): number | undefined {
  const iso = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^((?:19|20)\d\d)()(\d\d)(\d\d)$/.exec(text);
  if (iso) return calendarDay(Number(iso[1]), Number(iso[3]), Number(iso[4]));
  const numeric = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})$/.exec(text);
  if (!numeric) return parseNamedDate(text, locale);
  const dayFirst = calendarDay(Number(numeric[4]), Number(numeric[3]), Number(numeric[1]));
  const monthFirst = calendarDay(Number(numeric[4]), Number(numeric[1]), Number(numeric[3]));
  if (dayFirst === undefined || monthFirst === undefined) return dayFirst ?? monthFirst;
  // Where dates are written with points, the day comes first; an American may mean either.
  return dayFirst === monthFirst || (numeric[2] === '.' && locale.region !== 'US') ? dayFirst : undefined;
}

function parseNamedDate(text: string, locale: Locale): number | undefined {
  const plain = text.toLowerCase().replace(/(?<=\d)(?:st|nd|rd|th|er|º)|\b(?:of|the|de|del|le)\b/g, ' ');
  const numbers = plain.match(/\d+/g) ?? [];
  const year = numbers.find((number) => number.length === 4);
  const day = numbers.find((number) => number.length <= 2);
  if (numbers.length !== 2 || !year || !day) return undefined;
  const words = plain.match(/[\p{L}\p{M}]+/gu) ?? [];
  const [monthWord = '', weekday, ...others] = words.reverse();
  if (monthWord.length < 3 || others.length > 0) return undefined;
  // A script's data keeps its own language when the conversation changes to another.
  for (const language of [locale.base, 'en', 'es', 'fr', 'de']) {
    const { months, weekdays } = calendarWords(language);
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

function calendarDay(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 ? date.getTime() : undefined;
}
