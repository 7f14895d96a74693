import type { Heard } from '../normalize.js';
import type { Labels } from './labels.js';
import { TIME } from './terms.js';
import { CHOOSING } from './words.js';

/** What one word of an answer tells of the item that is meant. */
export interface Clue {
  /** The word's place in the answer. */
  readonly at: number;
  /** The item's label holds one of these terms; failing that, perhaps one of `near`. */
  readonly terms: readonly string[];
  readonly near: readonly string[];
  /**
   * A `strict` word, such as a day or a number, rules out every item that lacks it. A `carrier` may be there
   * only to make a sentence, and so may `chatter`, though it is rarely a label's word as well.
   */
  readonly kind: 'strict' | 'name' | 'chatter' | 'carrier';
  /** The place in the list that it may stand for. A negative one counts from the end. */
  readonly position?: number;
}

export interface Occasion {
  /** The answer was written, so its spelling can be trusted. */
  readonly typed: boolean;
  /** As `2027-01-14`, in the script's time zone. */
  readonly today: () => string;
}

const POSITIONS = new Map([
  ['last', -1],
  ['penultimate', -2],
]);
const DAYS_AHEAD = ['today', 'tomorrow'];
const DAY_MS = 86_400_000;

/** A clue for each word of an answer. */
export function cluesIn({ words, clauses }: Heard, labels: Labels, occasion: Occasion): Clue[] {
  const { code, stance, plural, possessives } = labels.vocabulary;
  const { carriers, weekdays, months, shifts, at: beforeHour } = CHOOSING[code];
  const chatter = stance
    .scan(words, clauses)
    .filter(
      ({ start, value }) => !/^(wrong|asking|unknown)$/.test(value) && !possessives.has(words[start] ?? ''),
    );
  const known = (...terms: (string | undefined)[]): string[] =>
    terms.filter((term): term is string => term !== undefined && labels.has(term));
  const minutesOf = (hour: string): string[] =>
    known(...Array.from({ length: 59 }, (_, i) => `${hour}h${String(i + 1).padStart(2, '0')}`));

  return words.map((word, at): Clue => {
    const strict = (terms: string[], near: string[] = []): Clue => ({ at, terms, near, kind: 'strict' });
    if (/^\d+th$/.test(word))
      return { ...strict(known(word.slice(0, -2))), position: Number.parseInt(word, 10) };
    if (POSITIONS.has(word)) return { ...strict(known(word)), position: POSITIONS.get(word) };
    if (/^\d+$/.test(word)) {
      const hour = Number(word) <= 24 ? String(Number(word) % 12 || 12) : '';
      const isHour = labels.hasTimes && beforeHour.has(words[at - 1] ?? '');
      return strict(known(isHour ? undefined : word, `${hour}h00`), minutesOf(hour));
    }
    if (DAYS_AHEAD.includes(word)) {
      const day = new Date(Date.parse(occasion.today()) + DAYS_AHEAD.indexOf(word) * DAY_MS);
      // A bare weekday may be next week's, so it is only a guess.
      const near = labels.hasDates ? [] : known(weekdays[day.getUTCDay()]);
      return strict(known(word, day.toISOString().slice(0, 10)), near);
    }
    const isCalendar =
      weekdays.includes(word) || months.has(word) || /^(morning|afternoon|evening)$/.test(word);
    // "Tue" and "Jan" are short for them.
    // A date that falls on the weekday may be in another week than the caller means, so it is only a guess.
    if (isCalendar)
      return strict(known(word, word.slice(0, 3), word.slice(0, 4)), known(`day${weekdays.indexOf(word)}`));
    if (TIME.test(word) || shifts.has(word)) return strict(known(word));
    if (carriers.has(word)) return { at, terms: known(word), near: [], kind: 'carrier' };
    if (chatter.some(({ start, end }) => start <= at && at < end))
      return { at, terms: known(word), near: [], kind: 'chatter' };

    const single = word.replace(plural, '');
    if (weekdays.some((day) => day === `${single}y` || day === single))
      return strict(known(single, `${single}y`));
    const { same, near } = labels.sounds.like(word);
    const spelled = labels.has(word) ? [word] : known(single, `${word}s`);
    return {
      at,
      terms: occasion.typed && spelled.length ? spelled : [...spelled, ...same],
      near,
      kind: 'name',
    };
  });
}
