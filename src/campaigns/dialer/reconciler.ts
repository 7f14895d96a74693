import { setTimeout as sleep, setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Exchange } from '../../calls/exchange.js';
import type { Report } from '../../calls/outbound.js';
import { messageOf } from '../../contracts/logger.js';
import { listedInDnc } from '../../store/dnc.js';
import { type Attempt, NOT_PLACED } from './attempt-log.js';
import { checkAllSoon, takeDueChecks } from './checks.js';
import type { Dialer } from './dialer.js';
import { CANCELLED, cancelSome, expireWaiting, overdueContacts } from './expiry.js';
import { discardAbandoned } from './load.js';
import { OVER, type Settlement, WITHDRAWN } from './settle.js';

const INTERVAL_MS = 1000;
/** Each task sends the carrier at most this many requests at a time. */
const MAX_REQUESTS = 25;
/** The carrier's lists lag behind its calls. After this long, a call that is in none and sent no callback does not exist. */
const LISTED_WITHIN_MS = 60_000;
const PHONES_AT_ONCE = 1000;
const GIVE_UP = { after: 15 * 60_000, failedChecks: 5 };
const MAX_LOST_REQUESTS = 5;
const LOST = 'The carrier has no such call, so the request never took effect.';

/** Checks grow rarer as a call grows older, but one falls at the moment when its absence would count. */
export function nextCheck({ started_at, call }: Attempt, now: number): number {
  const age = now - started_at;
  const at = now + Math.min(120_000, Math.max(call ? 5000 : 2000, Math.round(age / 2)));
  return age < LISTED_WITHIN_MS ? Math.min(at, started_at + LISTED_WITHIN_MS) : at;
}

/** Polls for what no callback reports. It asks the carrier about open attempts, cancels queued calls and wakes campaigns. */
export class Reconciler {
  private readonly stop = new AbortController();
  private running: Promise<unknown> | undefined;

  constructor(
    private readonly dialer: Dialer,
    private readonly exchange: Exchange,
  ) {}

  async start(): Promise<void> {
    const { store } = this.dialer.parts;
    await checkAllSoon(store);
    // Each task has its own loop, so that a slow reply from the carrier holds up only that task.
    const tasks = [
      () => this.wakeDue(),
      () => this.checkDue(),
      () => this.withdrawUnwanted(),
      () => this.endUncalled(),
      () => discardAbandoned(store),
    ];
    this.running = Promise.all(tasks.map((task) => this.repeat(task)));
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
  }

  private async repeat(task: () => Promise<void>): Promise<void> {
    const { signal } = this.stop;
    while (!signal.aborted) {
      await task().catch((error) => this.dialer.parts.logger.error({}, messageOf(error)));
      await sleep(INTERVAL_MS, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  private async wakeDue(): Promise<void> {
    const { store, scheduler } = this.dialer.parts;
    const now = Date.now();
    const due = await store.db
      .selectFrom('campaigns')
      .innerJoin('regions', 'regions.campaign', 'campaigns.id')
      .select('id')
      .distinct()
      .where('status', '=', 'running')
      .where('paced_at', '<=', now)
      .where('due_at', '<=', now)
      .execute();
    for (const { id } of due) scheduler.wake(id);
  }

  private async endUncalled(): Promise<void> {
    const { dialer } = this;
    const { db } = dialer.parts.store;
    const cancelled = db.selectFrom('campaigns').select('id').where('status', '=', 'cancelled');
    // A long list is ended in many short transactions, and calls are served between them.
    for (let more = true; more && !this.stop.signal.aborted; await yieldToEventLoop()) {
      const overdue = await overdueContacts(db);
      more = overdue.size > 0;
      for (const [campaign, keys] of overdue)
        await dialer.transact(campaign, (log) => expireWaiting(log, keys));
      for (const { id } of await cancelled.where('cancelling', '=', 1).execute())
        more = (await dialer.transact(id, cancelSome)) || more;
    }
  }

  private async checkDue(): Promise<void> {
    const due = await takeDueChecks(this.dialer.parts.store, this.dialer.id, MAX_REQUESTS);
    await this.each(due, (attempt) => this.check(attempt));
  }

  private async check(attempt: Attempt): Promise<void> {
    const asked = Date.now();
    let found: Report | undefined;
    try {
      found = await this.find(attempt);
    } catch (error) {
      return this.dialer.settle(attempt, async (settlement) => {
        const failed_checks = attempt.failed_checks + 1;
        await settlement.checkAgain({ failed_checks, check_at: nextCheck(attempt, asked) });
        if (failed_checks >= GIVE_UP.failedChecks && asked - attempt.started_at > GIVE_UP.after)
          await settlement.abandon(`The carrier never said what became of the call: ${messageOf(error)}`);
      });
    }
    if (found && OVER.includes(found.status))
      await this.exchange.hangUp({ id: found.call, carrier: attempt.carrier });
    await this.dialer.settle(attempt, async (settlement) => {
      if (settlement.attempt.ended_at !== null) return;
      const overtaken = settlement.attempt.call !== attempt.call;
      if (found) await settlement.report(found);
      else if (!overtaken && asked - attempt.started_at >= LISTED_WITHIN_MS)
        await this.settleMissing(settlement);
      await settlement.checkAgain({ failed_checks: 0, check_at: nextCheck(settlement.attempt, asked) });
    });
  }

  /** Finds the carrier's call for an attempt: the first matching call that belongs to no other attempt. */
  private async find(attempt: Attempt): Promise<Report | undefined> {
    const { store, trunk } = this.dialer.parts;
    const calls = await trunk(attempt.carrier).lookUp(attempt);
    const others = await store.db
      .selectFrom('attempts')
      .select('call')
      .where('to', '=', attempt.to)
      .where('id', '!=', attempt.id)
      .execute();
    return calls.find(({ call }) => call === attempt.call || !others.some((other) => other.call === call));
  }

  private async settleMissing(settlement: Settlement): Promise<void> {
    const { attempt, log } = settlement;
    if (attempt.call) return settlement.abandon('The carrier accepted the call, but has no record of it.');
    await log.flush();
    const lost = await log.db
      .selectFrom('attempts')
      .select('id')
      .where('to', '=', attempt.to)
      .where('contact', '=', attempt.contact)
      .where('reason', '=', LOST)
      .execute();
    if (lost.length + 1 < MAX_LOST_REQUESTS) return settlement.end({ status: NOT_PLACED, reason: LOST });
    await settlement.end({
      status: NOT_PLACED,
      outcome: 'failed',
      reason: `The carrier lost ${MAX_LOST_REQUESTS} requests for this call.`,
    });
  }

  /** Cancels calls that the carrier holds but that should no longer ring. A pause cancels only those still queued. */
  private async withdrawUnwanted(): Promise<void> {
    const now = Date.now();
    const { db } = this.dialer.parts.store;
    const unanswered = await db
      .selectFrom('attempts')
      .select(['id', 'campaign', 'carrier', 'to', 'call', 'status', 'rings_at', 'ring_by'])
      .select(({ selectFrom }) => [
        selectFrom('campaigns')
          .select('campaigns.status')
          .whereRef('campaigns.id', '=', 'attempts.campaign')
          .as('campaignStatus'),
        selectFrom('contacts')
          .select('withdrawn_at')
          .whereRef('contacts.key', '=', 'attempts.contact')
          .as('withdrawn'),
      ])
      .where('ended_at', 'is', null)
      .where('status', 'in', ['queued', 'ringing'])
      .where((row) => row('held_by', 'is', null).or('held_by', '=', this.dialer.id))
      .execute();
    const listed = new Set<string>();
    for (const carrier of new Set(unanswered.map((attempt) => attempt.carrier))) {
      const phones = unanswered.flatMap((attempt) => (attempt.carrier === carrier ? attempt.to : []));
      for (let at = 0; at < phones.length; at += PHONES_AT_ONCE)
        for (const phone of await listedInDnc(db, phones.slice(at, at + PHONES_AT_ONCE), carrier))
          listed.add(`${carrier} ${phone}`);
    }
    const unwanted = unanswered.flatMap((attempt) => {
      const { carrier, to, withdrawn, campaignStatus, status, rings_at, ring_by } = attempt;
      if (listed.has(`${carrier} ${to}`))
        return { ...attempt, reason: 'The number joined the do-not-call list.' };
      if (withdrawn !== null) return { ...attempt, reason: WITHDRAWN.reason };
      if (campaignStatus === 'cancelled') return { ...attempt, reason: CANCELLED };
      if (status !== 'queued') return [];
      if (campaignStatus === 'paused') return { ...attempt, reason: 'The campaign was paused.' };
      const late = ring_by !== null && Math.max(now, rings_at ?? 0) > ring_by;
      return late
        ? {
            ...attempt,
            reason: "The carrier's queue would have carried the call past calling hours or its due time.",
          }
        : [];
    });
    await this.each(unwanted.slice(0, MAX_REQUESTS), async ({ reason, call, ...attempt }) => {
      if (!call) return;
      const open = await this.dialer.settle(attempt, async (settlement) => {
        if (settlement.attempt.ended_at !== null) return false;
        settlement.update({ reason });
        return true;
      });
      if (!open) return;
      const report = await this.dialer.parts.trunk(attempt.carrier).withdraw(call);
      // Cancelling a queued call brings no callback.
      if (report.status !== 'completed')
        await this.dialer.settle(attempt, (settlement) => settlement.report(report));
    });
  }

  private async each<T extends { id: string }>(
    attempts: readonly T[],
    work: (attempt: T) => Promise<void>,
  ): Promise<void> {
    const { logger } = this.dialer.parts;
    await Promise.all(
      attempts.map((attempt) =>
        work(attempt).catch((error) => logger.warn({ attempt: attempt.id }, messageOf(error))),
      ),
    );
  }
}
