import type { Db, DncRow } from './tables.js';

/** What the real list is stored under. Its entries stop every carrier's calls; a trial's opt-out stops only simulated ones. */
export const REAL = 'twilio';

/** Why such a number is not called. */
export const LISTED = 'The number is on the do-not-call list.';

/** Durable once it resolves. A number that is listed already keeps its first reason and date. */
export async function addToDnc(db: Db, entries: readonly Omit<DncRow, 'added_at'>[]): Promise<number> {
  if (!entries.length) return 0;
  const added_at = Date.now();
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('dnc')
    .values(entries.map((entry) => ({ ...entry, added_at })))
    .onConflict((conflict) => conflict.columns(['phone', 'carrier']).doNothing())
    .executeTakeFirstOrThrow();
  return Number(numInsertedOrUpdatedRows);
}

/** Which of these numbers a carrier may not call. */
export async function listedInDnc(db: Db, phones: readonly string[], carrier: string): Promise<Set<string>> {
  if (!phones.length) return new Set();
  const rows = await db
    .selectFrom('dnc')
    .select('phone')
    .where('phone', 'in', phones)
    .where('carrier', 'in', [REAL, carrier])
    .execute();
  return new Set(rows.map(({ phone }) => phone));
}

/** Takes a number off every carrier's list. False when it was on none. */
export async function removeFromDnc(db: Db, phone: string): Promise<boolean> {
  const { numDeletedRows } = await db.deleteFrom('dnc').where('phone', '=', phone).executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}

/** The whole list, in the order of its numbers. */
export async function* pagesOfDnc(db: Db): AsyncGenerator<DncRow[]> {
  for (let after = { phone: '', carrier: '' }; ; ) {
    const { phone, carrier } = after;
    const page = await db
      .selectFrom('dnc')
      .selectAll()
      .where((row) => row(row.refTuple('phone', 'carrier'), '>', row.tuple(phone, carrier)))
      .orderBy('phone')
      .orderBy('carrier')
      .limit(1000)
      .execute();
    const last = page.at(-1);
    if (!last) return;
    after = last;
    yield page;
  }
}
