import type { Fault, Report } from '../../calls/outbound.js';
import type { Snapshot } from '../../conversation/machine/memory.js';
import { visibleVariables } from '../../conversation/secrets.js';
import type { Seal } from '../../store/seal.js';
import { type Attempt, type AttemptLog, NOT_PLACED } from './attempt-log.js';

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

/** Updates one attempt from the carrier's reports, which may come in any order and any number of times. */
export class Settlement {
  private constructor(
    readonly log: AttemptLog,
    private readonly seal: Seal,
    readonly attempt: Attempt,
  ) {}

  static async of(log: AttemptLog, seal: Seal, id: string): Promise<Settlement> {
    const attempt = await log.db
      .selectFrom('attempts')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirstOrThrow();
    return new Settlement(log, seal, attempt);
  }

  async update(changes: Partial<Attempt>): Promise<void> {
    Object.assign(this.attempt, changes);
    await this.log.db.updateTable('attempts').set(changes).where('key', '=', this.attempt.key).execute();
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
      await this.update({ call, status: furthest, answered_by, reason: attempt.call && attempt.reason });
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
    if (kind === 'account' || kind === 'blocked') await log.pause(reason);
    else await this.backOff(reason, kind !== 'throttled');
    if (kind === 'unknown') await this.update({ reason, check_at: log.now + FIRST_LOOK_UP_MS });
    else if (kind === 'barred') await this.end({ status: 'failed', outcome: 'failed', reason });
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
    await this.update({ status, outcome: outcome ?? null, reason: reason ?? null, ended_at: now });
    const contact = await log.contact(attempt.contact);
    const last = { reason: attempt.reason, call: attempt.call ?? contact.call };
    if (outcome === undefined)
      await log.updateContact(contact, {
        ...last,
        status: 'waiting',
        attempts: attempt.number - 1,
        due_at: now + backOffAfter(campaign.faults),
      });
    else if (
      RETRIED[status]?.outcome === outcome &&
      attempt.number < campaign.attempts &&
      campaign.status !== 'cancelled'
    )
      await log.updateContact(contact, { ...last, status: 'waiting', due_at: now + campaign.retry_after });
    else await log.updateContact(contact, { ...last, status: 'done', outcome });
    await log.completeIfDone();
  }

  /** A block is the number's own when it comes again although the carrier takes other calls to that part of the world. */
  private async isBlockedAlone(reason: string): Promise<boolean> {
    const { to, campaign } = this.attempt;
    const attempts = this.log.db
      .selectFrom('attempts')
      .select('id')
      .where('campaign', '=', campaign)
      .limit(1);
    const before = attempts.where('to', '=', to).where('reason', '=', reason);
    const taken = attempts.where('to', 'like', `${to.slice(0, 2)}%`).where('call', 'is not', null);
    return Boolean((await before.executeTakeFirst()) && (await taken.executeTakeFirst()));
  }

  private async backOff(reason: string, mayPause: boolean): Promise<void> {
    const { log } = this;
    const { faults, faulted_at, paced_at, status } = log.campaign;
    if (status !== 'running') return;
    // Requests that were in flight together fail together, and are one fault.
    if (faults && this.attempt.started_at <= (faulted_at ?? 0)) return;
    // A lone fault holds back only its own contact, or a few in a hundred would halve a fast campaign's rate.
    const wait = faults ? backOffAfter(faults + 1) : 0;
    await log.update({
      faults: faults + 1,
      faulted_at: log.now,
      reason,
      paced_at: Math.max(paced_at, log.now + wait),
    });
    if (mayPause && faults + 1 >= FAULTS_BEFORE_PAUSE)
      await log.pause(`${faults + 1} requests in a row failed. ${reason}`);
  }

  /** The result of the script, when the call reached it. */
  private async scriptResult(): Promise<Omit<Ending, 'status'> | undefined> {
    const { log, attempt } = this;
    if (attempt.answered_by === 'fax') return { outcome: 'fax' };
    const call = await log.db
      .selectFrom('calls')
      .select(['status', 'outcome', 'snapshot'])
      .where('id', '=', attempt.call)
      .where('carrier', '=', attempt.carrier)
      .executeTakeFirst();
    if (!call) return undefined;
    const known: string[] = JSON.parse(log.campaign.answers);
    const fresh = Object.keys(answersIn(this.seal, call.snapshot)).filter((name) => !known.includes(name));
    if (fresh.length) await log.update({ answers: JSON.stringify([...known, ...fresh]) });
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
    const later = await log.db
      .selectFrom('attempts')
      .select('id')
      .where('to', '=', attempt.to)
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
      await this.update({ call, status: 'unknown' });
      return false;
    }
    await this.update({ status: 'unknown', outcome: null, reason: null, ended_at: null });
    await log.updateContact(await log.contact(attempt.contact), {
      status: 'calling',
      attempts: attempt.number,
      reason: null,
    });
    if (log.campaign.status === 'completed') await log.update({ status: 'running', ended_at: null });
    return true;
  }
}
