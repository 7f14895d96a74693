import type { Variables } from '../contracts/turn.js';
import { isList, toValue, type Value } from '../language/value.js';

const PAIR = /^([\p{L}_][\p{L}\p{N}_.-]*)\s*=\s*(.*)$/su;
const NEXT_PAIR = /,\s*(?=[\p{L}_][\p{L}\p{N}_.-]*\s*=)/u;

export const isRecord = (value: Value): value is Variables => typeof value === 'object' && !isList(value);

/** Text without the quotation marks around it, straight or curly. */
export const unquoted = (text: string): string => /^["“„'‘](.*)["”“'’]$/s.exec(text)?.[1] ?? text;

function json(text: string): { value: Value } | undefined {
  try {
    return { value: toValue(JSON.parse(text)) };
  } catch {
    return undefined;
  }
}

/** JSON, or else the text itself. A number that would lose a digit or a zero stays text. */
export function readValue(text: string): Value {
  const read = json(text) ?? json(text.replace(/[“”„]/g, '"'));
  if (read) return typeof read.value === 'number' && String(read.value) !== text ? text : read.value;
  if (/^[[{]/.test(text))
    throw new Error('This is not valid JSON. Write it like {"due": 42.5}, or put text in quotes.');
  return unquoted(text);
}

/** The inverse of `readValue`, on one line. */
export const writeValue = (value: Value): string =>
  typeof value === 'string' && /^(?!(true|false|null)$)\p{L}[\p{L} ]*(?<! )$/u.test(value)
    ? value
    : JSON.stringify(value ?? null);

/** Reads `a = 1, b.c = two`. Undefined when the text is not of that form. */
export function readPairs(text: string): [name: string, value: Value][] | undefined {
  const [, name, rest = ''] = PAIR.exec(text) ?? [];
  if (name === undefined) return undefined;
  const whole = json(rest) ?? json(rest.replace(/[“”„]/g, '"'));
  if (whole) return [[name, readValue(rest)]];
  return text.split(NEXT_PAIR).map((pair) => {
    const [, key = '', value = ''] = PAIR.exec(pair) ?? [];
    return [key, readValue(value.trim())];
  });
}

/** A record with a value put at a name, which may have dots. */
export function withValue(record: Value, name: string, value: Value): Variables {
  const [key = '', ...rest] = name.split('.');
  const outer = isRecord(record) ? record : {};
  const inner = Object.hasOwn(outer, key) ? outer[key] : undefined;
  return { ...outer, [key]: rest.length ? withValue(inner, rest.join('.'), value) : value };
}

export const recordOf = (pairs: readonly (readonly [string, Value])[], base: Variables = {}): Variables =>
  pairs.reduce<Variables>((record, [name, value]) => withValue(record, name, value), base);
