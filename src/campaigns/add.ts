// Adds rows to a campaign that has begun. Adding a list again changes nothing, so one that failed can be sent again.

import type { Definition } from '../contracts/definition.js';
import type { CampaignRow } from '../store/campaign-tables.js';
import { sameNumbers } from '../store/same-number.js';
import type { Db } from '../store/tables.js';
import { needsOf } from './contacts/needs.js';
import type { AttemptLog } from './dialer/attempt-log.js';
import type { Dialer } from './dialer/dialer.js';
import { append, endExpired, slicesOf } from './dialer/load.js';
import { type Accepted, type Batch, callKey, type Refused } from './plan.js';
import { Conflict } from './status.js';

export interface Added {
  /** The new rows that will be called. */
  added: number;
  /** The rows that the campaign had already. */
  known: number;
  /** The new rows that will not be called. */
  refused: number;
  /** The first of those, with their rows in the list that was added. */
  readonly refusals: Refused[];
}

const SHOWN = 1000;

export function requireOpen({ id, status }: CampaignRow): void {
  if (status === 'loading')
    throw new Conflict(`The campaign ${id} is still loading its list. Wait, and add this again.`);
  if (status === 'cancelled')
    throw new Conflict(`The campaign ${id} is cancelled, so nothing can be added. Start a new one.`);
}

/** Makes a function that leaves out of a batch the rows that a campaign has already. */
export function newRowFinder(
  campaign: string,
  definition: Definition,
): (db: Db, batch: Batch) => Promise<Batch> {
  const read = [...needsOf(definition).keys()].filter((name) => name !== 'phone');
  // A row with no number is the same only if all its cells are.
  const keyOf = (phone: string | null | undefined, fields: Record<string, string>): string =>
    phone ? callKey(phone, fields, read) : callKey('', fields, Object.keys(fields).sort());

  return async (db, { accepted, refused }) => {
    const phones = [...accepted, ...refused].flatMap(({ phone }) => (phone ? sameNumbers(phone) : []));
    const contacts = db
      .selectFrom('contacts')
      .select(['phone', 'fields', 'status'])
      .where('campaign', '=', campaign);
    const stored = [
      ...(phones.length ? await contacts.where('phone', 'in', phones).execute() : []),
      ...(refused.some(({ phone }) => !phone) ? await contacts.where('phone', 'is', null).execute() : []),
    ];
    const keys = stored.map(({ phone, fields }) => keyOf(phone, JSON.parse(fields)));
    const any = new Set(keys);
    // A row that was refused may come again with its fault mended.
    const usable = new Set(keys.filter((_, at) => stored[at]?.status !== 'refused'));
    return {
      accepted: accepted.filter(({ phone, fields }) => !usable.has(keyOf(phone, fields))),
      refused: refused.filter(({ phone, fields }) => !any.has(keyOf(phone, fields))),
    };
  };
}

/** Numbers new rows on from the campaign's last, so that a row still names one contact. */
export async function renumbered({ db, campaign }: AttemptLog, batch: Batch, list: string): Promise<Batch> {
  const rows = db.selectFrom('contacts').select('row').where('campaign', '=', campaign.id);
  const last = (await rows.orderBy('row', 'desc').limit(1).executeTakeFirst())?.row ?? 1;
  const inOrder = [...batch.accepted, ...batch.refused].map(({ row }) => row).sort((a, b) => a - b);
  const move = <Row extends Accepted | Refused>(row: Row): Row => ({
    ...row,
    row: last + 1 + inOrder.indexOf(row.row),
  });
  // Reasons and notes name other rows as the list numbers them.
  const placed = (text: string, row: number): string => `${list}, row ${row}: ${text}`;
  return {
    accepted: batch.accepted.map((row) => ({ ...move(row), note: row.note && placed(row.note, row.row) })),
    refused: batch.refused.map((row) => ({ ...move(row), reason: placed(row.reason, row.row) })),
  };
}

/** Marks a campaign as standing. One that was completed takes up again, if it has contacts to call. */
export async function takeUp(log: AttemptLog): Promise<void> {
  log.update({ standing: 1 });
  if (log.campaign.status === 'completed' && (await log.count('waiting')))
    log.update({ status: 'running', ended_at: null });
}

export async function addContacts(
  dialer: Dialer,
  id: string,
  { definition, list }: { definition: Definition; list: string },
  batches: AsyncIterable<Batch>,
): Promise<Added> {
  const rules = await dialer.parts.rules();
  const newRows = newRowFinder(id, definition);
  const total: Added = { added: 0, known: 0, refused: 0, refusals: [] };
  for await (const slice of slicesOf(batches)) {
    // The rows are compared under the campaign's lock, so two requests with the same list add it once.
    const { fresh, expired } = await dialer.transact(id, async (log) => {
      requireOpen(log.campaign);
      const fresh = await newRows(log.db, slice);
      const expired = await append(log, rules, await renumbered(log, fresh, list));
      await takeUp(log);
      return { fresh, expired };
    });
    await endExpired(dialer, id, expired);
    const { accepted, refused } = fresh;
    total.added += accepted.length;
    total.refused += refused.length;
    total.known += slice.accepted.length + slice.refused.length - accepted.length - refused.length;
    total.refusals.push(...refused.slice(0, SHOWN - total.refusals.length));
  }
  dialer.parts.scheduler.wake(id);
  return total;
}
