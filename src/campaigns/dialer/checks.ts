// Shares out among the processes the attempts that the carrier must be asked about.

import type { Store } from '../../store/store.js';
import type { Attempt } from './ledger.js';

/** Time for one request to the carrier. A check that has not moved its attempt on by then is anyone's again. */
const LEASE = 15_000;
/** A simulated call whose check is this overdue has gone with its process. */
const ORPHANED_AFTER = 20_000;

/** Rows that another process has locked are left to it, so that nothing here waits or deadlocks. */
function openAttempts({ db, dialect }: Store) {
  const open = db.selectFrom('attempts').select('key').where('ended_at', 'is', null);
  return dialect === 'postgres' ? open.forUpdate().skipLocked() : open;
}

/** For a server that starts: callbacks that came while none listened are lost. */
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
        row('check_at', '<=', now - ORPHANED_AFTER),
      ]),
    );
  const keys = (await due.orderBy('check_at').limit(most).execute()).map(({ key }) => key);
  if (!keys.length) return [];
  return store.db
    .updateTable('attempts')
    .set((row) => ({
      check_at: now + LEASE,
      held_by: row.case().when('held_by', 'is not', null).then(dialer).end(),
    }))
    .where('key', 'in', due.where('key', 'in', keys))
    .returningAll()
    .execute();
}
