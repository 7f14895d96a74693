import { forgetInReports } from '../reports/forget.js';
import type { Db } from '../store/tables.js';

/** Deletes a few calls with all that was said in them, in one transaction. Gives how many were still there. */
export function deleteCalls(db: Db, keys: readonly number[]): Promise<number> {
  return db.transaction().execute(async (transaction) => {
    // The call goes first, so that no turn can be added to it meanwhile.
    const deleted = await transaction.deleteFrom('calls').where('key', 'in', keys).returning('id').execute();
    const ids = deleted.map(({ id }) => id);
    for (const table of ids.length
      ? (['assets', 'follow_ups', 'deliveries', 'recordings', 'starts'] as const)
      : [])
      await transaction.deleteFrom(table).where('call', 'in', ids).execute();
    await transaction.deleteFrom('turns').where('call', 'in', keys).execute();
    await forgetInReports(transaction, keys);
    return ids.length;
  });
}
