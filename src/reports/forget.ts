import type { Db } from '../store/tables.js';
import { spoilRound } from './rounds.js';

const LOT = 1000;

/**
 * Removes what the callers of these calls said from the reports. The counts name nobody, and stay. It needs
 * only the keys: call it in the transaction that deletes the calls, or after it.
 */
export async function forgetInReports(db: Db, callKeys: readonly number[]): Promise<void> {
  if (!callKeys.length) return;
  // A batch that has read these calls already must not write their words back.
  await spoilRound(db);
  for (let at = 0; at < callKeys.length; at += LOT) {
    const keys = callKeys.slice(at, at + LOT);
    await db.deleteFrom('unmatched').where('call', 'in', keys).execute();
    await db
      .deleteFrom('watched')
      .where('call', 'in', keys)
      .where('call', 'not in', db.selectFrom('calls').select('key').where('key', 'in', keys))
      .execute();
  }
}
