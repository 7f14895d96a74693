import type { Kysely } from 'kysely';
import type { CountingRow } from '../store/report-tables.js';
import type { Tables } from '../store/tables.js';

const START = { id: 1, round: 0, call: 0 };

export async function currentRound(db: Kysely<Tables>): Promise<CountingRow> {
  return (await db.selectFrom('counting').selectAll().executeTakeFirst()) ?? START;
}

/** Ends the current round and gives its number. Within a transaction, it also makes every other wait. */
export async function nextRound(db: Kysely<Tables>): Promise<number> {
  const { round } = await db
    .insertInto('counting')
    .values({ ...START, round: 1 })
    .onConflict((conflict) =>
      conflict.column('id').doUpdateSet((row) => ({ round: row('counting.round', '+', 1) })),
    )
    .returning('round')
    .executeTakeFirstOrThrow();
  return round - 1;
}
