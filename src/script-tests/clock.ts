import { DateTime } from 'luxon';

/** A Tuesday morning that is no holiday, so that no test depends on the day on which it runs. */
export const DEFAULT_CLOCK = '2027-01-12 10:00';

/** A transcript's clock in milliseconds; NaN when it is not a date and time. */
export function readClock(text: string, zone = 'UTC'): number {
  const [, date, hour = '10', rest = ':00', half, offset = ''] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?)? *(am|pm)? *(Z|UTC|[+-]\d\d:?\d\d)?)?$/i.exec(
      text,
    ) ?? [];
  if (!date || (half && Number(hour) > 12)) return Number.NaN;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const time = `${String(hours).padStart(2, '0')}${rest}${offset.replace(/utc|z/i, 'Z')}`;
  return DateTime.fromISO(`${date}T${time}`, { zone }).toMillis();
}
