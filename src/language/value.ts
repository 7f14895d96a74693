import { parseAmount } from './written/numbers.js';

/** What a variable or an expression holds. `undefined` is the missing value. */
export type Value =
  string | number | boolean | undefined | readonly Value[] | { readonly [key: string]: Value };

const MAX_DEPTH = 100;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

/** `Array.isArray`, for lists that are read-only. */
export function isList(value: Value): value is readonly Value[] {
  return Array.isArray(value);
}

/** Walks into data by keys and list indexes. It never reaches anything that JavaScript put there. */
export function dig(value: Value, path: readonly string[]): Value {
  let found = value;
  for (const key of path) found = child(found, key);
  // A missing item of a list comes back from JSON as null.
  return found ?? undefined;
}

function child(value: Value, key: string): Value {
  if (!value || typeof value !== 'object') return undefined;
  const folded = key.toLowerCase();
  if (isList(value)) {
    if (/^\d+$/.test(key)) return value[Number(key)];
    return folded === 'length' || folded === 'count' ? value.length : undefined;
  }
  if (folded === '__proto__') return undefined;
  if (Object.hasOwn(value, key)) return value[key];
  const match = Object.keys(value).find((own) => own.toLowerCase() === folded);
  return match === undefined ? undefined : value[match];
}

/** False are: missing, empty text, 0, false and an empty list. */
export function isTrue(value: Value): boolean {
  return isList(value) ? value.length > 0 : Boolean(value);
}

/** A number, or text that reads as one, such as `0472`, `-42.5` or `$1,042.50`; otherwise undefined. */
export function toNumber(value: Value): number | undefined {
  const number = typeof value === 'string' ? Number(toDecimal(value)) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** Text as a plain decimal, when it is one or is an amount as spreadsheets save it. */
export function toDecimal(written: string): string | undefined {
  const text = written.trim();
  return DECIMAL.test(text) ? text : /\p{Nd}/u.test(text) ? parseAmount(text) : undefined;
}

/** A value as a caller should get it: a missing one is empty, lists and records are joined by commas. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numberText(value);
  if (typeof value === 'boolean') return String(value);
  if (!value) return '';
  return Object.values(value).map(toText).filter(Boolean).join(', ');
}

function numberText(number: number): string {
  if (!Number.isFinite(number)) return '';
  // A double holds 15 digits faithfully; what follows them in a fraction is noise.
  const text = String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
  const [, sign, first, rest = '', exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(text) ?? [];
  if (exponent === undefined) return text;
  const power = Number(exponent);
  return power < 0
    ? `${sign}0.${'0'.repeat(-power - 1)}${first}${rest}`
    : `${sign}${first}${rest.padEnd(power, '0')}`;
}

/** A plain copy of outside data that is safe to store as JSON. Cycles and what lies too deep are missing. */
export function toValue(data: unknown): Value {
  return copy(data, new Set());
}

function copy(data: unknown, ancestors: Set<object>): Value {
  if (typeof data === 'string' || typeof data === 'boolean') return data;
  // Adding zero turns -0, which JSON cannot hold, into 0.
  if (typeof data === 'number') return Number.isFinite(data) ? data + 0 : undefined;
  if (typeof data === 'bigint') return Number.isSafeInteger(Number(data)) ? Number(data) : String(data);
  if (typeof data !== 'object' || data === null) return undefined;
  if (data instanceof Date) return Number.isNaN(data.getTime()) ? undefined : data.toISOString();
  if (ancestors.has(data) || ancestors.size >= MAX_DEPTH) return undefined;
  ancestors.add(data);
  const value = copyContents(data, ancestors);
  ancestors.delete(data);
  return value;
}

function copyContents(data: object, ancestors: Set<object>): Value {
  if (Array.isArray(data) || data instanceof Set) return Array.from(data, (item) => copy(item, ancestors));
  if ('toJSON' in data && typeof data.toJSON === 'function') return copy(data.toJSON(), ancestors);
  const record: Record<string, Value> = {};
  for (const [key, item] of data instanceof Map ? data : Object.entries(data)) {
    const value = copy(item, ancestors);
    if (value !== undefined && String(key) !== '__proto__') record[String(key)] = value;
  }
  return record;
}
