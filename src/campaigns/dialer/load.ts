import { randomBytes } from 'node:crypto';
import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { CampaignRow } from '../../store/campaign-tables.js';
import type { Store } from '../../store/store.js';
import type { Options } from '../options.js';
import type { Accepted, Batch } from '../plan.js';
import type { Rules } from '../rules/rules.js';
import { Conflict } from '../status.js';
import { AttemptLog, addToTallies } from './attempt-log.js';
import type { Place } from './claim.js';

/** What a campaign is, apart from its list. */
export type NewCampaign = Pick<CampaignRow, 'flow' | 'version' | 'list' | 'carrier' | 'purpose'> & {
  readonly options: Options;
  /** `request` is a digest of what was asked. */
  readonly once?: { readonly key: string; readonly request: string };
};

/** A load that has stored nothing for this long died with its process. */
const ABANDONED_AFTER_MS = 120_000;
const DELETE_BATCH = 1000;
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
  { options, once, ...campaign }: NewCampaign,
): Promise<string | undefined> {
  const now = Date.now();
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

/** Finds each contact's region, and stores it at its first contact. */
function regionFinder(rules: Rules): (log: AttemptLog, contact: Accepted) => number | Promise<number> {
  const prefixes = rules.all.flatMap((rule) => rule.prefixes ?? []).sort((a, b) => b.length - a.length);
  const keys = new Map<string, number>();
  return ({ db, campaign }, { row, phone, timezone, country }) => {
    const place: Place = {
      phone: prefixes.find((prefix) => phone.startsWith(prefix)) ?? '',
      timezone,
      country,
    };
    const name = `${place.phone} ${timezone} ${country}`;
    return (
      keys.get(name) ??
      db
        .insertInto('regions')
        .values({ campaign: campaign.id, place: JSON.stringify(place), due_at: 0, next_row: row })
        .returning('key')
        .executeTakeFirstOrThrow()
        .then(({ key }) => {
          keys.set(name, key);
          return key;
        })
    );
  };
}

async function append(
  log: AttemptLog,
  { accepted, refused }: Batch,
  regionOf: ReturnType<typeof regionFinder>,
): Promise<void> {
  const { id: campaign, fields } = log.campaign;
  const rows = [];
  for (const contact of accepted) {
    const { row, phone, note = null } = contact;
    const region = await regionOf(log, contact);
    rows.push({
      campaign,
      row,
      phone,
      region,
      fields: JSON.stringify(contact.fields),
      status: 'waiting' as const,
      reason: note,
    });
  }
  for (const { row, phone = null, reason } of refused)
    rows.push({ campaign, row, phone, region: null, fields: '{}', status: 'refused' as const, reason });
  if (rows.length) await log.db.insertInto('contacts').values(rows).execute();
  await addToTallies(log.db, [
    { campaign, status: 'waiting', outcome: '', count: accepted.length },
    { campaign, status: 'refused', outcome: '', count: refused.length },
  ]);
  await log.update({ fields: accepted[0] ? JSON.stringify(Object.keys(accepted[0].fields)) : fields });
}

/** Cuts a batch into slices, so that each transaction stays short. */
function* slicesOf({ accepted, refused }: Batch, size = 500): Generator<Batch> {
  for (let at = 0; at < Math.max(accepted.length, refused.length); at += size)
    yield { accepted: accepted.slice(at, at + size), refused: refused.slice(at, at + size) };
}

/**
 * Stores a campaign, and lets it run only once its whole list is in. A load that fails leaves nothing behind.
 * It returns undefined when another request has its idempotency key.
 */
export async function load(
  store: Store,
  rules: Rules,
  campaign: NewCampaign,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  signal?: AbortSignal,
): Promise<string | undefined> {
  const id = await create(store, campaign);
  if (!id) return undefined;
  const regionOf = regionFinder(rules);
  const whileLoading = (work: (log: AttemptLog) => Promise<void>): Promise<void> =>
    AttemptLog.open(store, id, (log) => {
      signal?.throwIfAborted();
      if (log.campaign.status !== 'loading')
        throw new Conflict('The campaign was cancelled while its list was loading.');
      return work(log);
    });
  try {
    for await (const batch of batches) {
      for (const slice of slicesOf(batch)) {
        await whileLoading((log) => append(log, slice, regionOf));
        await yieldToEventLoop();
      }
    }
    await whileLoading(async (log) => {
      await log.update({ status: 'running' });
      if (campaign.purpose === 'emergency') await log.recordDecision(EMERGENCY_NOTE);
      await log.completeIfDone();
    });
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
