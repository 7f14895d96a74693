import { type CompiledQuery, sql } from 'kysely';
import { toCsv } from '../campaigns/spreadsheet.js';
import { IDIOMS } from '../store/dialects.js';
import type { Store } from '../store/store.js';
import type { Column } from './lists.js';
import type { Query } from './query.js';
import { iso } from './values.js';

type Row = Record<string, unknown>;

/** Few enough that writing them out keeps no call waiting. */
const PAGE = 200;

function compile({ bulk }: Store, { list, fields, where, order, skip, take }: Query): CompiledQuery<Row> {
  return sql<Row>`
    select ${sql.join(fields.map(([name, { value }]) => sql`${value} as ${sql.id(name)}`))}
    from ${list.from}
    where ${sql.join([list.where ?? sql`true`, ...where], sql` and `)}
    order by ${sql.join(order)}
    limit ${take} offset ${skip}`.compile(bulk);
}

function shown({ type }: Column, value: unknown): unknown {
  if (value === null) return null;
  return type === 'time' ? iso(Number(value)) : type === 'boolean' ? value === 1 : value;
}

export async function rowsOf<Item = Row>(store: Store, query: Query): Promise<Item[]> {
  const { rows } = await store.bulk.executeQuery(compile(store, query));
  for (const row of rows) for (const [name, column] of query.fields) row[name] = shown(column, row[name]);
  return rows as Item[];
}

/** Nothing is given until the query has found its first rows, so that a failure can still be answered. */
export async function* csvOf(store: Store, query: Query): AsyncGenerator<string> {
  const { fields } = query;
  // Without the mark, Excel garbles every accent.
  let head = `\uFEFF${toCsv([fields.map(([name]) => name)])}`;
  for await (const page of IDIOMS[store.dialect].pages(store.bulk, compile(store, query), PAGE)) {
    yield head + toCsv(page.map((row) => fields.map(([name, column]) => shown(column, row[name]))));
    head = '';
  }
}
