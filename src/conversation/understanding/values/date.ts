import type { DateTime } from 'luxon';
import type { Answer } from '../../../contracts/answer-type.js';
import type { Code } from '../vocabulary.js';
import { Calendar, type DateParts } from './calendar.js';
import type { Readings } from './reading.js';

/** Phrases that chrono lacks, with their distance in days, or that it knows only with their accents. */
const DAYS: Readonly<Record<Code, readonly (readonly [RegExp, number])[]>> = {
  en: [
    [/\bday after tomorrow\b/, 2],
    [/\bday before yesterday\b/, -2],
    [/\b(?:a|1) week (?:from )?today\b/, 7],
    [/\b(?:a|1) week (?:from )?tomorrow\b/, 8],
  ],
  es: [
    [/\bpasado manana\b/, 2],
    [/\b(?:anteayer|antier|antes de ayer)\b/, -2],
    [/\bmanana\b/, 1],
  ],
  fr: [
    [/\bapres demain\b/, 2],
    [/\bavant hier\b/, -2],
    [/\baujourd ?hui\b/, 0],
  ],
  de: [[/\bubermorgen\b/, 2]],
};
const BACK = /\b(?:last|past|previous|pasado|pasada|dernier|derniere|letzte[nr]?|vergangenen?)\b/;
/** Spanish has one word for morning and tomorrow. */
const MORNING = /\b(?:la|esta) manana\b/;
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
    const days = DAYS[code].find(([phrase]) => phrase.test(text))?.[1];
    if (days !== undefined) return today.plus({ days });
    const [, weekday] = /\b(?:a|1) week (?:from|on) (\w+day)\b/.exec(text) ?? [];
    if (weekday) return relative(weekday, today, past)?.plus({ weeks: 1 });
    // Chrono works in the machine's zone, so it is given today's noon there.
    const results = parser.parse(text, new Date(today.year, today.month - 1, today.day, 12));
    const [result] = results;
    if (!result || results.length > 1 || result.end || /\d/.test(text.replace(result.text, '')))
      return undefined;
    const { start } = result;
    const date = DateTime.utc(start.get('year') ?? 0, start.get('month') ?? 0, start.get('day') ?? 0);
    if (!start.isCertain('weekday') || /\d/.test(text)) {
      return start.isCertain('day') && !VAGUE.test(text.replace(/\bfrom now\b/, '')) ? date : undefined;
    }
    if (BACK.test(text) || (past && !/\bnext\b/.test(text))) {
      return date < today ? date : date.minus({ weeks: 1 });
    }
    // On a Monday, "Monday" is a week away.
    return date > today || (date.equals(today) && THIS.test(text)) ? date : date.plus({ weeks: 1 });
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
      const text = calendar.figures(heard).replace(MORNING, '');
      if (MOMENT.test(heard.words.join(' '))) return [];
      const parts = calendar.spoken(text);
      const past = isPast(answer, today);
      if (parts) return within(complete(parts, today, past), today, answer);
      return calendar.hasMonth(text) ? [] : within(relative(text, today, past), today, answer);
    },
  };
}
