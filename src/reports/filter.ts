import { type RawBuilder, sql } from 'kysely';
import { UserError } from '../contracts/user-error.js';
import type { Idioms } from '../store/dialects.js';
import { sameNumbers } from '../store/same-number.js';
import type { Column } from './lists.js';
import { quoted, readBoolean, readTime, readWhole } from './values.js';

type Sql = RawBuilder<unknown>;

const MOST_VALUES = 200;
const SHORTEST_NUMBER = 7;

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');
const hasWildcard = (text: string): boolean => text.replace(/\\./gs, '').includes('%');

/** For LIKE, where `_` would be a wildcard too. */
const patternOf = (text: string): string =>
  text.replace(/\\(.)|[\\_]/gs, (all, escaped = all) => escaped.replace(/[\\%_]/, '\\$&'));

/** Splits at the commas that no backslash guards. */
function valuesOf(text: string): string[] {
  const values = [''];
  for (const [part] of text.matchAll(/\\.|./gs)) values.push(part === ',' ? '' : values.pop() + part);
  return values;
}

function compare(name: string, { type, value }: Column, operator: string, text: string): Sql {
  if (type === 'time') {
    const { from, to } = readTime(name, text);
    if (operator === '=') return sql`(${value} >= ${from} and ${value} < ${to})`;
    const bound = operator === '<' || operator === '>=' ? from : to;
    return operator.startsWith('<') ? sql`${value} < ${bound}` : sql`${value} >= ${bound}`;
  }
  const operand =
    type === 'number'
      ? readWhole(name, text)
      : type === 'boolean'
        ? Number(readBoolean(name, text))
        : unescaped(text);
  return sql`${value} ${sql.raw(operator)} ${operand}`;
}

/** The stored numbers that a typed one may be, as values and patterns. Without its country code, its end must fit. */
function spellingsOf(typed: string): string[] {
  const text = typed
    .replace(/^tel:/i, '')
    .replace(/\p{Cf}/gu, '')
    .trim();
  if (!/^[\d\s+%()./\p{Pd}]+$/u.test(text)) return [typed];
  const bare = text.replace(/(?<=\+.*)\(0\)/, '').replace(/[^\d+%]/g, '');
  if (bare.includes('%')) return [typed, bare];
  const whole = bare.replace(/^(?:00|011(?=\d{11}))/, '+');
  if (whole.startsWith('+')) return [typed, ...sameNumbers(whole)];
  return bare.length < SHORTEST_NUMBER ? [typed] : [typed, `%${bare.replace(/^0/, '')}`];
}

/** The condition for what follows `column=` in a query. */
export function filterOf(idioms: Idioms, name: string, column: Column, text: string): Sql {
  const [prefix = ''] = /^(?:[<>!]?=|[<>])/.exec(text) ?? [];
  const values = valuesOf(text.slice(prefix.length)).map((value) =>
    // An unescaped plus arrives as a space.
    column.type === 'phone' ? value.replace(/^ +/, '+') : value,
  );
  if (values.length > MOST_VALUES) throw new UserError(`${name} may list at most ${MOST_VALUES} values.`);
  if (/^[<>]/.test(prefix)) {
    const [only = ''] = values;
    if (values.length > 1 || only === 'null' || hasWildcard(only))
      throw new UserError(`${name}: ${prefix} takes one plain value, not ${quoted(values.join())}.`);
    return compare(name, column, prefix, only);
  }
  const isText = column.type === 'text' || column.type === 'phone';
  const sought = column.type === 'phone' ? [...new Set(values.flatMap(spellingsOf))] : values;
  const matches = sought.map((value) => {
    if (value === 'null') return sql`${column.value} is null`;
    if (isText && hasWildcard(value))
      return sql`${column.value} ${idioms.like} ${patternOf(value)} escape '\\'`;
    return column.is?.(unescaped(value)) ?? compare(name, column, '=', value);
  });
  const any = sql`(${sql.join(matches, sql` or `)})`;
  // A call with no outcome is one whose outcome is not "paid".
  return prefix === '!=' ? sql`${any} is not true` : any;
}
