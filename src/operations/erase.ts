import { AttemptLog } from '../campaigns/dialer/attempt-log.js';
import { UserError } from '../contracts/user-error.js';
import { listedInDnc, REAL } from '../store/dnc.js';
import type { Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import { rest, spansOf, within } from './batches.js';
import { deleteCalls } from './delete-calls.js';
import { Mentions } from './mentions.js';
import { purgeFiles } from './purge.js';

const CALLS_AT_ONCE = 50;

export interface Erased {
  /** Calls and conversations by text with the number. */
  readonly calls: number;
  readonly contacts: number;
  /** Other people's records that named it. */
  readonly mentions: number;
  /** Other people's calls that may still name it. */
  readonly skipped: number;
  /** Whether the database's files are known to hold no old copy of what was deleted. */
  readonly purged: boolean;
  readonly doNotCall: boolean;
}

interface EraseParts {
  readonly store: Store;
  readonly seal: Seal;
  readonly settings: { readonly TWILIO_FROM_NUMBER?: string };
}

/** Erases all that is stored about a number in E.164, but for its do-not-call entry. It may be repeated. */
export async function erase({ store, seal, settings }: EraseParts, phone: string): Promise<Erased> {
  if (phone === settings.TWILIO_FROM_NUMBER)
    throw new UserError(`${phone} is your own TWILIO_FROM_NUMBER. Give the number of the person to erase.`);
  // Contacts go first, so that no call to the number begins while the rest is being erased.
  const contacts = await eraseContacts(store, phone);
  const calls = await eraseCalls(store, phone);
  // Those of a contact who never answered have no call.
  for await (const span of spansOf(store.bulk, 'follow_ups'))
    await store.bulk.deleteFrom('follow_ups').where(within(span)).where('phone', '=', phone).execute();
  const mentions = new Mentions(store, seal, phone);
  await mentions.erase();
  return {
    calls,
    contacts,
    mentions: mentions.changed,
    skipped: mentions.skipped,
    purged: await purgeFiles(store),
    doNotCall: (await listedInDnc(store.db, [phone], REAL)).size > 0,
  };
}

async function eraseContacts(store: Store, phone: string): Promise<number> {
  let erased = 0;
  for await (const span of spansOf(store.bulk, 'contacts')) {
    const contacts = store.bulk.selectFrom('contacts').select(['key', 'campaign']).where(within(span));
    for (const { key, campaign } of await contacts.where('phone', '=', phone).execute()) {
      await AttemptLog.open(store, campaign, (log) => eraseContact(log, key, phone));
      erased++;
      await rest();
    }
  }
  return erased;
}

/** The row stays, empty, so that its campaign's counts still add up. */
async function eraseContact(log: AttemptLog, key: number, phone: string): Promise<void> {
  const { db } = log;
  const contact = await db.selectFrom('contacts').selectAll().where('key', '=', key).executeTakeFirst();
  if (!contact) return;
  const { campaign, row, status, outcome } = contact;
  await db.deleteFrom('attempts').where('to', '=', phone).where('contact', '=', key).execute();
  await db.deleteFrom('decisions').where('campaign', '=', campaign).where('row', '=', row).execute();
  await db.updateTable('contacts').set({ phone: null, fields: '{}' }).where('key', '=', key).execute();
  log.updateContact(contact, {
    ...(status === 'waiting' || status === 'calling'
      ? { status: 'done', outcome: 'erased' }
      : { status, outcome }),
    call: null,
    reason: 'The contact was erased.',
  });
  await log.completeIfDone();
}

async function eraseCalls({ db, bulk }: Store, phone: string): Promise<number> {
  let erased = 0;
  for await (const span of spansOf(bulk, 'calls')) {
    const theirs = await bulk
      .selectFrom('calls')
      .select(['key', 'id'])
      .where(within(span))
      .where((call) =>
        call.or([
          call.and({ direction: 'inbound', from: phone }),
          call.and({ direction: 'outbound', to: phone }),
        ]),
      )
      .execute();
    for (let at = 0; at < theirs.length; at += CALLS_AT_ONCE) {
      const calls = theirs.slice(at, at + CALLS_AT_ONCE);
      const ids = calls.map(({ id }) => id);
      const threads = db.selectFrom('texts').select('thread').where('call', 'in', ids);
      await db.deleteFrom('texts').where('thread', 'in', threads).execute();
      await db.deleteFrom('expiries').where('call', 'in', ids).execute();
      erased += await deleteCalls(
        db,
        calls.map(({ key }) => key),
      );
      await rest();
    }
  }
  return erased;
}
