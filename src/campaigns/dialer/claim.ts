import { randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import { RING_SECONDS } from '../../calls/outbound.js';
import type { RegionRow } from '../../store/campaign-tables.js';
import { LISTED, listedInDnc } from '../../store/dnc.js';
import { nextAllowed, type Rules } from '../rules/rules.js';
import { DAY } from '../rules/windows.js';
import { type Attempt, type AttemptLog, type Contact, NOT_PLACED } from './attempt-log.js';

/** What a region's contacts share. `phone` is as much of their numbers as any rule looks at. */
export interface Place {
  readonly phone: string;
  readonly timezone: string;
  readonly country?: string;
}

export interface Claim {
  /** The attempt is stored already, and must be sent to the carrier exactly once. */
  readonly attempt?: Attempt;
  /** When to claim again. If it is missing, the campaign sleeps until something wakes it. */
  readonly next?: number;
}

/** What an attempt records of the trunk that it goes out on. */
type Origin = Pick<Attempt, 'from' | 'held_by'>;

const DAILY_CAP = 3;
const RING_MS = RING_SECONDS * 1000;
/** The request, the carrier's queue and machine detection take about this long. */
const CALL_SETUP_MS = 30_000;
/** The campaign makes up for a timer that is late by up to this much. A longer gap never causes a burst of calls. */
const TIMER_TOLERANCE_MS = 50;
const FIRST_CHECK_MS = 15_000;
const LINE_BUSY_WAIT_MS = 5000;
/** One transaction skips at most this many contacts and regions, so that it stays short. */
const MAX_SKIPS = 10;
const LINE_BUSY = 'Another call to the number is under way.';
const CLOSED = 'It is outside calling hours there.';

/** The first window with room for a whole ring. */
function windowFor(
  rules: Rules,
  place: Place,
  { campaign, now }: AttemptLog,
): { at: number; until: number } | undefined {
  const window = nextAllowed(rules, place, campaign.purpose, now);
  return window && window.until - window.at < CALL_SETUP_MS + RING_MS
    ? nextAllowed(rules, place, campaign.purpose, window.until)
    : window;
}

/** Applies every rule to the next contact, and stores its attempt. This is the only way to a call. */
export async function claim(log: AttemptLog, rules: Rules, origin: Origin): Promise<Claim> {
  const { campaign, db, now } = log;
  if (campaign.status !== 'running') return {};
  if (now < campaign.paced_at) return { next: campaign.paced_at };
  if ((await log.count('calling')) >= campaign.concurrency) return {};
  const regions = db.selectFrom('regions').selectAll().where('campaign', '=', campaign.id).limit(1);
  for (let step = 0; step < MAX_SKIPS; step++) {
    const region = await regions.where('due_at', '<=', now).orderBy('next_row').executeTakeFirst();
    if (!region) {
      await log.completeIfDone();
      const soonest = await regions.where('due_at', 'is not', null).orderBy('due_at').executeTakeFirst();
      return { next: soonest?.due_at ?? undefined };
    }
    const attempt = await claimIn(log, rules, region, origin);
    if (!attempt) continue;
    const slot = now - campaign.paced_at > TIMER_TOLERANCE_MS ? now : campaign.paced_at;
    await log.update({ paced_at: slot + 1000 / campaign.rate });
    return { attempt, next: campaign.paced_at };
  }
  return { next: now };
}

async function claimIn(
  log: AttemptLog,
  rules: Rules,
  region: Selectable<RegionRow>,
  origin: Origin,
): Promise<Attempt | undefined> {
  const { campaign, db, now } = log;
  const place: Place = JSON.parse(region.place);
  const shared = windowFor(rules, place, log);
  if (shared && shared.at > now) {
    const reason = `It is outside calling hours in ${place.timezone.replaceAll(',', ' or ')}.`;
    await db
      .updateTable('regions')
      .set({ due_at: shared.at, reason })
      .where('key', '=', region.key)
      .execute();
    await log.recordDecision(reason, null, shared.at);
    return undefined;
  }
  const contact = await log.firstWaiting(region.key);
  if (!contact?.phone) throw new Error(`Region ${region.key} is due, but none of its contacts is waiting.`);
  const { phone } = contact;

  async function skip(changes: Pick<Contact, 'status' | 'reason'> & Partial<Contact>): Promise<undefined> {
    if (!contact) return;
    // A contact who waits again for the same reason needs no second decision.
    if (changes.reason && (changes.reason !== contact.reason || changes.status === 'done'))
      await log.recordDecision(changes.reason, contact.row, changes.due_at);
    await log.updateContact(contact, changes);
  }
  const drop = (outcome: string, reason: string) => skip({ status: 'done', outcome, reason });
  const postpone = (due_at: number, reason: string) => skip({ status: 'waiting', due_at, reason });

  if ((await listedInDnc(db, [phone], campaign.carrier)).size) return drop('do-not-call', LISTED);
  // Rules that were added since the list was loaded may tell a region's contacts apart.
  const window = windowFor(rules, { ...place, phone }, log);
  if (!window) return drop('not-allowed', 'The calling rules leave no hours in which to call it.');
  if (window.at > now) return postpone(window.at, CLOSED);
  if (!(await log.lockNumber(phone))) return postpone(now + LINE_BUSY_WAIT_MS, LINE_BUSY);
  const emergency = campaign.purpose === 'emergency';
  const capped = emergency ? undefined : await cappedUntil(log, phone);
  if (capped) return postpone(capped, `The number has had ${DAILY_CAP} attempts in 24 hours.`);

  const attempt = await db
    .insertInto('attempts')
    .values({
      id: randomBytes(12).toString('hex'),
      campaign: campaign.id,
      contact: contact.key,
      row: contact.row,
      number: contact.attempts + 1,
      ...origin,
      to: phone,
      carrier: campaign.carrier,
      status: 'unknown',
      started_at: now,
      ring_by: emergency ? null : window.until - RING_MS,
      check_at: now + FIRST_CHECK_MS,
      failed_checks: 0,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (!attempt) return postpone(now + LINE_BUSY_WAIT_MS, LINE_BUSY);
  await log.updateContact(contact, { status: 'calling', attempts: attempt.number, reason: null });
  return attempt;
}

/** When a number that has reached its cap, over all campaigns, may be called again. */
async function cappedUntil({ db, campaign, now }: AttemptLog, phone: string): Promise<number | undefined> {
  const latest = await db
    .selectFrom('attempts')
    .select(['started_at', 'ended_at'])
    .where('to', '=', phone)
    .where('carrier', '=', campaign.carrier)
    .where('started_at', '>', now - DAY)
    .where('status', '!=', NOT_PLACED)
    .orderBy('started_at', 'desc')
    .limit(DAILY_CAP)
    .execute();
  const oldest = latest[DAILY_CAP - 1];
  if (!oldest) return undefined;
  // An open attempt may yet turn out not to have been placed.
  return latest.some(({ ended_at }) => ended_at === null) ? now + LINE_BUSY_WAIT_MS : oldest.started_at + DAY;
}
