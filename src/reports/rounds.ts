import { type RawBuilder, sql } from 'kysely';
import type { CountingRow } from '../store/report-tables.js';
import type { Db } from '../store/tables.js';

const START = { id: 1, round: 0, call: 0 };

export async function currentRound(db: Db): Promise<CountingRow> {
  return (await db.selectFrom('counting').selectAll().executeTakeFirst()) ?? START;
}

const nextRound = (call: number) => sql`
  insert into counting (id, round, call) values (1, 1, ${call})
  on conflict (id) do update set round = counting.round + 1`;

/** Moves the cursor to `call`. It changes no row when the round is over already. */
export const finishRound = (round: number, call: number): RawBuilder<unknown> =>
  sql`${nextRound(call)}, call = excluded.call where counting.round = ${round}`;

/** Makes every batch that has been read, but not written, start again. */
export async function spoilRound(db: Db): Promise<void> {
  await nextRound(0).execute(db);
}
