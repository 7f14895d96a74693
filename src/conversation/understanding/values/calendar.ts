import { type Heard, normalize } from '../normalize.js';
import { NUMERALS } from '../numerals.js';
import type { Code } from '../vocabulary.js';
import { inFigures } from './figures.js';

/** What was said of a date. A year below 100 lacks its century; weekdays count from Monday, 1. */
export interface DateParts {
  day: number;
  month?: number;
  year?: number;
  weekday?: number;
}

const ORDINAL = /^(\d\d?)(?:st|nd|rd|th|er|o)$/;
const THE = new Set(['the', 'el', 'dia', 'le', 'am', 'den', 'der']);
/** "The 3rd of next month" and "the first Monday" are not this month's 3rd or 1st. */
const RELATIVE =
  /\b(?:next|last|months?|weeks?|days?|years?|proxim[oa]|mes|semanas?|dias|mois|semaines?|jours?|monats?|wochen?|tagen?|one|moment)\b/;

/** Reads dates that name their day of the month, with the names and the order of one locale. */
export class Calendar {
  readonly #code: Code;
  readonly #monthFirst: boolean;
  readonly #months = new Map<string, number>();
  readonly #weekdays = new Map<string, number>();

  constructor(language: string, code: Code) {
    this.#code = code;
    const order = new Intl.DateTimeFormat(language).formatToParts(0).map(({ type }) => type);
    this.#monthFirst = order.indexOf('month') < order.indexOf('day');
    const names = (options: Intl.DateTimeFormatOptions) =>
      new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' });
    const [long, short, weekdays] = [
      names({ month: 'long' }),
      names({ month: 'short' }),
      names({ weekday: 'long' }),
    ];
    for (let month = 1; month <= 12; month++) {
      for (const format of [long, short])
        this.#months.set(normalize(format.format(Date.UTC(2024, month - 1))), month);
      this.#months.delete(String(month));
    }
    if (code === 'en') this.#months.set('sept', 9).set('sep', 9);
    for (let day = 1; day <= 7; day++)
      this.#weekdays.set(normalize(weekdays.format(Date.UTC(2024, 0, day))), day);
  }

  /** `MMDD`, `MMDDYY` or `MMDDYYYY`, with the day first where the locale has it first. */
  keyed(keys: string): DateParts | undefined {
    const found =
      /^(\d\d)(\d\d)(\d\d|\d{4})?$/.exec(keys) ?? /^(\d\d?)\*(\d\d?)(?:\*(\d\d|\d{4}))?$/.exec(keys);
    return found ? this.#ordered(found.slice(1).filter(Boolean).map(Number)) : undefined;
  }

  /** The answer with its numbers as figures, ordinals as `3rd`, and without a time of day or `idle` words. */
  figures(heard: Heard, idle: RegExp = /$^/): string {
    const { ordinals } = NUMERALS[this.#code];
    return inFigures(heard, this.#code)
      .words.map((word) => {
        const ordinal = ordinals.get(word) ?? ORDINAL.exec(word)?.[1];
        return ordinal === undefined ? word : `${ordinal}th`;
      })
      .join(' ')
      .replace(idle, '')
      .replace(/\b([23])0 (\d)th\b/, '$1$2th')
      .replace(
        /\b(?:(?:at|a las?|um) \d[\d:.]*(?: \d\d\b)?|\d\d?:\d\d|\d\d?(?= ?[ap] ?m\b(?! \d)| uhr| heures))(?: ?[ap] ?m\b)?/,
        '',
      )
      .replace(/^(?:(?:\d|oh) ){3,}\d$/, (digits) => digits.replaceAll('oh', '0').replaceAll(' ', ''))
      .replace(/\b(?:oh|o|0) (\d)\b/g, '0$1')
      .replace(/(?<=\d.*)\b(19|20) (\d\d)(?=\D*$)/, '$1$2');
  }

  /** Whether the text names a month. */
  hasMonth(text: string): boolean {
    return this.#monthsIn(text.split(' ')).length > 0;
  }

  /** The date in the text that `figures` gave. */
  spoken(text: string): DateParts | undefined {
    const words = text.split(' ');
    const [month, ...otherMonths] = this.#monthsIn(words);
    const [weekday, otherWeekday] = words.flatMap((word) => this.#weekdays.get(word) ?? []);
    const figures = words.filter((word) => /\d/.test(word));
    const numbers = figures
      .flatMap((word) => word.split(/[./-]/))
      .map((word) => Number(word.replace(/th$/, '')));
    const [first, second] = numbers;
    if (first === undefined || otherMonths.length > 0 || numbers.length > 3 || RELATIVE.test(text))
      return undefined;
    const at = words.indexOf(figures[0] ?? '');
    if (
      otherWeekday ||
      (!this.hasMonth(words.slice(0, at).join(' ')) && this.#weekdays.has(words[at + 1] ?? ''))
    )
      return undefined;

    if (month !== undefined)
      return numbers.length > 2 ? undefined : { day: first, month, year: second, weekday };
    const digits = figures.join('');
    if (numbers.length === 1) {
      const isDay = digits.endsWith('th') || THE.has(words[at - 1] ?? '');
      return isDay ? { day: first, weekday } : this.keyed(digits);
    }
    return { ...this.#ordered(numbers), weekday };
  }

  #ordered([a = 0, b = 0, c]: readonly number[]): DateParts {
    if (a > 999) return { year: a, month: b, day: c ?? 0 };
    return this.#monthFirst ? { month: a, day: b, year: c } : { day: a, month: b, year: c };
  }

  #monthsIn(words: readonly string[]): number[] {
    const isVerb = (i: number) => words[i] === 'may' && /^(?:i|we|be|have)$/.test(words[i + 1] ?? '');
    return words.flatMap((word, i) => (isVerb(i) ? [] : (this.#months.get(word) ?? [])));
  }
}
