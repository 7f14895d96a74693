import { setTimeout as sleep } from 'node:timers/promises';
import type { ExpressionBuilder } from 'kysely';
import type { Db, Tables } from '../store/tables.js';

/** The keys above `after`, up to and with `last`. */
export interface Span {
  readonly after: number;
  readonly last: number;
}

/** The tables whose rows have a rising key. */
export type Keyed =
  'deliveries' | 'recordings' | 'calls' | 'contacts' | 'attempts' | 'decisions' | 'follow_ups';

/** Long enough for a writer that is waiting for SQLite's lock to try again, and get it. */
const REST = 20;

/** Lets live calls have the database between two writes. */
export const rest = (signal?: AbortSignal): Promise<void> => sleep(REST, undefined, { signal });

export const within =
  ({ after, last }: Span) =>
  (row: ExpressionBuilder<Tables, Keyed>) =>
    row('key', '>', after).and('key', '<=', last);

/** A table in slices of `size` rows, oldest first, so that no search holds up a live call. */
export async function* spansOf(
  db: Db,
  table: Keyed,
  { size = 2000, after = 0, signal }: { size?: number; after?: number; signal?: AbortSignal } = {},
): AsyncGenerator<Span> {
  for (;;) {
    const slice = db.selectFrom(table).select('key').where('key', '>', after).orderBy('key').limit(size);
    const { last } = await db
      .selectFrom(slice.as('slice'))
      .select(({ fn }) => fn.max<number | null>('key').as('last'))
      .executeTakeFirstOrThrow();
    if (last === null) return;
    yield { after, last };
    after = last;
    await sleep(1, undefined, { signal });
  }
}
