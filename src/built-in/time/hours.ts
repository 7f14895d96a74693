/** A spell of opening, in minutes from its day's midnight. It ends after 1440 when it runs into the next day. */
export interface Shift {
  readonly start: number;
  readonly end: number;
}

/** Each weekday's shifts, Sunday first. */
export type Hours = readonly (readonly Shift[])[];

export { type Holidays, parseHolidays } from './holidays.js';

/** The minutes in a day on the wall clock. */
export const DAY = 1440;
/** The days' names, in the order of {@link Hours}. */
export const WEEKDAYS = [
  'Sunday',
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
] as const;

const EXAMPLE = 'Mon-Fri 09:00-17:00, Sat 10:00-14:00';
const EVERY_DAY = [0, 1, 2, 3, 4, 5, 6];
const TIME = String.raw`(?:\d+(?:[:.]\d+)?(?: ?[ap]\.?m\b\.?)?|noon|midnight)`;
const PART = new RegExp(
  String.raw`(?<allDay>24/7|24 ?h(?:ours)?\b|all day)|(?<from>${TIME})-(?<to>${TIME})|every day|[^ ,;:&/]+(?::\d+)?`,
  'gi',
);

/** Reads opening hours such as `Mon-Fri 09:00-17:00, Sat 10:00-14:00`, or throws an error with the mend. */
export function parseHours(text: string): Hours {
  const plain = text.replace(/\s+/g, ' ').replace(/ ?[-‐‑–—−] ?| (?:to|through|thru|until) /gi, '-');
  const hours: Shift[][] = EVERY_DAY.map(() => []);
  let days = EVERY_DAY;
  let waiting: { part: string; days: number[] }[] = [];
  for (const { 0: part, groups: { allDay, from, to } = {} } of plain.matchAll(PART)) {
    if (/^(?:and|from)$/i.test(part)) continue;
    const shift = from && to ? parseShift(from, to) : allDay && { start: 0, end: DAY };
    if (!shift && part.toLowerCase() !== 'closed') {
      waiting.push({ part, days: parseDays(part) });
      continue;
    }
    if (waiting.length > 0) days = [...new Set(waiting.flatMap((named) => named.days))];
    else if (!shift && hours.some((shifts) => shifts.length > 0)) {
      throw new Error('Name the days before "closed", as in: Sun closed.');
    }
    waiting = [];
    for (const day of days) {
      if (shift) hours[day]?.push(shift);
      else hours[day] = [];
    }
  }
  if (waiting[0]) {
    throw new Error(
      `"${waiting[0].part}" has no times. Put them after the days, as in: ${waiting[0].part} 09:00-17:00.`,
    );
  }
  if (!/[\p{L}\d]/u.test(plain)) throw new Error(`The hours are empty. Write them as in: ${EXAMPLE}.`);
  return hours;
}

function parseDays(part: string): number[] {
  if (/^(?:daily|every ?day)$/i.test(part)) return EVERY_DAY;
  if (/^weekdays?$/i.test(part)) return [1, 2, 3, 4, 5];
  if (/^weekends?$/i.test(part)) return [6, 0];
  if (/^\d/.test(part))
    throw new Error(`"${part}" is not a range of times. Give a start and an end: 09:00-17:00.`);
  const [first, last = first, extra] = part.split('-').map((word) => {
    const stem = word
      .toLowerCase()
      .replace(/\.$/, '')
      .replace(/(?<=day|wed)s$/, '');
    return stem.length < 2 ? -1 : WEEKDAYS.findIndex((name) => name.toLowerCase().startsWith(stem));
  });
  if (first === undefined || last === undefined || first < 0 || last < 0 || extra !== undefined) {
    throw new Error(
      `"${part}" is not a day or a range of days. Use Mon, Tue, Wed, Thu, Fri, Sat, Sun or daily: ${EXAMPLE}.`,
    );
  }
  return EVERY_DAY.slice(0, ((last - first + 7) % 7) + 1).map((step) => (first + step) % 7);
}

function parseShift(from: string, to: string): Shift {
  const opens = parseTime(from);
  const closes = parseTime(to);
  const end = closes.minutes;
  let start = opens.minutes;
  // In "1-5pm" the start borrows the end's half of the day.
  if (!opens.certain && /pm|p\.m/i.test(to) && start + DAY / 2 < end) start += DAY / 2;
  // Taken by the letter, "9-5" would keep a line open all night.
  if (!closes.certain && end <= start && start < 13 * 60) {
    throw new Error(`"${from}-${to}" could end by day or by night. Write 09:00-17:00, or 9am-5pm.`);
  }
  if (start === DAY)
    throw new Error(`"${from}-${to}" starts when the day is over. Start it at 00:00 of the next day.`);
  if (start === end && start !== 0) {
    throw new Error(`"${from}-${to}" starts and ends at the same time. For a whole day write 00:00-24:00.`);
  }
  return { start, end: end > start ? end : end + DAY };
}

/** `certain` is false when the time could also be meant for the afternoon, as `5` or `5:30` could. */
function parseTime(text: string): { minutes: number; certain: boolean } {
  if (/^noon$/i.test(text)) return { minutes: DAY / 2, certain: true };
  if (/^midnight$/i.test(text)) return { minutes: 0, certain: true };
  const [, hours = '', minutes = '0', half] =
    /^(\d\d?)(?:[:.]?([0-5]\d))? ?(?:([ap])\.?m\.?)?$/i.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const total = hour * 60 + Number(minutes);
  if (!hours || total > DAY || (half && Number(hours) > 12)) {
    throw new Error(`"${text}" is not a time of day. Write one from 00:00 to 24:00, or such as 5:30pm.`);
  }
  return { minutes: total, certain: Boolean(half) || hours.startsWith('0') || hour > 12 };
}

/** Throws an error with the mend unless this names a time zone, such as `America/New_York`. */
export function checkTimezone(name: string): void {
  const zone = name.trim();
  const mend = 'Name a region and a city, such as "America/New_York".';
  // Intl takes these, but EST never moves to summer time and BST is in Bangladesh.
  if (/^(?!utc|gmt)[a-z]{2}t$/i.test(zone)) {
    throw new Error(`The time zone "${zone}" is an abbreviation, which may miss daylight saving. ${mend}`);
  }
  // The first formatter that a process makes is slow, so only another name for a zone needs one.
  const zones = Intl.supportedValuesOf('timeZone');
  if (zones.includes(zone)) return;
  try {
    new Intl.DateTimeFormat('en-US', { timeZone: zone });
  } catch {
    const city = `/${zone.split('/').at(-1)?.replaceAll(' ', '_').toLowerCase()}`;
    const near = zones.find((known) => known.toLowerCase().endsWith(city));
    throw new Error(`"${zone}" is not a time zone. ${near ? `Did you mean "${near}"?` : mend}`);
  }
}
