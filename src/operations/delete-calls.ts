import type { Db } from './batches.js';

export interface Doomed {
  readonly key: number;
  readonly id: string;
}

/** Deletes a few calls with all that belongs to them, in one transaction. Gives how many were still there. */
export function deleteCalls(db: Db, calls: readonly Doomed[]): Promise<number> {
  const keys = calls.map(({ key }) => key);
  return db.transaction().execute(async (transaction) => {
    // The call goes first, so that no turn can be added to it meanwhile.
    const { numDeletedRows } = await transaction
      .deleteFrom('calls')
      .where('key', 'in', keys)
      .executeTakeFirstOrThrow();
    await transaction.deleteFrom('turns').where('call', 'in', keys).execute();
    return Number(numDeletedRows);
  });
}
