import type { DateTime } from 'luxon';
import type { Answer } from '../../../contracts/answer-type.js';
import { normalize } from '../normalize.js';
import type { Code } from '../vocabulary.js';
import { Calendar, type DateParts } from './calendar.js';
import { qualifiersOf, setsLimit } from './qualifiers.js';
import type { Readings } from './reading.js';

/** Phrases that chrono lacks, with their distance in days, or that it knows only with their accents. */
const DAYS: Readonly<Record<Code, readonly (readonly [RegExp, number])[]>> = {
  en: [
    [/\bday after tomorrow\b/, 2],
    [/\bday before yesterday\b/, -2],
    [/\b(?:tonight|this (?:morning|afternoon|evening)|later today)\b/, 0],
  ],
  es: [
    [/\bpasado manana\b/, 2],
    [/\b(?:anteayer|antier|antes de ayer)\b/, -2],
    [/\bmanana\b/, 1],
    [/\besta (?:tarde|noche)\b/, 0],
  ],
  fr: [
    [/\bapres demain\b/, 2],
    [/\bavant hier\b/, -2],
    [/\b(?:aujourd ?hui|ce (?:matin|soir|midi)|cet apres midi)\b/, 0],
  ],
  de: [
    [/\bubermorgen\b/, 2],
    [/\bvorgestern\b/, -2],
    [/\bheute morgen\b/, 0],
  ],
};
/** "A week from Tuesday", "two days before Friday". */
const OFFSET =
  /\b(?:(a|the|\d+) )?(day|week|fortnight)s? (from|on|after|before|(?=today|tomorrow))(?: |\b)(?=\S)/;
const DAYS_IN: Readonly<Record<string, number>> = { day: 1, week: 7, fortnight: 14 };
const WEEK_FIRST = /\b((?:next|last) week) (?:on )?(\w+day)\b/;
const NEXT = /\bnachsten? (?=\w+(?:tag|woch)\b)/;
const BACK = /\b(?:last|past|previous|pasado|pasada|dernier|derniere|letzte[nr]?|vergangenen?)\b/;
/** Spanish has one word for morning and tomorrow, and Chrono takes its other parts of the day for today. */
const PART_OF_DAY = /\b(?:(?:la|esta) manana|la (?:tarde|noche))\b/;
const NAMED_DAY =
  /\b(?:today|tonight|tomorrow|yesterday|hoy|(?:pasado )?manana|ayer|aujourdhui|demain|hier|heute|ubermorgen|gestern)\b/;
const PLACE = /\b(?:first|second|third|fourth|fifth|\d(?:st|nd|rd|th)|last|next|other|that|this) one\b/;
const MOMENT = /\b(?:a|one|1) (?:second|minute|moment)\b/;
const THIS = /\b(?:this|today|este|hoy|ce|diesen)\b/;
/** Chrono finds a day in "next week", though none is named. */
const VAGUE =
  /\b(?:(?:next|last|this) (?:week|month|year)|weekend|now|nachste[nrs]? (?:woche|monat|jahr)|(?:semaine|mois) prochaine?)\b/;

/** A date, as `2027-01-05`, in the setting's time zone. */
export async function dateReadings(language: string, code: Code): Promise<Readings> {
  const [{ DateTime }, chrono] = await Promise.all([import('luxon'), import('chrono-node')]);
  const calendar = new Calendar(language, code);
  const parser = chrono[code].casual;
  const words = qualifiersOf(code);
  /** Whether the words that a reading has not used can be left out. */
  const isIdle = (rest: string) => !/\d/.test(rest) && !words.day.test(rest) && !words.calendar.test(rest);

  function todayIn({ now, timezone = 'UTC' }: Pick<Answer, 'now' | 'timezone'>): DateTime {
    const { year, month, day } = DateTime.fromMillis(now, { zone: timezone });
    return year ? DateTime.utc(year, month, day) : DateTime.invalid('unknown time zone');
  }

  const limit = (bound: string, today: DateTime) => (bound === 'today' ? (today.toISODate() ?? '') : bound);
  const isPast = ({ attributes: { max } }: Answer, today: DateTime) =>
    max !== undefined && limit(max, today) <= (today.toISODate() ?? '');

  /** Supplies the year, and the month, that were left out: the nearest ones that have such a day. */
  function complete(
    { day, month, year, weekday }: DateParts,
    today: DateTime,
    past: boolean,
  ): DateTime | undefined {
    if (![day, month ?? 1, year ?? 1].every(Number.isInteger)) return undefined;
    let date: DateTime | undefined;
    if (year !== undefined) {
      if (year > 99 && (year < 1000 || year > 9999)) return undefined;
      const latest = today.year + (past ? 0 : 20);
      date = DateTime.utc(year > 99 ? year : latest - ((latest - year) % 100), month ?? 1, day);
    }
    // Eight steps reach the next 29 February.
    for (let step = 0; step <= 8 && !date; step++) {
      const base = today
        .startOf('month')
        .plus({ [month === undefined ? 'months' : 'years']: past ? -step : step });
      const next = DateTime.utc(base.year, month ?? base.month, day);
      if (next.isValid && (past ? next <= today : next >= today)) date = next;
    }
    return weekday === undefined || date?.weekday === weekday ? date : undefined;
  }

  function relative(text: string, today: DateTime, past = false): DateTime | undefined {
    const [phrase, days = 0] = DAYS[code].find(([each]) => each.test(text)) ?? [];
    if (phrase) return isIdle(text.replace(phrase, '')) ? today.plus({ days }) : undefined;
    const offset = OFFSET.exec(text);
    if (offset?.[1]) {
      const [whole, count, unit = '', way] = offset;
      // "The week after Friday" is seven days, and "any day after Friday" many.
      if (!isIdle(text.slice(0, offset.index)) || (count === 'the' && unit !== 'day')) return undefined;
      const anchor = text.slice(offset.index + whole.length);
      const span = (Number(count) || 1) * (DAYS_IN[unit] ?? 0) * (way === 'before' ? -1 : 1);
      return read(anchor.replace(/^now\b/, 'today'), today, past)?.plus({ days: span });
    }
    if (WEEK_FIRST.test(text)) return relative(text.replace(WEEK_FIRST, '$2 $1'), today);
    // In German, the next Friday is the one to come.
    if (code === 'de' && NEXT.test(text)) return relative(text.replace(NEXT, ''), today);
    // Chrono works in the machine's zone, so it is given today's noon there.
    const results = parser.parse(text, new Date(today.year, today.month - 1, today.day, 12));
    const [result] = results;
    if (
      !result ||
      results.length > 1 ||
      result.end ||
      !isIdle(text.replace(result.text, '')) ||
      words.day.test(text.replace(/\bvor (?=\d)|(?<=s) later$/, ''))
    )
      return undefined;
    const { start } = result;
    const date = DateTime.utc(start.get('year') ?? 0, start.get('month') ?? 0, start.get('day') ?? 0);
    if (!start.isCertain('weekday') || /\d/.test(text)) {
      return start.isCertain('day') && !VAGUE.test(text) ? date : undefined;
    }
    if (BACK.test(text) || (past && !/\bnext\b/.test(text))) {
      return date < today ? date : date.minus({ weeks: 1 });
    }
    // On a Monday, "Monday" is a week away.
    return date > today || (date.equals(today) && THIS.test(text)) ? date : date.plus({ weeks: 1 });
  }

  function read(text: string, today: DateTime, past: boolean, previous?: DateTime): DateTime | undefined {
    const parts = calendar.spoken(text);
    if (!parts)
      return calendar.hasMonth(text) && !OFFSET.test(text) ? undefined : relative(text, today, past);
    if (words.day.test(text)) return undefined;
    // After 3 March, "make it the 4th" is in March too, and in the same year.
    const near =
      previous && (!parts.month || past)
        ? { month: parts.month ?? previous.month, year: parts.year ?? previous.year }
        : {};
    const date = complete({ ...parts, ...near }, today, past);
    // "Tomorrow the 9th" must be both.
    const [alias] = NAMED_DAY.exec(text) ?? [];
    return !alias || (date && relative(alias, today)?.equals(date)) ? date : undefined;
  }

  function within(date: DateTime | undefined, today: DateTime, { attributes }: Answer): string[] {
    const { min, max } = attributes;
    const iso = date?.toISODate();
    if (iso?.length !== 10) return [];
    return iso < limit(min ?? iso, today) || iso > limit(max ?? iso, today) ? [] : [iso];
  }

  // The first parse compiles chrono's patterns, which a caller should not wait for.
  for (let i = 0; i < 2; i++) relative('next tuesday', todayIn({ now: 0, timezone: 'Europe/Paris' }));

  return {
    keys(keys, answer) {
      const today = todayIn(answer);
      const parts = calendar.keyed(keys);
      return parts && today.isValid
        ? within(complete(parts, today, isPast(answer, today)), today, answer)
        : [];
    },
    speech(heard, answer) {
      const today = todayIn(answer);
      if (!today.isValid) return [];
      const text = calendar.figures(heard, words.aboutTime).replace(PART_OF_DAY, '');
      const said = heard.words.join(' ');
      if (MOMENT.test(said) || PLACE.test(said) || setsLimit(text, normalize(answer.question ?? ''), code))
        return [];
      const previous = typeof answer.previous === 'string' ? DateTime.fromISO(answer.previous) : undefined;
      return within(
        read(text, today, isPast(answer, today), previous?.isValid ? previous : undefined),
        today,
        answer,
      );
    },
  };
}
