import { setTimeout as sleep } from 'node:timers/promises';
import type { Selectable } from 'kysely';
import { messageOf } from '../contracts/logger.js';
import { FINALLY } from '../conversation/follow-up.js';
import { durationOf } from '../conversation/speech/duration.js';
import { queueFollowUp } from '../store/follow-ups.js';
import type { CallRow } from '../store/tables.js';
import type { CarrierAccount } from './carrier.js';
import type { Exchange, Reply } from './exchange.js';
import type { FollowUps } from './follow-ups.js';
import { type ExchangeParts, holdFor, isPhoneCall, LOST_RESULT, QUIET_CALL_MS } from './turn-log.js';

const POLL_MS = 250;
const BACKLOG_POLL_MS = 10;
const AT_ONCE = 50;
/** A recording, an opt-out key or the status callback may arrive this long after the call seems to be over. */
const LATE_WEBHOOK_MS = 3000;
/** A caller who is being asked something cannot stay on the line for this long without a webhook. */
const LONGEST_SILENCE_MS = 15 * 60_000;

type Call = Selectable<CallRow>;

interface EndingParts extends ExchangeParts {
  readonly exchange: Exchange;
  readonly followUps: FollowUps;
  readonly accounts: readonly CarrierAccount[];
}

/**
 * Queues `finally` for each conversation that is over, and keeps the follow-ups going. Every turn of a flow with a
 * `finally` stores in `finally_at` when to look at its call, so neither a crash nor a lost callback can hide an end.
 */
export class Endings {
  private readonly stop = new AbortController();
  private readonly looking = new Map<number, Promise<void>>();
  private running: Promise<void> | undefined;

  constructor(private readonly parts: EndingParts) {}

  start(): void {
    this.running = this.repeat();
  }

  /** Finishes what is due now. The rest stays in the store for the next process. */
  async close(): Promise<void> {
    const { followUps, outages } = this.parts;
    this.stop.abort();
    await this.running;
    if (!outages.down) await this.poll();
    await Promise.all(this.looking.values());
    if (!outages.down) await this.poll();
    await Promise.all([...this.looking.values(), followUps.drain()]);
  }

  private async repeat(): Promise<void> {
    const { signal } = this.stop;
    while (!signal.aborted) {
      const more = !this.parts.outages.down && (await this.poll());
      await sleep(more ? BACKLOG_POLL_MS : POLL_MS, undefined, { signal, ref: false }).catch(() => {});
    }
  }

  /** Tells whether more may be due. */
  private async poll(): Promise<boolean> {
    const { store, followUps, logger } = this.parts;
    try {
      const due = store.db.selectFrom('calls').selectAll().where('finally_at', '<=', Date.now());
      const calls = await due.orderBy('finally_at').limit(AT_ONCE).execute();
      for (const call of calls) {
        if (this.looking.has(call.key) || this.looking.size >= AT_ONCE) continue;
        const look = this.look(call)
          .catch((error) => logger.warn({ call: call.id }, `Its finally is held up: ${messageOf(error)}`))
          .finally(() => this.looking.delete(call.key));
        this.looking.set(call.key, look);
      }
      return (await followUps.startDue()) || calls.length === AT_ONCE;
    } catch (error) {
      logger.debug({}, `Follow-ups could not be looked for: ${messageOf(error)}`);
      return false;
    }
  }

  private async look(call: Call): Promise<void> {
    const { store, logger } = this.parts;
    const later = await this.settle(call).catch((error) => {
      logger.warn({ call: call.id }, `Its finally is held up: ${messageOf(error)}`);
      return Date.now() + QUIET_CALL_MS;
    });
    // A turn or a status callback that came meanwhile has asked for another look, and that stands.
    await store.bulk
      .updateTable('calls')
      .set({ finally_at: later ?? null })
      .where('key', '=', call.key)
      .where('turn', '=', call.turn)
      .where('finally_at', '=', call.finally_at)
      .execute();
  }

  /** Queues the call's `finally` if it is over. Otherwise it gives the time at which to look again. */
  private async settle(call: Call): Promise<number | undefined> {
    const { store, exchange } = this.parts;
    const attempts = store.db
      .selectFrom('attempts')
      .select('key')
      .where('to', '=', call.to ?? '');
    // A campaign runs `finally` once for each contact, and not for each call.
    if (call.medium === 'robocall' && (await attempts.where('call', '=', call.id).executeTakeFirst())) return;
    const [reply] = await exchange.replies(call, call.turn);
    if (!reply) return undefined;
    if (call.status === 'in-progress') return this.askCarrier(call, reply);
    const settledAt = call.updated_at + (await this.timeToSettle(call, reply));
    if (settledAt > Date.now()) return settledAt;
    if (reply.wait.kind !== 'hold')
      return void (await queueFollowUp(store.bulk, { id: `${call.id}-${FINALLY}`, entry: FINALLY, call }));
    // The process that ran the last effect has died. The script goes on from that failure first.
    await exchange.hangUp(call, () => LOST_RESULT);
    return Date.now() + QUIET_CALL_MS;
  }

  /** How long after its last turn a call that has ended may still change. */
  private async timeToSettle(call: Call, { wait, cues }: Reply): Promise<number> {
    if (wait.kind === 'hold') return wait.until - call.updated_at;
    const { wait: left } = (await this.parts.flows.version(call.version)).meta(call.state);
    // The hang-up overtook an effect that another process is running.
    if (left?.kind === 'effect') return holdFor(left.deadline).until - Date.now();
    if (!isPhoneCall(call)) return 0;
    if (call.duration === null) return durationOf(cues) + LATE_WEBHOOK_MS;
    return left?.kind === 'handover' ? LATE_WEBHOOK_MS : 0;
  }

  /** A phone call has gone quiet, and its status callback may have been lost. */
  private async askCarrier(call: Call, { wait, cues }: Reply): Promise<number> {
    const { accounts, exchange, store } = this.parts;
    const quietFor = Date.now() - call.updated_at - durationOf(cues);
    // A process that stored the carrier's seconds may have died before it stored the hang-up.
    const timed = call.duration !== null;
    if (!timed && quietFor < QUIET_CALL_MS) return Date.now() + QUIET_CALL_MS - quietFor;
    const account = accounts.find(({ name }) => name === call.carrier);
    const report = timed ? { over: true } : await account?.fetchCall(call.id).catch(() => undefined);
    const mayLast = wait.kind === 'handover' || cues.some(({ type }) => type === 'audio');
    if (report ? report.over : !mayLast && quietFor > LONGEST_SILENCE_MS) {
      if (report && 'seconds' in report && report.seconds !== undefined)
        await store.time(call, report.seconds);
      await exchange.hangUp(call);
    }
    return Date.now() + Math.max(QUIET_CALL_MS, Math.round(quietFor / 4));
  }
}
