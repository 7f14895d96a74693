import { AttemptLog } from '../campaigns/dialer/attempt-log.js';
import type { Store } from '../store/store.js';
import type { Db } from '../store/tables.js';
import { rest, spansOf, within } from './batches.js';
import { deleteCalls } from './delete-calls.js';
import { trimStandingCampaigns } from './standing-campaigns.js';
import { removeVersions } from './unused-versions.js';

const DAY = 86_400_000;
const CALLS_AT_ONCE = 50;
const ROWS_AT_ONCE = 500;

export type Removed = Record<'campaigns' | 'calls' | 'versions', number>;

/**
 * Removes what finished more than `days` ago. That is at least one, so the attempts that the 24-hour cap counts
 * are too young. Every step is a small delete that may be repeated, by this process or another.
 */
export async function removeExpired(store: Store, days: number, signal: AbortSignal): Promise<Removed> {
  const cutoff = Date.now() - days * DAY;
  await removeFollowUps(store.db, cutoff, signal);
  await removeDeliveries(store.db, cutoff, signal);
  await trimStandingCampaigns(store, cutoff, signal);
  return {
    campaigns: await emptyCampaigns(store, cutoff, signal),
    calls: await removeCalls(store.db, cutoff, signal),
    versions: await removeVersions(store.db, cutoff, signal),
  };
}

/** Those of a call go with it. These are of contacts who never had one. */
async function removeFollowUps(db: Db, cutoff: number, signal: AbortSignal): Promise<void> {
  for await (const span of spansOf(db, 'follow_ups', { size: ROWS_AT_ONCE, signal })) {
    const over = db.deleteFrom('follow_ups').where(within(span)).where('due_at', 'is', null);
    await over
      .where('updated_at', '<', cutoff)
      .where(({ not, exists, selectFrom }) =>
        not(exists(selectFrom('calls').select('calls.key').whereRef('calls.id', '=', 'follow_ups.call'))),
      )
      .execute();
  }
}

/** A text to a contact who never answered has no call to go with. */
async function removeDeliveries(db: Db, cutoff: number, signal: AbortSignal): Promise<void> {
  for await (const span of spansOf(db, 'deliveries', { size: ROWS_AT_ONCE, signal })) {
    const old = db.deleteFrom('deliveries').where(within(span)).where('at', '<', cutoff);
    if (!(await old.executeTakeFirstOrThrow()).numDeletedRows) return;
  }
}

/** A campaign keeps its own row and its counts, which are about nobody. */
async function emptyCampaigns(store: Store, cutoff: number, signal: AbortSignal): Promise<number> {
  const { db } = store;
  const expired = await db
    .selectFrom('campaigns')
    .select('id')
    .where('status', 'in', ['completed', 'cancelled'])
    .where('ended_at', '<', cutoff)
    .where(({ exists, selectFrom }) =>
      exists(selectFrom('contacts').select('key').whereRef('campaign', '=', 'campaigns.id')),
    )
    .where('id', 'not in', db.selectFrom('attempts').select('campaign').where('ended_at', 'is', null))
    .orderBy('created_at')
    .execute();
  for (let at = 0; at < expired.length; at += ROWS_AT_ONCE) {
    const ids = expired.slice(at, at + ROWS_AT_ONCE).map(({ id }) => id);
    await removeAttempts(db, ids, cutoff, signal);
    // Contacts go last: while any is left, a pass that was cut short is taken up again.
    for (const id of ids) {
      for (const table of ['decisions', 'regions', 'contacts'] as const)
        while (await removeSome(store, table, id)) await rest(signal);
      await rest(signal);
    }
  }
  return expired.length;
}

async function removeAttempts(
  db: Db,
  campaigns: string[],
  cutoff: number,
  signal: AbortSignal,
): Promise<void> {
  for await (const span of spansOf(db, 'attempts', { size: ROWS_AT_ONCE, signal })) {
    const attempts = await db
      .selectFrom('attempts')
      .select(['key', 'campaign'])
      .where(within(span))
      .where('started_at', '<', cutoff)
      .execute();
    if (!attempts.length) return;
    const keys = attempts.filter(({ campaign }) => campaigns.includes(campaign)).map(({ key }) => key);
    if (!keys.length) continue;
    await db.deleteFrom('attempts').where('key', 'in', keys).where('ended_at', 'is not', null).execute();
    await rest(signal);
  }
}

function removeSome(store: Store, table: 'decisions' | 'regions' | 'contacts', id: string): Promise<boolean> {
  return AttemptLog.open(store, id, async ({ db, campaign }) => {
    // A call that was given up on can turn up, and open its campaign again.
    if (campaign.ended_at === null) return false;
    const some = db.selectFrom(table).select('key').where('campaign', '=', id).limit(ROWS_AT_ONCE);
    return (await db.deleteFrom(table).where('key', 'in', some).executeTakeFirstOrThrow()).numDeletedRows > 0;
  });
}

/** A campaign's calls hold its answers, so they stay as long as its attempts do. */
async function removeCalls(db: Db, cutoff: number, signal: AbortSignal): Promise<number> {
  let removed = 0;
  for await (const span of spansOf(db, 'calls', { size: CALLS_AT_ONCE, signal })) {
    const old = db.selectFrom('calls').select('key').where(within(span)).where('started_at', '<', cutoff);
    if (!(await old.limit(1).executeTakeFirst())) break;
    const expired = await old
      .where('status', '!=', 'in-progress')
      .where('ended_at', '<', cutoff)
      .where(({ not, exists, selectFrom }) =>
        not(
          exists(
            selectFrom('attempts')
              .select('attempts.key')
              .whereRef('attempts.to', '=', 'calls.to')
              .whereRef('attempts.call', '=', 'calls.id'),
          ),
        ),
      )
      .execute();
    if (!expired.length) continue;
    removed += await deleteCalls(
      db,
      expired.map(({ key }) => key),
    );
    await rest(signal);
  }
  return removed;
}
