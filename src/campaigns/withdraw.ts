// Takes contacts out of a campaign, as when an appointment is cancelled.

import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { UserError } from '../contracts/user-error.js';
import { columnName } from '../language/column-name.js';
import { didYouMean } from '../language/suggest.js';
import type { CampaignRow } from '../store/campaign-tables.js';
import { sameNumbers } from '../store/same-number.js';
import type { AttemptLog } from './dialer/attempt-log.js';
import type { Dialer } from './dialer/dialer.js';
import { WITHDRAWN } from './dialer/settle.js';
import { Conflict } from './status.js';

/** Which contacts are meant. Each part that is given must fit. */
export interface Selection {
  readonly row?: number;
  /** In E.164. */
  readonly phones?: readonly string[];
  /** Values by column. Their case does not matter. */
  readonly where?: Readonly<Record<string, string>>;
}

export interface Withdrawal {
  /** The rows that will now not be called. */
  readonly withdrawn: number[];
  /** The rows that fit, but have their result already. */
  readonly settled: number[];
}

const PAGE = 500;

function matcher({ fields }: CampaignRow, where: Selection['where'] = {}): (stored: string) => boolean {
  const columns: string[] = JSON.parse(fields);
  const wanted = Object.entries(where).map(
    ([name, value]) => [columnName(name), value.trim().toLowerCase()] as const,
  );
  const [stranger] = wanted.find(([name]) => !columns.includes(name)) ?? [];
  if (stranger !== undefined)
    throw new UserError(
      `The campaign has no column "${stranger}". ${didYouMean(stranger, columns, `It has ${columns.join(', ')}.`)}`,
    );
  return (stored) => {
    const values = wanted.length ? JSON.parse(stored) : {};
    return wanted.every(([name, value]) => values[name]?.toLowerCase() === value);
  };
}

async function withdrawKeys(log: AttemptLog, keys: readonly number[], reason: string): Promise<Withdrawal> {
  const result: Withdrawal = { withdrawn: [], settled: [] };
  for (const contact of await log.db
    .selectFrom('contacts')
    .selectAll()
    .where('key', 'in', keys)
    .orderBy('row')
    .execute()) {
    const open = contact.status === 'waiting' || contact.status === 'calling';
    result[open ? 'withdrawn' : 'settled'].push(contact.row);
    if (open && contact.withdrawn_at === null) log.recordDecision(reason, contact.row);
    // The mark alone stops a call that is ringing, a retry, and a text that waits for the morning.
    const ending = contact.status === 'waiting' && {
      status: 'done' as const,
      outcome: WITHDRAWN.outcome,
      reason,
    };
    log.updateContact(contact, { ...ending, withdrawn_at: contact.withdrawn_at ?? log.now });
  }
  await log.completeIfDone();
  return result;
}

export async function withdraw(
  dialer: Dialer,
  campaign: CampaignRow,
  { row, phones, where }: Selection,
  reason = WITHDRAWN.reason,
): Promise<Withdrawal> {
  if (campaign.status === 'loading')
    throw new Conflict(`The campaign ${campaign.id} is still loading its list. Wait, or cancel it.`);
  const fits = matcher(campaign, where);
  let contacts = dialer.parts.store.bulk
    .selectFrom('contacts')
    .select(['key', 'row', 'fields'])
    .where('campaign', '=', campaign.id);
  if (row !== undefined) contacts = contacts.where('row', '=', row);
  if (phones) contacts = contacts.where('phone', 'in', phones.flatMap(sameNumbers));
  const keys: number[] = [];
  // With no row or number the whole list is searched, a page at a time.
  for (let after = 0, more = true; more; await yieldToEventLoop()) {
    const whole = row === undefined && !phones;
    const page = await (whole
      ? contacts.where('row', '>', after).orderBy('row').limit(PAGE)
      : contacts
    ).execute();
    for (const { key, fields } of page) if (fits(fields)) keys.push(key);
    after = page.at(-1)?.row ?? 0;
    more = whole && page.length === PAGE;
  }
  const total: Withdrawal = { withdrawn: [], settled: [] };
  for (let at = 0; at < keys.length; at += PAGE) {
    const some = await dialer.transact(campaign.id, (log) =>
      withdrawKeys(log, keys.slice(at, at + PAGE), reason),
    );
    total.withdrawn.push(...some.withdrawn);
    total.settled.push(...some.settled);
  }
  return total;
}
