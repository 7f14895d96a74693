import { sql } from 'kysely';
import { UserError } from '../contracts/user-error.js';
import type { CampaignRow, DecisionRow } from '../store/campaign-tables.js';
import { isSimulated } from '../store/carriers.js';
import type { Db } from '../store/tables.js';
import { NO_SEAT } from './dialer/capacity.js';

/** No campaign has this id. */
export class NoSuchCampaign extends UserError {}

/** The request is sound, but contradicts what has happened already. */
export class Conflict extends UserError {}

export interface CampaignStatus {
  readonly id: string;
  readonly flow: string;
  readonly list: string | null;
  readonly simulated: boolean;
  readonly status: CampaignRow['status'];
  /** Why it is paused, backing off or waiting. */
  readonly reason: string | null;
  /** Set while no call can be placed before this time. */
  readonly nextCallAt: string | null;
  readonly purpose: string;
  readonly consent: string | null;
  readonly options: {
    rate: number;
    concurrency: number;
    attempts: number;
    retryAfter: string;
    startAt: string;
  };
  /** `total` is the sum of the others. */
  readonly contacts: Record<'total' | 'waiting' | 'calling' | 'done' | 'refused', number>;
  /** The results of the contacts who are done. */
  readonly outcomes: Record<string, number>;
  /** For a script with `finally`, the number of contacts for whom a step of it failed. */
  readonly finallyFailed?: number;
  readonly createdAt: string;
  readonly endedAt: string | null;
}

const iso = (time: number): string => new Date(time).toISOString();

export async function findCampaign(db: Db, id: string): Promise<CampaignRow> {
  const campaign = await db.selectFrom('campaigns').selectAll().where('id', '=', id).executeTakeFirst();
  if (campaign) return campaign;
  throw new NoSuchCampaign(
    `There is no campaign "${id}". "wordscript campaign list" shows those that there are.`,
  );
}

/** When and why a running campaign has nobody to call just now. */
async function waitOf(
  db: Db,
  { id, status, start_at, paced_at, faults }: CampaignRow,
): Promise<{ at: number; reason: string | null } | undefined> {
  if (status !== 'running') return undefined;
  const regions = db.selectFrom('regions').select(['due_at', 'reason']).where('campaign', '=', id);
  const soonest = await regions.where('due_at', 'is not', null).orderBy('due_at').limit(1).executeTakeFirst();
  if (!soonest) return undefined;
  const now = Date.now();
  const due = soonest.due_at ?? 0;
  if (due > now && due >= start_at) return { at: due, reason: soonest.reason };
  if (start_at > now) return { at: start_at, reason: 'Its start time has not come.' };
  return faults && paced_at > now ? { at: paced_at, reason: null } : undefined;
}

/** The texts that the carrier could not deliver. The condition is spelled as in its index. */
export const undeliveredTexts = (db: Db) =>
  db.selectFrom('deliveries').where(sql<boolean>`deliveries.status in ('undelivered', 'failed')`);

async function failedFollowUps(db: Db, campaign: string): Promise<number> {
  const own = db.selectFrom('follow_ups').select('id').where('id', 'like', `${campaign}-%`);
  const failed = own
    .where('status', '=', sql.lit('failed' as const))
    .union(own.where('call', 'in', undeliveredTexts(db).select('call')));
  const counted = db.selectFrom(failed.as('failed')).select(({ fn }) => fn.countAll<number>().as('count'));
  return (await counted.executeTakeFirstOrThrow()).count;
}

export async function statusOf(db: Db, campaign: CampaignRow): Promise<CampaignStatus> {
  const { id, flow, list, status, purpose, consent, rate, concurrency, attempts } = campaign;
  const tallies = await db
    .selectFrom('tallies')
    .selectAll()
    .where('campaign', '=', id)
    .where('count', '>', 0)
    .execute();
  const contacts = { total: 0, waiting: 0, calling: 0, done: 0, refused: 0 };
  const outcomes = new Map<string, number>();
  for (const tally of tallies) {
    // The contacts of a cancelled campaign are rewritten later, so that cancelling a million is as quick as one.
    const dropped = tally.status === 'waiting' && status === 'cancelled';
    const outcome = dropped ? 'cancelled' : tally.outcome;
    contacts.total += tally.count;
    contacts[dropped ? 'done' : tally.status] += tally.count;
    if (dropped || tally.status === 'done') outcomes.set(outcome, (outcomes.get(outcome) ?? 0) + tally.count);
  }
  const wait = await waitOf(db, campaign);
  return {
    id,
    flow,
    list,
    simulated: isSimulated(campaign.carrier),
    status,
    reason:
      (campaign.reason === NO_SEAT && (wait || !contacts.waiting) ? null : campaign.reason) ??
      wait?.reason ??
      null,
    nextCallAt: wait ? iso(wait.at) : null,
    purpose,
    consent,
    options: {
      rate,
      concurrency,
      attempts,
      retryAfter: `${campaign.retry_after / 1000}s`,
      startAt: iso(campaign.start_at),
    },
    contacts,
    outcomes: Object.fromEntries(outcomes),
    finallyFailed: campaign.has_finally ? await failedFollowUps(db, id) : undefined,
    createdAt: iso(campaign.created_at),
    endedAt: campaign.ended_at === null ? null : iso(campaign.ended_at),
  };
}

/** The newest campaigns first; with `before`, those that are older than that one. */
export async function listCampaigns(db: Db, limit: number, before?: string): Promise<CampaignStatus[]> {
  let query = db
    .selectFrom('campaigns')
    .selectAll()
    .orderBy('created_at', 'desc')
    .orderBy('id', 'desc')
    .limit(limit);
  if (before) {
    const { created_at } = await findCampaign(db, before);
    query = query.where((row) => row(row.refTuple('created_at', 'id'), '<', row.tuple(created_at, before)));
  }
  return Promise.all((await query.execute()).map((campaign) => statusOf(db, campaign)));
}

type Decision = Pick<DecisionRow, 'row' | 'reason'> & { key: number; at: string; until: string | null };

/** What the dialer decided not to do, oldest first. Rows refused at the start are in the export. */
export async function decisionsOf(db: Db, id: string, limit: number, after: number): Promise<Decision[]> {
  await findCampaign(db, id);
  const rows = await db
    .selectFrom('decisions')
    .selectAll()
    .where('campaign', '=', id)
    .where('key', '>', after)
    .orderBy('key')
    .limit(limit)
    .execute();
  return rows.map(({ key, row, at, reason, until }) => ({
    key,
    row,
    at: iso(at),
    reason,
    until: until === null ? null : iso(until),
  }));
}
