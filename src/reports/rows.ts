import { type CompiledQuery, sql } from 'kysely';
import { toCsv } from '../campaigns/spreadsheet.js';
import { IDIOMS } from '../store/dialects.js';
import type { Store } from '../store/store.js';
import type { Column } from './lists.js';
import type { Query } from './query.js';
import { iso } from './values.js';

type Row = Record<string, unknown>;

/** Few enough that writing them out keeps no call waiting. */
const PAGE = 50;
/** Past this `skip`, narrowing a sort would cost more than it saves. */
const DEEPEST = 10_000;

function compile<Item = Row>(
  { bulk }: Store,
  { list, fields, where, order, skip, take }: Query,
): CompiledQuery<Item> {
  return sql<Item>`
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

/**
 * Stored from old to new, every row would displace another from a sort by the latest time. The newest rows give a
 * time that no row of the page can be before, which keeps the rest out of the sort.
 */
async function narrowed(store: Store, query: Query): Promise<Query> {
  const { list, latest, where, skip, take } = query;
  const [key] = list.age;
  if (!latest || !key || skip > DEEPEST) return query;
  // Some more than the page, since live calls have no end yet.
  const sample = skip + take + 1000;
  const { rows } = await store.bulk.executeQuery(
    compile<{ key: number; time: number | null }>(store, {
      ...query,
      fields: Object.entries({ key, time: latest }).map(([name, value]) => [name, { type: 'number', value }]),
      order: list.age.map((value) => sql`${value} desc`),
      skip: 0,
      take: sample,
    }),
  );
  const only = (condition: Query['where'][number]): Query => ({ ...query, where: [...where, condition] });
  // These are all the rows that match, so they need not be searched for again.
  if (rows.length < sample) return only(sql`${key} in (${sql.join([0, ...rows.map((row) => row.key)])})`);
  const earliest = rows.flatMap(({ time }) => time ?? []).sort((a, b) => b - a)[skip + take - 1];
  return earliest === undefined ? query : only(sql`${latest} >= ${earliest}`);
}

export async function rowsOf<Item = Row>(store: Store, query: Query): Promise<Item[]> {
  const { rows } = await store.bulk.executeQuery(compile(store, await narrowed(store, query)));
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
