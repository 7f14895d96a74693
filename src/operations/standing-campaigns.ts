import { AttemptLog } from '../campaigns/dialer/attempt-log.js';
import type { Store } from '../store/store.js';
import { rest, spansOf, within } from './batches.js';

const ROWS_AT_ONCE = 500;

/**
 * A campaign that is added to each night never ends, so its contacts are removed one by one. Each stays until both
 * its result and its `due` are old, because until then a list may bring the same row again.
 */
export async function trimStandingCampaigns(
  store: Store,
  cutoff: number,
  signal: AbortSignal,
): Promise<void> {
  const standing = store.db.selectFrom('campaigns').select('id').where('standing', '=', 1);
  if (!(await standing.limit(1).executeTakeFirst())) return;
  for await (const span of spansOf(store.db, 'contacts', { size: ROWS_AT_ONCE, signal })) {
    const old = await store.db
      .selectFrom('contacts')
      .select(['key', 'campaign'])
      .where(within(span))
      .where('campaign', 'in', standing)
      .where('ended_at', '<', cutoff)
      .where((contact) => contact('expires_at', 'is', null).or('expires_at', '<', cutoff))
      .execute();
    for (const id of new Set(old.map(({ campaign }) => campaign))) {
      const keys = old.flatMap(({ key, campaign }) => (campaign === id ? key : []));
      await AttemptLog.open(store, id, async ({ db }) => {
        // A late callback may have opened a contact again.
        const ended = db.deleteFrom('contacts').where('key', 'in', keys).where('ended_at', '<', cutoff);
        const gone = await ended.returning(['key', 'row', 'phone']).execute();
        if (!gone.length) return;
        const attempts = db.deleteFrom('attempts').where(
          'to',
          'in',
          gone.map(({ phone }) => phone),
        );
        await attempts
          .where(
            'contact',
            'in',
            gone.map(({ key }) => key),
          )
          .execute();
        await db
          .deleteFrom('decisions')
          .where('campaign', '=', id)
          .where(
            'row',
            'in',
            gone.map(({ row }) => row),
          )
          .execute();
      });
      await rest(signal);
    }
  }
}
