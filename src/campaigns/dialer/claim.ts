import { randomBytes } from 'node:crypto';
import type { Insertable, Selectable } from 'kysely';
import { RING_SECONDS } from '../../calls/outbound.js';
import type { AttemptRow, RegionRow } from '../../store/campaign-tables.js';
import { LISTED, listedInDnc } from '../../store/dnc.js';
import { numberKey, sameNumbers } from '../../store/same-number.js';
import type { Rules } from '../rules/rules.js';
import { DAILY_CAP, inTime, nextWindow } from '../rules/timing.js';
import { DAY } from '../rules/windows.js';
import { type Attempt, type AttemptLog, type Contact, NOT_PLACED, WAITING } from './attempt-log.js';
import { freeSeats, NO_SEAT } from './capacity.js';
import { expire } from './expiry.js';
import type { Place } from './regions.js';

export interface Claim {
  /** They are stored already, and each must be sent to the carrier exactly once. */
  readonly attempts: readonly Attempt[];
  /** When to claim again. If it is missing, the campaign sleeps until something wakes it. */
  readonly next?: number;
}

/** What an attempt records of the trunk that it goes out on. */
type Origin = Pick<Attempt, 'from' | 'held_by'>;
type Past = Pick<Attempt, 'to' | 'started_at' | 'ended_at'>;

const RING_MS = RING_SECONDS * 1000;
const FIRST_CHECK_MS = 15_000;
const LINE_BUSY_WAIT_MS = 5000;
const MAX_CALLS = 50;
/** One transaction looks at contacts or regions at most this many times, so that it stays short. */
const MAX_LOOKS = 10;
const LINE_BUSY = 'Another call to the number is under way.';
const CLOSED = 'It is outside calling hours there.';

/** The time from which calls are owed. A late claim makes up for a little lost time, but never with a large burst. */
function firstSlot({ campaign: { paced_at, rate }, now }: AttemptLog): number {
  const tolerance = Math.min(250, Math.max(50, 2.5 * rate));
  return now - paced_at > 1000 ? now : Math.max(paced_at, now - tolerance);
}

/** Applies every rule to the next contacts, and stores their attempts. This is the only way to a call. */
export async function claim(log: AttemptLog, rules: Rules, origin: Origin): Promise<Claim> {
  const { campaign, db, now } = log;
  if (campaign.status !== 'running') return { attempts: [] };
  if (now < campaign.paced_at) return { attempts: [], next: campaign.paced_at };
  const lines = campaign.concurrency - (await log.count('calling'));
  if (lines <= 0) return { attempts: [] };
  const seats = await freeSeats(log);
  if (seats <= 0 && campaign.reason === null) log.update({ reason: NO_SEAT });
  // A seat is freed with no word to the dialer, so the reconciler has it look again each second.
  if (seats <= 0) return { attempts: [] };
  if (campaign.reason === NO_SEAT) log.update({ reason: null });
  const slot = firstSlot(log);
  const wanted = Math.min(lines, seats, MAX_CALLS, 1 + Math.floor(((now - slot) * campaign.rate) / 1000));
  const attempts: Attempt[] = [];
  let next: number | undefined = now;
  for (let look = 0; look < MAX_LOOKS && attempts.length < wanted; look++) {
    await log.flush();
    const regions = db.selectFrom('regions').selectAll().where('campaign', '=', campaign.id);
    const waiting = await regions.where('due_at', 'is not', null).orderBy('next_row').execute();
    const region = waiting.find(({ due_at }) => (due_at ?? 0) <= now);
    if (!region) {
      await log.completeIfDone();
      next = waiting.length ? Math.min(...waiting.map(({ due_at }) => due_at ?? 0)) : undefined;
      break;
    }
    attempts.push(...(await claimIn(log, rules, region, origin, wanted - attempts.length)));
  }
  if (attempts.length) log.update({ paced_at: slot + (attempts.length * 1000) / campaign.rate });
  return { attempts, next: next === undefined ? undefined : Math.max(next, campaign.paced_at) };
}

async function claimIn(
  log: AttemptLog,
  rules: Rules,
  region: Selectable<RegionRow>,
  origin: Origin,
  most: number,
): Promise<Attempt[]> {
  const { campaign, db, now } = log;
  const place: Place = JSON.parse(region.place);
  const shared = nextWindow(rules, place, campaign.purpose, now);
  if (shared && shared.at > now) {
    const reason = `It is outside calling hours in ${place.timezone.replaceAll(',', ' or ')}.`;
    await db
      .updateTable('regions')
      .set({ due_at: shared.at, reason })
      .where('key', '=', region.key)
      .execute();
    log.recordDecision(reason, null, shared.at);
    return [];
  }
  const contacts = await db
    .selectFrom('contacts')
    .selectAll()
    .where('region', '=', region.key)
    .where('status', '=', WAITING)
    .where('due_at', '<=', now)
    .orderBy('due_at')
    .orderBy('row')
    .limit(most)
    .execute();
  if (!contacts.length) {
    // Its hours have opened, but the contacts that it was put off for are gone.
    log.refreshRegion(region.key);
    return [];
  }
  const phones = contacts.map(({ phone }) => phone ?? '');
  const listed = await listedInDnc(db, phones, campaign.carrier);
  const free = await log.lockNumbers(phones);
  const history = await recentAttempts(log, phones);
  const emergency = campaign.purpose === 'emergency';
  const late: Contact[] = [];

  function drop(contact: Contact, outcome: string, reason: string): [] {
    log.recordDecision(reason, contact.row);
    log.updateContact(contact, { status: 'done', outcome, reason });
    return [];
  }

  function postpone(contact: Contact, due_at: number, reason: string): [] {
    if (!inTime(due_at, contact.expires_at)) late.push(contact);
    else {
      // A contact who waits again for the same reason needs no second decision.
      if (reason !== contact.reason) log.recordDecision(reason, contact.row, due_at);
      log.updateContact(contact, { due_at, reason });
    }
    return [];
  }

  function decide(contact: Contact): Insertable<AttemptRow> | [] {
    const phone = contact.phone ?? '';
    if (listed.has(phone)) return drop(contact, 'do-not-call', LISTED);
    // Rules that were added since the list was loaded may tell a region's contacts apart.
    const window = nextWindow(rules, { ...place, phone }, campaign.purpose, now);
    if (!window) return drop(contact, 'not-allowed', 'The calling rules leave no hours in which to call it.');
    if (window.at > now || !inTime(now, contact.expires_at)) return postpone(contact, window.at, CLOSED);
    const past = history.filter(({ to }) => numberKey(to) === numberKey(phone));
    if (!free.has(phone) || past.some(({ ended_at }) => ended_at === null))
      return postpone(contact, now + LINE_BUSY_WAIT_MS, LINE_BUSY);
    const oldest = emergency ? undefined : past[DAILY_CAP - 1];
    if (oldest)
      return postpone(
        contact,
        oldest.started_at + DAY,
        `The number has had ${DAILY_CAP} attempts in 24 hours.`,
      );
    history.unshift({ to: phone, started_at: now, ended_at: null });
    const deadline = Math.min(emergency ? Infinity : window.until, contact.expires_at ?? Infinity);
    return {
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
      ring_by: deadline === Infinity ? null : deadline - RING_MS,
      check_at: now + FIRST_CHECK_MS,
      failed_checks: 0,
    };
  }

  const wanted = contacts.flatMap(decide);
  // Whatever was decided here, the database refuses a second live call to one number.
  const insert = db.insertInto('attempts').onConflict((conflict) => conflict.doNothing());
  const attempts = wanted.length ? await insert.values(wanted).returningAll().execute() : [];
  for (const contact of contacts.filter(({ key }) => wanted.some((attempt) => attempt.contact === key))) {
    if (attempts.some((attempt) => attempt.contact === contact.key))
      log.updateContact(contact, { status: 'calling', attempts: contact.attempts + 1, reason: null });
    else postpone(contact, now + LINE_BUSY_WAIT_MS, LINE_BUSY);
  }
  if (late.length) await expire(log, late);
  return attempts;
}

/** The attempts of the last 24 hours to these numbers, over all campaigns. The latest come first. */
function recentAttempts({ db, campaign, now }: AttemptLog, phones: readonly string[]): Promise<Past[]> {
  return db
    .selectFrom('attempts')
    .select(['to', 'started_at', 'ended_at'])
    .where('to', 'in', phones.flatMap(sameNumbers))
    .where('carrier', '=', campaign.carrier)
    .where('started_at', '>', now - DAY)
    .where('status', '!=', NOT_PLACED)
    .orderBy('started_at', 'desc')
    .execute();
}
