// Gives contacts their result when no call will: their time has passed, or their campaign was cancelled.

import type { Db } from '../../store/tables.js';
import { NO_TIME_LEFT, PAST_DUE } from '../rules/timing.js';
import { type AttemptLog, type Contact, NOT_PLACED, WAITING } from './attempt-log.js';

const BATCH = 200;
export const CANCELLED = 'The campaign was cancelled.';

/** Ends waiting contacts for whom no time is left. One who has been rung keeps the result of the last attempt. */
export async function expire(log: AttemptLog, contacts: readonly Contact[]): Promise<void> {
  const rung = contacts.filter(({ attempts }) => attempts > 0);
  const attempts = rung.length
    ? await log.db
        .selectFrom('attempts')
        .select(['contact', 'outcome', 'reason'])
        .where(
          'to',
          'in',
          rung.map(({ phone }) => phone),
        )
        .where(
          'contact',
          'in',
          rung.map(({ key }) => key),
        )
        .where('status', '!=', NOT_PLACED)
        .where('outcome', 'is not', null)
        .orderBy('key', 'desc')
        .execute()
    : [];
  for (const contact of contacts) {
    const last = attempts.find((attempt) => attempt.contact === contact.key);
    const why = (contact.expires_at ?? 0) <= log.now ? PAST_DUE : NO_TIME_LEFT;
    const reason = last?.reason ? `${last.reason} ${why}` : why;
    log.recordDecision(why, contact.row);
    log.updateContact(contact, { status: 'done', outcome: last?.outcome ?? 'expired', reason });
  }
  await log.completeIfDone();
}

/** Ends those of these contacts that are still waiting. */
export async function expireWaiting(log: AttemptLog, keys: readonly number[]): Promise<void> {
  const contacts = await log.db.selectFrom('contacts').selectAll().where('key', 'in', keys).execute();
  await expire(
    log,
    contacts.filter(({ status }) => status === 'waiting'),
  );
}

/** Some of the contacts whose time has passed, by campaign. Calling hours or a pause may keep the dialer from them. */
export async function overdueContacts(db: Db): Promise<Map<string, number[]>> {
  const overdue = await db
    .selectFrom('contacts')
    .select(['key', 'campaign'])
    .where('status', '=', WAITING)
    .where('expires_at', '<=', Date.now())
    // As a join, PostgreSQL starts from the campaign and reads its whole list until it has statistics on it.
    .where(
      ({ selectFrom }) =>
        selectFrom('campaigns').select('campaigns.status').whereRef('id', '=', 'contacts.campaign'),
      'in',
      ['running', 'paused'],
    )
    .orderBy('expires_at')
    .limit(BATCH)
    .execute();
  const keys = new Map<string, number[]>();
  for (const { key, campaign } of overdue) keys.set(campaign, [...(keys.get(campaign) ?? []), key]);
  return keys;
}

/** Ends some of a cancelled campaign's waiting contacts. It returns false once there are none. */
export async function cancelSome(log: AttemptLog): Promise<boolean> {
  const { db, campaign } = log;
  const regions = db.selectFrom('regions').select('key').where('campaign', '=', campaign.id);
  const waiting = db.selectFrom('contacts').selectAll().where('status', '=', WAITING);
  const contacts = await waiting.where('region', 'in', regions).limit(BATCH).execute();
  for (const contact of contacts)
    log.updateContact(contact, { status: 'done', outcome: 'cancelled', reason: CANCELLED });
  // A call that is withdrawn puts its contact back among the waiting.
  if (!contacts.length && !(await log.count('calling'))) log.update({ cancelling: 0 });
  return contacts.length > 0;
}
