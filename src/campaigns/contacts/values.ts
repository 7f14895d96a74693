import type { Attributes } from '../../contracts/definition.js';
import type { Registry } from '../../contracts/registry.js';

export type DateOrder = 'dmy' | 'mdy';

/** The day that a text means in each order. They differ only when it is all figures. */
export type Days = Readonly<Partial<Record<DateOrder, string>>>;

const FIGURES = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const CLOCK = /(?:T|,? (?:at )?)(\d\d?:\d\d.*)$/;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const MAX_KNOWN = 20_000;

/** A list repeats few values many times, and a reading costs some microseconds. */
function remembering<Result>(read: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (known.has(text)) return known.get(text) as Result;
    if (known.size >= MAX_KNOWN) known.clear();
    const result = read(text);
    known.set(text, result);
    return result;
  };
}

/** Reads values with the `say-as` that will speak them, so that the plan and the call cannot disagree. */
export function reader(
  registry: Registry,
  kind: string,
  attributes: Attributes,
  language = attributes.language,
) {
  const tag = registry.tag.get('say-as');
  return remembering((text) => tag?.read?.(text, kind, { attributes, language: language ?? 'en-US' })?.text);
}

/** Reads a time of day as `15:30`. */
export function timeReader(registry: Registry): (text: string) => string | undefined {
  const read = reader(registry, 'time', {}, 'en-GB');
  return (text) => read(/^noon$/i.test(text) ? '12:00' : text)?.padStart(5, '0');
}

/** Two digits mean the year within 30 years ahead or 70 behind. */
function fullYear(year: string): number {
  if (year.length > 2) return Number(year);
  const latest = new Date().getUTCFullYear() + 30;
  return latest - ((latest - Number(year)) % 100);
}

/** Reads a date as `2027-01-05`, followed by its time of day when it has one. */
export function dateReader(registry: Registry, language?: string): (text: string) => Days {
  const inOwnLanguage = reader(registry, 'date', {}, language);
  const inEnglish = reader(registry, 'date', {}, 'en-US');
  const readTime = timeReader(registry);

  function day(text: string): string | undefined {
    const written = inEnglish(text);
    const time = Date.parse(`${written} UTC`);
    if (written && !Number.isNaN(time)) return new Date(time).toISOString().slice(0, 10);
    // A month in a language that only the script knows is spoken rightly as it stands.
    return inOwnLanguage(text) && text;
  }

  function days(text: string): Days {
    const [, first, mark, second, year] = FIGURES.exec(text) ?? [];
    if (year) {
      const dmy = day(`${fullYear(year)}-${second}-${first}`);
      const mdy = day(`${fullYear(year)}-${first}-${second}`);
      // Where dates are written with points, the day comes first; an American may mean either.
      const european = mark === '.' && dmy && language && language !== 'en-US';
      return { dmy, mdy: european ? dmy : mdy };
    }
    // A spreadsheet cell that lost its format holds a count of days; these are 2009 to 2064.
    const only = /^[45]\d{4}$/.test(text)
      ? new Date(SPREADSHEET_EPOCH + Number(text) * 86_400_000).toISOString().slice(0, 10)
      : day(text.replace(/(?<=^\d\d?[- ]\p{L}+[- ])\d\d$/u, (short) => String(fullYear(short))));
    return { dmy: only, mdy: only };
  }

  return remembering((text) => {
    if (text.length > 80) return {};
    const clock = CLOCK.exec(text);
    if (!clock) return days(text);
    const time = readTime(`2000-01-01 ${clock[1]}`);
    if (!time) return {};
    const { dmy, mdy } = days(text.slice(0, clock.index));
    const suffix = time === '00:00' ? '' : ` ${time}`;
    return { dmy: dmy && dmy + suffix, mdy: mdy && mdy + suffix };
  });
}
