import { memoize } from '../../language/memoize.js';
import { isHoliday, parseHolidays } from './holidays.js';
import { DAY, parseHours, WEEKDAYS } from './hours.js';

/** What the `time.` namespace holds, on the wall clock of the script's time zone. */
export type TimeFacts = {
  open: boolean;
  holiday: boolean;
  /** `2026-12-21` */
  date: string;
  /** `15:30` */
  time: string;
  /** `2026-12-21T15:30:00-05:00` */
  now: string;
  hour: number;
  minute: number;
  /** `Monday` */
  weekday: string;
  day: number;
  /** 1 to 12. */
  month: number;
  year: number;
};

const hoursOf = memoize(parseHours);
const holidaysOf = memoize(parseHolidays);
const offsetFormat = memoize(
  (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
);

/** The facts at an instant, given a script's attributes as written. Without hours, only holidays are closed. */
export function timeFacts(
  now: number,
  attributes: { timezone?: string; hours?: string; holidays?: string } = {},
): TimeFacts {
  const hours = hoursOf(attributes.hours?.trim() || '24/7');
  const holidays = holidaysOf(attributes.holidays ?? '');
  const zoned = offsetFormat(attributes.timezone?.trim() || 'UTC').format(now);
  const [offset = '+00:00', sign = '+', offsetHours = 0, offsetMinutes = 0] =
    /([+-])(\d\d):(\d\d)/.exec(zoned) ?? [];
  // The wall clock, held as if it were UTC, where every day is 24 hours long.
  const wall = new Date(
    now + Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) * 60_000,
  );
  const stamp = wall.toISOString();
  const date = stamp.slice(0, 10);

  // A night shift belongs to the day on which it starts, for holidays too.
  const openSince = (daysAgo: number): boolean => {
    const day = new Date(wall.getTime() - daysAgo * DAY * 60_000);
    const minute = daysAgo * DAY + wall.getUTCHours() * 60 + wall.getUTCMinutes();
    const inShift =
      hours[day.getUTCDay()]?.some(({ start, end }) => start <= minute && minute < end) ?? false;
    return inShift && !isHoliday(holidays, day.toISOString().slice(0, 10));
  };

  return {
    open: openSince(0) || openSince(1),
    holiday: isHoliday(holidays, date),
    date,
    time: stamp.slice(11, 16),
    now: stamp.slice(0, 19) + offset,
    hour: wall.getUTCHours(),
    minute: wall.getUTCMinutes(),
    weekday: WEEKDAYS[wall.getUTCDay()] ?? '',
    day: wall.getUTCDate(),
    month: wall.getUTCMonth() + 1,
    year: wall.getUTCFullYear(),
  };
}
