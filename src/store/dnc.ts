import { SIMULATED_CARRIERS } from './carriers.js';
import { sameNumbers } from './same-number.js';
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

/** Which of these numbers a carrier may not call. An entry holds for every spelling of its number. */
export async function listedInDnc(db: Db, phones: readonly string[], carrier: string): Promise<Set<string>> {
  if (!phones.length) return new Set();
  const rows = await db
    .selectFrom('dnc')
    .select('phone')
    .where('phone', 'in', phones.flatMap(sameNumbers))
    .where('carrier', 'in', [REAL, carrier])
    .execute();
  const listed = new Set(rows.flatMap(({ phone }) => sameNumbers(phone)));
  return new Set(phones.filter((phone) => listed.has(phone)));
}

/** Takes a number off the list: all its entries, or only its simulated or real ones. False when it had none. */
export async function removeFromDnc(db: Db, phone: string, simulated?: boolean): Promise<boolean> {
  let entries = db.deleteFrom('dnc').where('phone', 'in', sameNumbers(phone));
  if (simulated !== undefined)
    entries = entries.where('carrier', simulated ? 'in' : 'not in', SIMULATED_CARRIERS);
  return (await entries.executeTakeFirstOrThrow()).numDeletedRows > 0;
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
