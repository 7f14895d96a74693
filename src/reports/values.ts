import { UserError } from '../contracts/user-error.js';

/** The milliseconds from `from` up to, but not including, `to`. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

// An unescaped plus arrives as a space.
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(\.\d{1,3})?(Z|[-+ ]\d\d:\d\d)?)?$/;

export const quoted = (text: string): string =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

export const iso = (time: number): string => new Date(time).toISOString();

/** A time lasts as long as its last part, so a date is that whole day. With no offset it is in UTC. */
export function readTime(name: string, text: string): Period {
  const [, date = '', minute, second, fraction, offset = 'Z'] = TIME.exec(text) ?? [];
  const from = Date.parse(
    `${date}T${minute ?? '00:00'}${second ?? ':00'}${fraction ?? ''}${offset.replace(' ', '+')}`,
  );
  // `Date.parse` takes the 30th of February.
  if (Number.isNaN(from) || !iso(Date.parse(date)).startsWith(date))
    throw new UserError(
      `${name} must be a date or a time, like 2026-03-01 or 2026-03-01T09:30:00Z, not ${quoted(text)}.`,
    );
  return { from, to: from + (fraction ? 1 : second ? 1000 : minute ? MINUTE : DAY) };
}

export function readBoolean(name: string, text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new UserError(`${name} must be true or false, not ${quoted(text)}.`);
}

export function readWhole(name: string, text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new UserError(`${name} must be a whole number from 0 to 999999999, not ${quoted(text)}.`);
}
