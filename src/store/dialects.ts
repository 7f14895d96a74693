// All that lists and reports must say differently to the two databases.

import { type CompiledQuery, type RawBuilder, sql } from 'kysely';
import type { Chain } from './sqlite-bulk.js';
import type { Dialect } from './store.js';
import type { Db } from './tables.js';

type Sql = RawBuilder<unknown>;

/** How long a query that checks `inTime` may search. */
export const LONGEST_SEARCH_MS = 10_000;
export const OVERDUE = 'The query ran out of time.';

export interface Idioms {
  /** To follow `turns` in a `from`: a row for each of its events. `event.value` is that event's part of the shape. */
  readonly events: Sql;
  /** The JSON of the event's own values, which fill the nulls in its shape. */
  readonly ownValues: Sql;
  /** An event's place in its turn, from 0. */
  readonly eventIndex: Sql;
  /** A table of the objects in a JSON array, each as `value`. */
  objects(json: string): Sql;
  /** Ignores the case of ASCII letters, at least. */
  readonly like: Sql;
  /** A condition that is checked for each of a column's rows, and fails the query once it is overdue. */
  inTime(column: Sql): Sql;
  /** A query's rows, a page at a time, from one snapshot. */
  pages<Row>(db: Db, query: CompiledQuery<Row>, size: number): AsyncGenerator<Row[]>;
  /** One transaction on `bulk`: `first`, and then `rest` if that changed a row. Gives whether it did. */
  together(bulk: Db, first: Sql, rest: readonly Sql[]): Promise<boolean>;
}

const SHAPE = sql`left join shapes on shapes.id = turns.shape`;

const sqlite: Idioms = {
  events: sql`${SHAPE} cross join jsonb_each(coalesce(shapes.events, turns.events)) as event`,
  ownValues: sql`iif(turns.shape is null, null, turns.events -> event.key)`,
  eventIndex: sql`event.key`,
  objects: (json) => sql`jsonb_each(${json})`,
  like: sql`like`,
  inTime: (column) => sql`in_time(${column})`,
  async *pages(db, query, size) {
    for await (const { rows } of db.getExecutor().stream(query, size)) yield rows;
  },
  async together(bulk, first, rest) {
    const chain: Chain = {
      ...first.compile(bulk),
      rest: rest.map((each) => each.compile(bulk)).map(({ sql, parameters }) => ({ sql, parameters })),
    };
    return Boolean((await bulk.executeQuery(chain)).numAffectedRows);
  },
};

/**
 * PostgreSQL refuses JSON that holds a NUL or half a character, and a caller's words may. A backslash that was
 * typed is first spelled another way, so that what follows it is not taken for an escape.
 */
const asJsonb = (text: Sql): Sql =>
  sql`regexp_replace(replace(${text}, '\\\\', '\\u005c'), '\\\\u(0000|d[89a-f]..)', '\\\\ufffd', 'g')::jsonb`;

const postgres: Idioms = {
  events: sql`${SHAPE} cross join jsonb_array_elements(${asJsonb(sql`coalesce(shapes.events, turns.events)`)})
    with ordinality as event(value, place)`,
  ownValues: sql`(case when turns.shape is not null then ${asJsonb(sql`turns.events`)} -> (event.place - 1)::int end)`,
  eventIndex: sql`(event.place - 1)`,
  objects: (json) => sql`jsonb_array_elements(${asJsonb(sql`${json}::text`)})`,
  like: sql`ilike`,
  // Dividing by zero is the one way to fail from inside a plain query.
  inTime: (column) =>
    sql`${column} / (clock_timestamp() < statement_timestamp() + ${sql.lit(`${LONGEST_SEARCH_MS} ms`)})::int is not null`,
  async *pages<Row>(db: Db, query: CompiledQuery<Row>, size: number) {
    const transaction = await db.startTransaction().execute();
    try {
      await transaction.executeQuery({ ...query, sql: `declare listing no scroll cursor for ${query.sql}` });
      for (let more = true; more; ) {
        const { rows } = await sql<Row>`fetch ${sql.lit(size)} from listing`.execute(transaction);
        more = rows.length === size;
        yield rows;
      }
    } finally {
      await transaction.rollback().execute();
    }
  },
  together: (bulk, first, rest) =>
    bulk.transaction().execute(async (transaction) => {
      if (!(await first.execute(transaction)).numAffectedRows) return false;
      for (const statement of rest) await statement.execute(transaction);
      return true;
    }),
};

export const IDIOMS: Readonly<Record<Dialect, Idioms>> = { sqlite, postgres };

export const isOverdue = (error: unknown): boolean =>
  error instanceof Error && (error.message === OVERDUE || ('code' in error && error.code === '22012'));

/** Rows as a table to select from. One JSON parameter costs the calling thread far less than thousands. */
export function tableOf<Row extends object>(
  dialect: Dialect,
  rows: readonly Row[],
  types: { readonly [Name in keyof Row]?: 'text' | 'bigint' },
): Sql {
  const columns = Object.entries<string | undefined>(types).map(
    ([name, type = 'text']) => sql`cast(value ->> ${sql.lit(name)} as ${sql.raw(type)}) as ${sql.id(name)}`,
  );
  return sql`(select ${sql.join(columns)} from ${IDIOMS[dialect].objects(JSON.stringify(rows))})`;
}
