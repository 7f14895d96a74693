import type { Fault, Report } from '../../calls/outbound.js';
import type { Snapshot } from '../../conversation/machine/memory.js';
import { OPTED_OUT } from '../../conversation/outbound.js';
import { visibleVariables } from '../../conversation/secrets.js';
import { sameNumbers } from '../../store/same-number.js';
import type { Seal } from '../../store/seal.js';
import type { Rules } from '../rules/rules.js';
import { inTime, nextWindow } from '../rules/timing.js';
import {
  type Attempt,
  type AttemptChanges,
  type AttemptLog,
  type Contact,
  NOT_PLACED,
} from './attempt-log.js';
import { calleeOf } from './regions.js';
import type { Reported } from './reported.js';

/** How an attempt ended. With no outcome it rang no phone, and the contact keeps that attempt. */
interface Ending {
  readonly status: string;
  readonly outcome?: string;
  readonly reason?: string;
}

export const OVER = ['completed', 'busy', 'no-answer', 'failed', 'canceled'];
const PROGRESS = ['unknown', 'queued', 'ringing', 'in-progress'];
/** The endings after which a contact is called again. */
const RETRIED: Readonly<Record<string, Omit<Ending, 'status'>>> = {
  busy: { outcome: 'busy', reason: 'The line was busy.' },
  'no-answer': { outcome: 'no-answer', reason: 'Nobody answered.' },
};
const UNHEARD = {
  outcome: 'answered',
  reason: 'The call was picked up, but ended before the message began.',
};
const UNCONNECTED = { outcome: 'failed', reason: 'The carrier could not connect the call.' };
const STOPPED = { outcome: 'cancelled', reason: 'The call was cancelled at the carrier.' };
export const WITHDRAWN = { outcome: 'withdrawn', reason: 'The contact was withdrawn.' };
const OUTCOMES: Readonly<Record<string, string>> = { completed: 'completed', failed: 'failed' };
const FIRST_BACK_OFF_MS = 250;
const MAX_BACK_OFF_MS = 60_000;
const FAULTS_BEFORE_PAUSE = 8;
const FIRST_LOOK_UP_MS = 2000;

const backOffAfter = (faults: number): number =>
  faults && Math.min(MAX_BACK_OFF_MS, FIRST_BACK_OFF_MS * 2 ** (faults - 1));

/** What the person answered in a call, without what the call was given. Secrets are masked. */
export function answersIn(seal: Seal, snapshot: string): Record<string, unknown> {
  const { contact: _, ...answers } = visibleVariables(seal.read<Snapshot>(snapshot).memory);
  return answers;
}

interface Parts {
  readonly log: AttemptLog;
  readonly reported: Reported;
  readonly seal: Seal;
  /** They are missing while their file cannot be read. */
  readonly rules?: Rules;
}

/** Updates one attempt from the carrier's reports, which may come in any order and any number of times. */
export class Settlement {
  readonly log: AttemptLog;

  constructor(
    private readonly parts: Parts,
    readonly attempt: Attempt,
  ) {
    this.log = parts.log;
  }

  contact(): Promise<Contact> {
    return this.parts.reported.contact(this.attempt);
  }

  async isListed(): Promise<boolean> {
    return (await this.parts.reported.dncEntries(this.attempt)).length > 0;
  }

  update(changes: AttemptChanges): void {
    this.log.updateAttempt(this.attempt, changes);
  }

  /** This is written at once, and not with the other changes, because checks are also taken without the lock. */
  async checkAgain(check: Pick<Attempt, 'check_at' | 'failed_checks'>): Promise<void> {
    await this.log.db.updateTable('attempts').set(check).where('key', '=', this.attempt.key).execute();
  }

  /** Records a report. Returns false when it is about another call, or comes after the attempt has ended. */
  async report({ call, status, answeredBy }: Report): Promise<boolean> {
    const { attempt } = this;
    if (attempt.call !== null && attempt.call !== call) return false;
    if (attempt.ended_at !== null && !(await this.reopen(call))) return false;
    const reported = status === 'initiated' ? 'queued' : status;
    const furthest = PROGRESS[Math.max(1, PROGRESS.indexOf(reported), PROGRESS.indexOf(attempt.status))];
    const answered_by = attempt.answered_by ?? answeredBy ?? null;
    if (furthest !== attempt.status || answered_by !== attempt.answered_by)
      this.update({ call, status: furthest, answered_by, reason: attempt.call && attempt.reason });
    if (OVER.includes(status)) await this.end({ status, ...(await this.ending(status)) });
    return true;
  }

  /** Records that the request for the call failed. */
  async fault({ kind, reason }: Fault): Promise<void> {
    const { log, attempt } = this;
    // A callback may have told more than the reply did.
    if (attempt.call !== null || attempt.ended_at !== null) return;
    if (kind === 'bad-number') return this.end({ status: 'failed', outcome: kind, reason });
    if (kind === 'blocked' && (await this.isBlockedAlone(reason)))
      return this.end({ status: 'failed', outcome: 'failed', reason });
    if (kind === 'account' || kind === 'blocked') log.pause(reason);
    else this.backOff(reason, kind !== 'throttled');
    if (kind === 'unknown') {
      this.update({ reason });
      await this.checkAgain({ check_at: log.now + FIRST_LOOK_UP_MS, failed_checks: attempt.failed_checks });
    } else if (kind === 'barred') await this.end({ status: 'failed', outcome: 'failed', reason });
    else await this.end({ status: NOT_PLACED, reason });
  }

  /** Gives up on learning the result. The phone may have rung, so the contact is not called again. */
  async abandon(reason: string): Promise<void> {
    await this.end({ status: 'unknown', ...((await this.scriptResult()) ?? { outcome: 'unknown', reason }) });
  }

  async end({ status, outcome, reason }: Ending): Promise<void> {
    const { log, attempt } = this;
    if (attempt.ended_at !== null) return;
    const { now, campaign } = log;
    this.update({ status, outcome: outcome ?? null, reason: reason ?? null, ended_at: now });
    const contact = await this.contact();
    const last = { reason: attempt.reason, call: attempt.call ?? contact.call };
    const unreached = outcome === undefined || RETRIED[status]?.outcome === outcome;
    const attempts = attempt.number - (outcome === undefined ? 1 : 0);
    const due_at = now + (outcome === undefined ? backOffAfter(campaign.faults) : campaign.retry_after);
    if (unreached && contact.withdrawn_at !== null)
      log.updateContact(contact, { ...last, ...WITHDRAWN, status: 'done', attempts });
    else if (outcome === undefined || (unreached && (await this.mayRetry(contact, due_at))))
      log.updateContact(contact, { ...last, status: 'waiting', attempts, due_at });
    else log.updateContact(contact, { ...last, status: 'done', outcome });
    await log.completeIfDone();
  }

  /** A contact whose next attempt would come after `due` has its result now, while a text can still help. */
  private async mayRetry(contact: Contact, from: number): Promise<boolean> {
    const { db, campaign } = this.log;
    if (this.attempt.number >= campaign.attempts || campaign.status === 'cancelled') return false;
    if (contact.expires_at === null) return true;
    const { rules } = this.parts;
    const callee = await calleeOf(db, contact);
    const window = rules && callee && nextWindow(rules, callee, campaign.purpose, from);
    return inTime(window?.at ?? from, contact.expires_at);
  }

  /** A block is the number's own when it comes again although the carrier takes other calls to that part of the world. */
  private async isBlockedAlone(reason: string): Promise<boolean> {
    const { to, campaign } = this.attempt;
    await this.log.flush();
    const attempts = this.log.db
      .selectFrom('attempts')
      .select('id')
      .where('campaign', '=', campaign)
      .limit(1);
    const before = attempts.where('to', '=', to).where('reason', '=', reason);
    const taken = attempts.where('to', 'like', `${to.slice(0, 2)}%`).where('call', 'is not', null);
    return Boolean((await before.executeTakeFirst()) && (await taken.executeTakeFirst()));
  }

  private backOff(reason: string, mayPause: boolean): void {
    const { log } = this;
    const { faults, faulted_at, paced_at, status } = log.campaign;
    if (status !== 'running') return;
    // Requests that were in flight together fail together, and are one fault.
    if (faults && this.attempt.started_at <= (faulted_at ?? 0)) return;
    // A lone fault holds back only its own contact, or a few in a hundred would halve a fast campaign's rate.
    const wait = faults ? backOffAfter(faults + 1) : 0;
    log.update({
      faults: faults + 1,
      faulted_at: log.now,
      reason,
      paced_at: Math.max(paced_at, log.now + wait),
    });
    if (mayPause && faults + 1 >= FAULTS_BEFORE_PAUSE)
      log.pause(`${faults + 1} requests in a row failed. ${reason}`);
  }

  /** The result of the script, when the call reached it. */
  private async scriptResult(): Promise<Omit<Ending, 'status'> | undefined> {
    const { log, attempt } = this;
    if (attempt.answered_by === 'fax') return { outcome: 'fax' };
    const { reported, seal } = this.parts;
    const call = await reported.call(attempt);
    if (!call) return undefined;
    const known: string[] = JSON.parse(log.campaign.answers);
    const fresh = Object.keys(answersIn(seal, call.snapshot)).filter((name) => !known.includes(name));
    if (fresh.length) log.update({ answers: JSON.stringify([...known, ...fresh]) });
    // The caller may have hung up before the script could take the opt-out.
    if ((await reported.dncEntries(attempt)).some((entry) => entry.call === call.id))
      return { outcome: OPTED_OUT };
    return { outcome: call.outcome ?? OUTCOMES[call.status] ?? 'hung-up' };
  }

  private async ending(status: string): Promise<Omit<Ending, 'status'>> {
    const result = await this.scriptResult();
    if (result) return result;
    // A call that the dialer withdrew has its reason already, and costs the contact no attempt.
    if (status === 'canceled') return this.attempt.reason ? { reason: this.attempt.reason } : STOPPED;
    return RETRIED[status] ?? (status === 'failed' ? UNCONNECTED : UNHEARD);
  }

  /** Reopens an abandoned attempt whose call has turned up after all, unless a later attempt has begun. */
  private async reopen(call: string): Promise<boolean> {
    const { log, attempt } = this;
    if (attempt.status !== 'unknown' && attempt.status !== NOT_PLACED) return false;
    const reserved = await log.lockNumber(attempt.to);
    await log.flush();
    const later = await log.db
      .selectFrom('attempts')
      .select('id')
      .where('to', 'in', sameNumbers(attempt.to))
      .where('carrier', '=', attempt.carrier)
      .where((row) =>
        row.or([
          row('ended_at', 'is', null),
          row('contact', '=', attempt.contact).and('key', '>', attempt.key),
        ]),
      )
      .executeTakeFirst();
    if (later || !reserved) {
      // It still counts towards the number's daily cap.
      this.update({ call, status: 'unknown' });
      return false;
    }
    this.update({ status: 'unknown', outcome: null, reason: null, ended_at: null });
    log.updateContact(await this.contact(), {
      status: 'calling',
      attempts: attempt.number,
      reason: null,
    });
    if (log.campaign.status === 'completed') log.update({ status: 'running', ended_at: null });
    return true;
  }
}
