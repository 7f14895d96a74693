import { toDecimal, toNumber, toText, type Value } from './value.js';
import { dayOf, localMoment, parseMoment, parseTime } from './written/dates.js';

/** Where a script runs: its language settles `5.1.2027`, and its zone a time that names another. */
export interface Whereabouts {
  readonly language?: string;
  readonly timezone?: string;
}

/** The first parts of a date, as `2027` or `2027-01`, are in order with a whole one. */
const PERIOD = /^\d{4}(?:-\d\d)?$/;

export const fold = (value: Value): string => toText(value).normalize('NFC').toLowerCase();

/** `numeric` compares them as numbers even when both are text. */
export function equal(left: Value, right: Value, numeric: boolean): boolean {
  if (numeric || typeof left === 'number' || typeof right === 'number')
    return orderNumbers(left, right) === 0;
  if (fold(left) === fold(right)) return true;
  const time = sameTimeKey(left);
  return time !== undefined && time === sameTimeKey(right);
}

/** A text that is the same for all spellings of a date or a time. Bare figures may be codes, so they have none. */
export function sameTimeKey(value: Value): string | undefined {
  if (typeof value !== 'string' || !/\d[-/:., ]|\d ?[ap]/i.test(value) || toNumber(value) !== undefined)
    return undefined;
  const moment = parseMoment(value);
  if (!moment) return parseTime(value)?.toString();
  const day = dayOf(moment.days);
  return day && `${day} ${(moment.seconds ?? 0) - (moment.offset ?? 0) * 60}`;
}

/** Values that are `=` have the same key, so that an index can find them. Others may share it too. */
export function equalityKey(value: Value): string | number {
  const text = fold(value);
  return toNumber(value) ?? toNumber(text.toUpperCase()) ?? sameTimeKey(value) ?? text;
}

/** What a value is, as far as its order goes. A date or a time comes with a text that sorts rightly. */
export function sortOf(
  value: Value,
  where: Whereabouts,
): { kind: 'number' | 'date' | 'time' | 'text'; key: string } {
  const text = fold(value);
  if (typeof value === 'string' && /\p{Nd}/u.test(text)) {
    const clock = (seconds = 0): string => String(seconds).padStart(5, '0');
    const moment = localMoment(value, where.language, where.timezone);
    const day = moment && dayOf(moment.days);
    if (day) return { kind: 'date', key: `${day} ${clock(moment.seconds)}` };
    // "9.50" could be a time, but is far likelier an amount.
    const seconds = toNumber(value) === undefined ? parseTime(value) : undefined;
    if (seconds !== undefined) return { kind: 'time', key: clock(seconds) };
    // A date that could be either of two days has no place in any order.
    if (moment) return { kind: 'date', key: '' };
  }
  return { kind: toNumber(value) !== undefined ? 'number' : 'text', key: text };
}

/** Negative when `left` comes first. Undefined when they have no order, as a number and a word have none. */
export function order(left: Value, right: Value, where: Whereabouts): number | undefined {
  const numbers = orderNumbers(left, right);
  if (numbers !== undefined) return numbers;
  let [a, b] = [sortOf(left, where), sortOf(right, where)];
  // Beside a time, "9.30" is one too.
  const asTime = (value: Value): Sort => sortOf(toText(value).replace(/^(\d\d?)\.(\d\d)$/, '$1:$2'), where);
  if (a.kind === 'time' || b.kind === 'time') [a, b] = [asTime(left), asTime(right)];
  const comparable =
    a.kind === b.kind ? a.kind === 'text' || (a.key && b.key) : isPeriodOf(a, b) || isPeriodOf(b, a);
  return comparable ? sign(a.key, b.key) : undefined;
}

type Sort = ReturnType<typeof sortOf>;
const isPeriodOf = (period: Sort, date: Sort): boolean =>
  PERIOD.test(period.key) && (date.kind === 'date' ? date.key !== '' : PERIOD.test(date.key));

/** Compares digit by digit: two account numbers may differ only where a double has run out of digits. */
function orderNumbers(left: Value, right: Value): number | undefined {
  if (toNumber(left) === undefined || toNumber(right) === undefined) return undefined;
  const [leftWhole = '', leftFraction = ''] = toDecimal(toText(left))?.split('.') ?? [];
  const [rightWhole = '', rightFraction = ''] = toDecimal(toText(right))?.split('.') ?? [];
  const decimals = Math.max(leftFraction.length, rightFraction.length);
  return sign(
    BigInt(leftWhole + leftFraction.padEnd(decimals, '0')),
    BigInt(rightWhole + rightFraction.padEnd(decimals, '0')),
  );
}

function sign<Ordered extends string | bigint>(left: Ordered, right: Ordered): number {
  return Number(left > right) - Number(left < right);
}
