import { setImmediate, setTimeout } from 'node:timers/promises';
import type { CallEvent, CarrierCall } from '../call.js';
import type { Pool } from '../http.js';
import { progress } from '../identifiers.js';
import { type Account, Line } from '../line.js';
import type { Switchboard } from '../switchboard.js';
import type { Webhook } from '../webhook.js';
import { NO_ANSWER, partOf, type Unanswered } from './callees.js';
import type { Order } from './order.js';
import type { Callee, Mishap, ScriptedCallee } from './population.js';

const CANCELED: Unanswered = { status: 'canceled', sip: 487 };

/** A call that was accepted through REST. It changes as the call goes on. */
export interface PlacedCall {
  readonly sid: string;
  readonly to: string;
  readonly from: string;
  readonly url: string;
  /** When it was accepted, in milliseconds since 1970. */
  readonly at: number;
  /** Twilio's word, from `queued` to `completed`, `busy`, `no-answer`, `failed` or `canceled`. */
  status: string;
  /** All that was said to the callee. */
  heard: string;
  /** The first thing that went wrong: a webhook, its TwiML, or the callee's own code. */
  error?: string;
}

/** What is kept of a call once its line is gone. */
export interface CallRecord {
  readonly call: PlacedCall;
  startedAt?: number;
  endedAt?: number;
  seconds?: number;
  answeredBy?: string;
}

/** What the placed calls of one carrier share. */
export interface Network {
  account: Account;
  switchboard: Switchboard;
  pool: Pool;
}

/** One outbound call, from the queue to its last status callback. */
export class Placement {
  readonly record: CallRecord;
  readonly #line: Line;
  readonly #stopped = new AbortController();
  /** Status callbacks that are being held back, to be sent in reverse. */
  readonly #held: Webhook[] = [];
  #handset?: CarrierCall;
  #sequence = 0;

  constructor(
    private readonly network: Network,
    private readonly order: Order,
    private readonly mishap?: Mishap,
  ) {
    const { to, from, voice } = order;
    const onEvent = (event: CallEvent): void => this.#note(event);
    this.#line = new Line(network.account, {
      to,
      from,
      onEvent,
      direction: 'outbound-api',
      pool: network.pool,
    });
    this.record = {
      call: {
        sid: this.#line.sid,
        to,
        from,
        url: voice.url.href,
        at: Date.now(),
        status: 'queued',
        heard: '',
      },
    };
  }

  /** Plays the call through. It never rejects. */
  async run(choose: () => Callee): Promise<void> {
    // The create request is answered first.
    await setImmediate();
    if (this.#stopped.signal.aborted) return;
    const { status, sip } = await this.#dial(choose).catch((error: unknown) => {
      this.#blame(error);
      return { status: 'failed', sip: 500 };
    });
    this.#end(status);
    const { seconds, answeredBy } = this.record;
    const facts = { SipResponseCode: String(sip), ...(answeredBy && { AnsweredBy: answeredBy }) };
    await this.#tell('completed', this.record.call.status, facts, seconds);
    for (const webhook of this.#held.reverse()) await this.#send(webhook);
  }

  /** Does what a REST update does: `canceled` spares a call that was answered, `completed` ends any. */
  stop(how: 'canceled' | 'completed'): void {
    if (this.record.endedAt !== undefined || (this.#handset && how === 'canceled')) return;
    this.#end(this.#handset ? 'completed' : 'canceled');
    this.#stopped.abort();
    this.#handset?.hangUp().catch((error: unknown) => this.#blame(error));
  }

  async #dial(choose: () => Callee): Promise<{ status: string; sip: number }> {
    const { signal } = this.#stopped;
    const part = partOf(choose(), this.#line, this.order);
    this.record.startedAt = Date.now();
    await this.#tell('initiated', 'initiated');
    if (signal.aborted) return CANCELED;
    if (!('talk' in part) && part !== NO_ANSWER) return part;

    this.record.call.status = 'ringing';
    await this.#tell('ringing', 'ringing');
    if (!('talk' in part)) return part;
    const { ringMs = 0 } = part;
    const { timeoutMs } = this.order;
    // The only rejection is the abort, which is read just below.
    if (ringMs > 0)
      await setTimeout(Math.min(ringMs, timeoutMs), undefined, { signal, ref: false }).catch(() => {});
    if (signal.aborted) return CANCELED;
    if (ringMs > timeoutMs) return NO_ANSWER;
    await this.#answer(part);
    return { status: 'completed', sip: 200 };
  }

  async #answer(callee: ScriptedCallee): Promise<void> {
    const { voice, fallback, detection } = this.order;
    const params: Record<string, string> = detection ? { AnsweredBy: callee.answeredBy ?? 'human' } : {};
    this.record.answeredBy = params.AnsweredBy;
    this.record.call.status = 'in-progress';
    this.#line.status = 'in-progress';
    // As at Twilio, this callback races the first request for TwiML.
    const told = this.#tell('answered', 'in-progress');
    const route = { voice: { ...voice, params }, fallback: fallback && { ...fallback, params } };
    const { call, started, ended } = this.network.switchboard.connect(this.#line, route);
    this.#handset = call;
    started
      .then(() => callee.talk(call))
      .catch((error: unknown) => this.#stopped.signal.aborted || this.#blame(error))
      .then(() => call.hangUp())
      .catch((error: unknown) => this.#blame(error));
    await Promise.all([told, ended]);
  }

  #end(status: string): void {
    if (this.record.endedAt !== undefined) return;
    this.record.call.status = status;
    this.record.endedAt = Date.now();
    this.record.seconds = this.#handset ? Math.max(this.#line.seconds, 1) : 0;
  }

  async #tell(
    event: string,
    CallStatus: string,
    facts?: Record<string, string>,
    seconds?: number,
  ): Promise<void> {
    const { status, events } = this.order;
    if (!status || !events.includes(event) || this.mishap === 'lose-callbacks') return;
    const webhook = { ...status, params: { CallStatus, ...progress(this.#sequence++, seconds), ...facts } };
    if (this.mishap === 'reorder-callbacks') this.#held.push(webhook);
    else await this.#send(webhook);
    if (this.mishap === 'repeat-callbacks') await this.#send(webhook);
  }

  async #send(webhook: Webhook): Promise<void> {
    await this.#line.request(webhook).catch((error: unknown) => this.#blame(error));
  }

  #note(event: CallEvent): void {
    const { call } = this.record;
    if (event.type === 'say') call.heard += call.heard ? ` ${event.text}` : event.text;
    if (event.type === 'error') call.error ??= event.message;
  }

  #blame(error: unknown): void {
    this.record.call.error ??= error instanceof Error ? error.message : String(error);
  }
}
