import { randomBytes } from 'node:crypto';
import type { Selectable } from 'kysely';
import type { RegionRow } from '../../store/campaign-tables.js';
import { LISTED, listedInDnc } from '../../store/dnc.js';
import { nextAllowed, type Rules } from '../rules/rules.js';
import { DAY } from '../rules/windows.js';
import type { Attempt, Contact, Ledger } from './ledger.js';
import { NOT_PLACED } from './settle.js';
import { RING_SECONDS } from './trunk.js';

/** What a region's contacts share. `phone` is as much of their numbers as any rule looks at. */
export interface Place {
  readonly phone: string;
  readonly timezone: string;
  readonly country?: string;
}

export interface Claim {
  /** Stored, and to be sent to the carrier exactly once. */
  readonly attempt?: Attempt;
  /** When to claim again. Without it, not until something changes. */
  readonly next?: number;
}

/** What an attempt records of the trunk that it goes out on. */
type Origin = Pick<Attempt, 'from' | 'held_by'>;

const DAILY_CAP = 3;
const RING = RING_SECONDS * 1000;
/** For the request, the carrier's queue and machine detection. */
const LEAD = 30_000;
/** A timer that is late by no more than this keeps the campaign's rhythm. After a longer gap nothing is made up. */
const SLACK = 50;
const FIRST_CHECK = 15_000;
const LINE_BUSY_WAIT = 5000;
/** Contacts and regions passed over in one transaction. */
const MOST_STEPS = 10;
const LINE_BUSY = 'Another call to the number is under way.';
const CLOSED = 'It is outside calling hours there.';

/** The first window with room for a whole ring. */
function windowFor(
  rules: Rules,
  place: Place,
  { campaign, now }: Ledger,
): { at: number; until: number } | undefined {
  const window = nextAllowed(rules, place, campaign.purpose, now);
  return window && window.until - window.at < LEAD + RING
    ? nextAllowed(rules, place, campaign.purpose, window.until)
    : window;
}

/** Applies every rule to the next contact, and stores its attempt. This is the only way to a call. */
export async function claim(ledger: Ledger, rules: Rules, origin: Origin): Promise<Claim> {
  const { campaign, db, now } = ledger;
  if (campaign.status !== 'running') return {};
  if (now < campaign.paced_at) return { next: campaign.paced_at };
  if ((await ledger.count('calling')) >= campaign.concurrency) return {};
  const regions = db.selectFrom('regions').selectAll().where('campaign', '=', campaign.id).limit(1);
  for (let step = 0; step < MOST_STEPS; step++) {
    const region = await regions.where('due_at', '<=', now).orderBy('next_row').executeTakeFirst();
    if (!region) {
      await ledger.conclude();
      const soonest = await regions.where('due_at', 'is not', null).orderBy('due_at').executeTakeFirst();
      return { next: soonest?.due_at ?? undefined };
    }
    const attempt = await claimIn(ledger, rules, region, origin);
    if (!attempt) continue;
    const beat = now - campaign.paced_at > SLACK ? now : campaign.paced_at;
    await ledger.update({ paced_at: beat + 1000 / campaign.rate });
    return { attempt, next: campaign.paced_at };
  }
  return { next: now };
}

async function claimIn(
  ledger: Ledger,
  rules: Rules,
  region: Selectable<RegionRow>,
  origin: Origin,
): Promise<Attempt | undefined> {
  const { campaign, db, now } = ledger;
  const place: Place = JSON.parse(region.place);
  const shared = windowFor(rules, place, ledger);
  if (shared && shared.at > now) {
    const reason = `It is outside calling hours in ${place.timezone.replaceAll(',', ' or ')}.`;
    await db
      .updateTable('regions')
      .set({ due_at: shared.at, reason })
      .where('key', '=', region.key)
      .execute();
    await ledger.decide(reason, null, shared.at);
    return undefined;
  }
  const contact = await ledger.head(region.key);
  if (!contact?.phone) throw new Error(`Region ${region.key} is due, but none of its contacts is waiting.`);
  const { phone } = contact;

  async function pass(changes: Pick<Contact, 'status' | 'reason'> & Partial<Contact>): Promise<undefined> {
    if (!contact) return;
    // Waiting for the same thing again is the same decision.
    if (changes.reason && (changes.reason !== contact.reason || changes.status === 'done'))
      await ledger.decide(changes.reason, contact.row, changes.due_at);
    await ledger.move(contact, changes);
  }
  const drop = (outcome: string, reason: string) => pass({ status: 'done', outcome, reason });
  const putOff = (due_at: number, reason: string) => pass({ status: 'waiting', due_at, reason });

  if ((await listedInDnc(db, [phone], campaign.carrier)).size) return drop('do-not-call', LISTED);
  // Rules that were added since the list was loaded may tell a region's contacts apart.
  const window = windowFor(rules, { ...place, phone }, ledger);
  if (!window) return drop('not-allowed', 'The calling rules leave no hours in which to call it.');
  if (window.at > now) return putOff(window.at, CLOSED);
  if (!(await ledger.reserve(phone))) return putOff(now + LINE_BUSY_WAIT, LINE_BUSY);
  const emergency = campaign.purpose === 'emergency';
  const capped = emergency ? undefined : await cappedUntil(ledger, phone);
  if (capped) return putOff(capped, `The number has had ${DAILY_CAP} attempts in 24 hours.`);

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
      ring_by: emergency ? null : window.until - RING,
      check_at: now + FIRST_CHECK,
      failed_checks: 0,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (!attempt) return putOff(now + LINE_BUSY_WAIT, LINE_BUSY);
  await ledger.move(contact, { status: 'calling', attempts: attempt.number, reason: null });
  return attempt;
}

/** When a number that has reached its cap, over all campaigns, may be called again. */
async function cappedUntil({ db, campaign, now }: Ledger, phone: string): Promise<number | undefined> {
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
  return latest.some(({ ended_at }) => ended_at === null) ? now + LINE_BUSY_WAIT : oldest.started_at + DAY;
}
