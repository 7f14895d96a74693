// Shares out among the processes the attempts that the carrier must be asked about.

import type { Store } from '../../store/store.js';
import type { Attempt } from './attempt-log.js';

/** A process has this long to ask the carrier about an attempt. After that, any process may take the check. */
const LEASE_MS = 15_000;
/** When the check of a simulated call is this overdue, the process that held the call has died. */
const ORPHANED_AFTER_MS = 20_000;

/** Rows that another process has locked are left to it, so that nothing here waits or deadlocks. */
function openAttempts({ db, dialect }: Store) {
  const open = db.selectFrom('attempts').select('key').where('ended_at', 'is', null);
  return dialect === 'postgres' ? open.forUpdate().skipLocked() : open;
}

/** A server does this when it starts, because callbacks that arrived while none was listening are lost. */
export async function checkAllSoon(store: Store): Promise<void> {
  const real = openAttempts(store).where('held_by', 'is', null);
  await store.db.updateTable('attempts').set({ check_at: 0 }).where('key', 'in', real).execute();
}

/** Takes some checks that are due for one dialer, so that the carrier is not asked by every process. */
export async function takeDueChecks(store: Store, dialer: string, most: number): Promise<Attempt[]> {
  const now = Date.now();
  const due = openAttempts(store)
    .where('check_at', '<=', now)
    .where((row) =>
      row.or([
        row('held_by', 'is', null),
        row('held_by', '=', dialer),
        row('check_at', '<=', now - ORPHANED_AFTER_MS),
      ]),
    );
  const keys = (await due.orderBy('check_at').limit(most).execute()).map(({ key }) => key);
  if (!keys.length) return [];
  return store.db
    .updateTable('attempts')
    .set((row) => ({
      check_at: now + LEASE_MS,
      held_by: row.case().when('held_by', 'is not', null).then(dialer).end(),
    }))
    .where('key', 'in', due.where('key', 'in', keys))
    .returningAll()
    .execute();
}
