import { randomBytes } from 'node:crypto';
import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Definition } from '../../contracts/definition.js';
import { FINALLY } from '../../conversation/follow-up.js';
import type { CampaignRow } from '../../store/campaign-tables.js';
import { cappedTargets } from '../../store/seats.js';
import type { Store } from '../../store/store.js';
import { type Options, readingOf } from '../options.js';
import type { Accepted, Batch, Expired, Refused } from '../plan.js';
import type { Rules } from '../rules/rules.js';
import { Conflict } from '../status.js';
import type { AttemptLog } from './attempt-log.js';
import type { Dialer } from './dialer.js';
import { expireWaiting } from './expiry.js';
import { regionsOf } from './regions.js';

/** What a campaign is, apart from its list. */
export type NewCampaign = Pick<CampaignRow, 'flow' | 'version' | 'list' | 'carrier' | 'purpose'> & {
  readonly definition: Definition;
  readonly options: Options;
  /** `request` is a digest of what was asked. */
  readonly once?: { readonly key: string; readonly request: string };
};

/** A load that has stored nothing for this long died with its process. */
const ABANDONED_AFTER_MS = 120_000;
const DELETE_BATCH = 1000;
const SLICE = 500;
const TOO_EARLY = 'It is too early to call.';
const EMERGENCY_NOTE = 'The purpose is an emergency, so calling hours, the daily cap and consent are lifted.';

/** The campaign that an idempotency key has made already. */
export async function findByIdempotencyKey(
  { db }: Store,
  { key, request }: NonNullable<NewCampaign['once']>,
): Promise<string | undefined> {
  for (let tries = 0; tries < 40; tries++) {
    const made = await db
      .selectFrom('campaigns')
      .select(['id', 'status', 'request'])
      .where('idempotency_key', '=', key)
      .executeTakeFirst();
    if (made && made.request !== request)
      throw new Conflict('This Idempotency-Key was used for a different request. Use a new key.');
    if (made?.status !== 'loading') return made?.id;
    await sleep(50);
  }
  throw new Conflict(
    'The first request with this Idempotency-Key has not finished. Send it again in a while.',
  );
}

/** Stores the campaign as loading. Returns undefined when its idempotency key is taken. */
async function create(
  { db }: Store,
  { definition, options, once, ...campaign }: NewCampaign,
): Promise<string | undefined> {
  const now = Date.now();
  const targets = cappedTargets(definition);
  const start_at = options.startAt ?? now;
  const made = await db
    .insertInto('campaigns')
    .values({
      ...campaign,
      id: `c${randomBytes(6).toString('hex')}`,
      consent: options.consent || null,
      status: 'loading',
      rate: options.rate,
      concurrency: options.concurrency,
      attempts: options.attempts,
      retry_after: options.retryAfter,
      start_at,
      paced_at: start_at,
      faults: 0,
      has_finally: definition.on?.[FINALLY] ? 1 : 0,
      capped_targets: targets.length ? JSON.stringify(targets) : null,
      cancelling: 0,
      standing: 0,
      reading: JSON.stringify(readingOf(options)),
      fields: '[]',
      answers: '[]',
      idempotency_key: once?.key,
      request: once?.request,
      created_at: now,
      updated_at: now,
    })
    .onConflict((conflict) => conflict.column('idempotency_key').doNothing())
    .returning('id')
    .executeTakeFirst();
  return made?.id;
}

const isExpired = (row: Refused | Expired): row is Expired => 'outcome' in row;

/** Stores rows as contacts. It returns the keys of those that are too late to call, which `endExpired` takes. */
export async function append(log: AttemptLog, rules: Rules, batch: Batch): Promise<number[]> {
  const { id: campaign } = log.campaign;
  const expired = batch.refused.filter(isExpired);
  const refused = batch.refused.filter((row) => !isExpired(row));
  const regions = await regionsOf(log.db, campaign, rules, [...expired, ...batch.accepted]);
  const waiting = ({ row, phone, fields, note, due, callFrom }: Accepted, index: number) => {
    const due_at = callFrom ? Date.parse(callFrom) : 0;
    const times = { due_at, expires_at: due ? Date.parse(due) : null };
    const reason = due_at > log.now ? TOO_EARLY : (note ?? null);
    return {
      campaign,
      row,
      phone,
      region: regions[index],
      fields: JSON.stringify(fields),
      status: 'waiting' as const,
      reason,
      ...times,
    };
  };
  const rows = [...expired, ...batch.accepted].map(waiting);
  const late = rows.splice(0, expired.length);
  const others = refused.map(({ row, phone = null, fields, reason }) => ({
    ...{
      campaign,
      row,
      phone,
      region: null,
      fields: JSON.stringify(fields),
      status: 'refused' as const,
      reason,
    },
    ...{ due_at: 0, ended_at: log.now },
  }));
  const insert = log.db.insertInto('contacts');
  if (rows.length + others.length) await insert.values([...rows, ...others]).execute();
  log.tally('waiting', null, rows.length + late.length);
  log.tally('refused', null, others.length);
  for (const region of regions) log.refreshRegion(region);
  const first = batch.accepted[0] ?? batch.refused[0];
  log.update(
    first && log.campaign.fields === '[]' ? { fields: JSON.stringify(Object.keys(first.fields)) } : {},
  );
  return late.length ? (await insert.values(late).returning('key').execute()).map(({ key }) => key) : [];
}

/** Gives their result to contacts that were too late when they were loaded. If this is cut short, the dialer does it. */
export async function endExpired(dialer: Dialer, id: string, keys: readonly number[]): Promise<void> {
  for (let at = 0; at < keys.length; at += SLICE) {
    await dialer.transact(id, (log) => expireWaiting(log, keys.slice(at, at + SLICE)));
    await yieldToEventLoop();
  }
}

/** Cuts batches into slices in the order of their rows, so that each transaction stays short. */
export async function* slicesOf(batches: AsyncIterable<Batch> | Iterable<Batch>): AsyncGenerator<Batch> {
  for await (const { accepted, refused } of batches) {
    const rows = [...accepted, ...refused].map(({ row }) => row).sort((a, b) => a - b);
    for (let at = 0; at < rows.length; at += SLICE) {
      const within = ({ row }: { row: number }): boolean =>
        row >= (rows[at] ?? 0) && row < (rows[at + SLICE] ?? Infinity);
      yield { accepted: accepted.filter(within), refused: refused.filter(within) };
      await yieldToEventLoop();
    }
  }
}

/**
 * Stores a campaign, and lets it run only once its whole list is in. A load that fails leaves nothing behind.
 * It returns undefined when another request has its idempotency key.
 */
export async function load(
  dialer: Dialer,
  campaign: NewCampaign,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const { store } = dialer.parts;
  const rules = await dialer.parts.rules();
  const id = await create(store, campaign);
  if (!id) return undefined;
  const whileLoading = <T>(work: (log: AttemptLog) => Promise<T>): Promise<T> =>
    dialer.transact(id, (log) => {
      signal?.throwIfAborted();
      if (log.campaign.status !== 'loading')
        throw new Conflict('The campaign was cancelled while its list was loading.');
      return work(log);
    });
  try {
    const expired: number[] = [];
    for await (const slice of slicesOf(batches))
      expired.push(...(await whileLoading((log) => append(log, rules, slice))));
    await whileLoading(async (log) => {
      log.update({ status: 'running' });
      if (campaign.purpose === 'emergency') log.recordDecision(EMERGENCY_NOTE);
      await log.completeIfDone();
    });
    await endExpired(dialer, id, expired);
    return id;
  } catch (error) {
    // A cut connection can hide that the last step was committed, and another process may be dialing already.
    const made = store.db.selectFrom('campaigns').select('status').where('id', '=', id);
    const status = (await made.executeTakeFirst())?.status;
    if (status && status !== 'loading' && status !== 'cancelled') return id;
    await discard(store, id);
    throw error;
  }
}

async function discard({ db }: Store, id: string): Promise<void> {
  await db
    .updateTable('campaigns')
    .set({ status: 'cancelled', idempotency_key: null })
    .where('id', '=', id)
    .execute();
  const some = db.selectFrom('contacts').select('key').where('campaign', '=', id).limit(DELETE_BATCH);
  while ((await db.deleteFrom('contacts').where('key', 'in', some).executeTakeFirstOrThrow()).numDeletedRows)
    await yieldToEventLoop();
  for (const table of ['regions', 'tallies', 'decisions'] as const)
    await db.deleteFrom(table).where('campaign', '=', id).execute();
  await db.deleteFrom('campaigns').where('id', '=', id).execute();
}

/** Removes the lists that a process was loading when it died. */
export async function discardAbandoned(store: Store): Promise<void> {
  const stale = store.db
    .selectFrom('campaigns')
    .select('id')
    .where('status', '=', 'loading')
    .where('updated_at', '<', Date.now() - ABANDONED_AFTER_MS);
  for (const { id } of await stale.execute()) {
    const loading = store.db.updateTable('campaigns').where('id', '=', id).where('status', '=', 'loading');
    if ((await loading.set({ status: 'cancelled' }).executeTakeFirstOrThrow()).numUpdatedRows)
      await discard(store, id);
  }
}
