import { setTimeout as sleep } from 'node:timers/promises';
import { LATE, orLate } from '../contracts/deadline.js';
import type { Cue, Input } from '../contracts/turn.js';
import { OPT_OUT } from '../conversation/outbound.js';
import { firstSnapshot, interject, type Step, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import type { Value } from '../language/value.js';
import type { NewCall, StoredCall } from '../store/store.js';
import { Outage } from './outages.js';
import {
  type CallRef,
  type CallState,
  type ExchangeParts,
  LOST_RESULT,
  type Reply,
  TurnLog,
} from './turn-log.js';

export type { CallRef, CallState, ChannelEffects, Reply } from './turn-log.js';

/** Gives the input for a call's next turn. It is told the tag that the call is waiting at, or `prompt`. */
export type InputFor = (waitingAt: string, params?: Value) => Input;

/** How long a caller waits in silence for an effect before they hear the holding line. */
export const HOLD_LINE_AFTER_MS = 3000;
/** Polling for another process's effect backs off, or the callers of a dead process would keep the store busy. */
const POLL = { first: 50, longest: 400 };

/**
 * Every channel takes its turns here. Each turn of a call has a number, and is committed before its reply is given.
 * A request for a turn that has been taken gets the stored reply.
 */
export class Exchange {
  /** These are told of each committed turn. */
  readonly watchers: TurnLog['watchers'];
  readonly optOuts: ExchangeParts['optOuts'];
  /** How a trial of this process is to begin, by its call's id. */
  readonly staged = new Map<string, { readonly variables?: object; readonly clockShift?: number }>();
  private readonly log: TurnLog;
  private readonly optingOut = new Map<string, Promise<unknown>>();

  constructor(private readonly parts: ExchangeParts) {
    this.log = new TurnLog(parts);
    this.watchers = this.log.watchers;
    this.optOuts = parts.optOuts;
  }

  /** Creates a call, unless it exists, and gives the reply to its first turn. */
  async begin(call: NewCall, variables?: object, input: Input = {}): Promise<Reply> {
    const deadline = Date.now() + HOLD_LINE_AFTER_MS;
    const first = await this.log.once(call.id, 1, async () => {
      if (this.log.recent.get(call.id)) return undefined;
      const staged = this.staged.get(call.id);
      const snapshot = firstSnapshot(
        await this.parts.flows.version(call.version),
        staged?.variables ?? variables,
      );
      return this.log.take(
        { call, snapshot: staged ? { ...snapshot, clockShift: staged.clockShift } : snapshot },
        input,
      );
    });
    const reply = await this.follow(call, first ? first.next : 1, () => input, deadline, first);
    if (!reply) throw new Error(`The call ${call.id} belongs to another carrier.`);
    return reply;
  }

  /** The reply to a later turn. Undefined when this carrier has no such call. */
  answer(ref: CallRef, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    return this.follow(ref, number, inputFor, Date.now() + HOLD_LINE_AFTER_MS);
  }

  /** Takes the opt-out key. If an effect is running, this waits for it, then applies the opt-out as the next turn. */
  optOut(ref: CallRef, number: number): Promise<Reply | undefined> {
    const reply = this.applyOptOut(ref, number);
    const over = reply.catch(() => {}).finally(() => this.optingOut.delete(ref.id));
    this.optingOut.set(ref.id, over);
    return reply;
  }

  private async applyOptOut(ref: CallRef, number: number): Promise<Reply | undefined> {
    const input: InputFor = () => ({ entry: OPT_OUT });
    let reply = await this.answer(ref, number, input);
    for (let tries = 0; reply && (reply.wait.kind === 'hold' || (reply.optOutKey && tries++ < 10)); )
      reply = await this.answer(ref, reply.next, input);
    // The key counts even if the hang-up that followed it reached us first.
    if (reply?.wait.kind === 'end' && reply.wait.reason === 'hangup') await this.end(ref, input);
    return reply;
  }

  /** Joins all that a call has said since it last waited for the other party. It looks no further back than `floor`. */
  async latest(ref: CallRef, floor: number): Promise<{ first: number; reply: Reply }> {
    const { call } = (await this.read(ref)) ?? {};
    if (!call) throw new Error(`The call ${ref.id} is not in the store.`);
    let first = call.turn;
    let reply = await this.log.stored(call, first);
    for (; first > floor; first--) {
      const { wait, cues } = await this.log.stored(call, first - 1);
      if (wait.kind !== 'hold') break;
      reply = { ...reply, cues: [...cues, ...reply.cues] };
    }
    return { first, reply };
  }

  /** The stored reply of each turn from `first` on. */
  replies(call: StoredCall, first: number): Promise<Reply[]> {
    const length = call.turn - first + 1;
    return Promise.all(Array.from({ length }, (_, index) => this.log.stored(call, first + index)));
  }

  /**
   * Ends a call whose other party has gone. If they left a result, such as a recording, the script still gets it,
   * even when the status callback reached us first.
   */
  async hangUp(ref: CallRef, inputFor?: InputFor): Promise<void> {
    // An opt-out that is waiting for an effect goes first, so that it is the call's outcome.
    await this.optingOut.get(ref.id);
    // Most status callbacks are for a call that this process has ended, and need no read.
    if (!inputFor && this.log.recent.get(ref.id)?.snapshot.ended) return;
    await this.end(ref, inputFor);
  }

  private async end(ref: CallRef, inputFor?: InputFor): Promise<void> {
    for (let tries = 0; tries < 10; tries++) {
      const current = await this.read(ref);
      if (!current) return;
      const { call, snapshot } = current;
      const input = { ...inputFor?.(...(await this.log.waitingAt(current))), hangup: true };
      if (snapshot.ended && (input.result ?? input.entry) === undefined) return;
      const number = (call.turn ?? 0) + 1;
      // A running effect may be what the caller phoned for, so its result is stored before the hang-up.
      const busy = this.log.underWay(call.id, number);
      if (busy) await busy.catch(() => {});
      else if (await this.log.once(call.id, number, () => this.log.take(current, input))) return;
    }
  }

  /** Takes a step without storing it. Calling `keep` then stores it. */
  async preview(
    current: CallState,
    input: Input,
  ): Promise<{ step: Step; keep(): Promise<unknown>; remember(): Promise<void>; announce(): void }> {
    const setting = await this.log.setting(current.call);
    const taken = await step(setting, current.snapshot, input);
    return {
      step: taken,
      keep: () =>
        this.log.once(current.call.id, (current.call.turn ?? 0) + 1, () =>
          this.log.commit(setting, current, taken),
        ),
      remember: () => this.log.amend(current, taken.snapshot.memory),
      announce: () => announce(setting.flow, setting.call, taken.events),
    };
  }

  /** A built-in message in the call's own language and voice. */
  async message({ call, snapshot }: CallState, name: string): Promise<Cue[]> {
    return interject(await this.log.setting(call), snapshot, name);
  }

  /** Gives the call's voice to cues that belong to none of its turns. */
  async narrated({ call }: CallState, cues: readonly Cue[]): Promise<readonly Cue[]> {
    return this.log.narrated(await this.log.setting(call), call, cues);
  }

  read(ref: CallRef): ReturnType<TurnLog['read']> {
    return this.log.read(ref);
  }

  /** The tag that a call waits at; or `prompt`, or `end`. */
  async waitingAt(state: CallState): Promise<string> {
    return (await this.log.waitingAt(state))[0];
  }

  /** Whether a call has begun, here or in another process. */
  async knows({ id }: CallRef): Promise<boolean> {
    return Boolean(this.log.underWay(id, 1) ?? this.log.recent.get(id) ?? (await this.parts.store.call(id)));
  }

  /** Waits for the turns and effects that are under way. */
  drain(): Promise<void> {
    return this.log.drain();
  }

  /** Joins the replies from turn `number` on, until the call waits for the other party or the deadline passes. */
  private async follow(
    ref: CallRef,
    number: number,
    inputFor: InputFor,
    deadline: number,
    earlier?: Reply,
  ): Promise<Reply | undefined> {
    let reply = earlier;
    let polls = 0;
    while (!reply || (reply.wait.kind === 'hold' && Date.now() < deadline)) {
      const wanted = reply?.next ?? number;
      const working = this.log.underWay(ref.id, wanted);
      const turn = this.log.once(ref.id, wanted, () => this.turn(ref, wanted, inputFor));
      const next = working ? await orLate(turn, deadline - Date.now()) : await turn;
      if (next === LATE) return reply ?? { next: wanted, cues: [], wait: { kind: 'hold', until: deadline } };
      if (!next && !working) return undefined;
      if (next) reply = reply ? { ...next, cues: [...reply.cues, ...next.cues] } : next;
      // The turn has not moved on, so another process is running the effect.
      if (next?.next === wanted) await sleep(Math.min(POLL.first * 2 ** polls++, POLL.longest));
    }
    return reply;
  }

  /** The stored reply to a turn, or a new one when the call is waiting for that turn. */
  private async turn(ref: CallRef, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    const recent = this.log.recent.get(ref.id);
    if (recent?.call.turn === number - 1 && recent.call.carrier === ref.carrier && recent.asking) {
      const reply = await this.log.take(recent, inputFor('prompt'));
      if (reply) return reply;
    }
    for (const outagesBefore = this.parts.outages.count; ; ) {
      const current = await this.read(ref);
      if (!current) return undefined;
      // If the read hung through an outage, its caller has been sent away.
      if (this.parts.outages.count !== outagesBefore) throw new Outage();
      const { call, snapshot } = current;
      if (number <= call.turn) return this.log.stored(call, number);
      if (snapshot.ended && !(snapshot.ended === 'completed' && inputFor('end').entry)) {
        return { next: number, cues: [], wait: { kind: 'end', reason: snapshot.ended } };
      }
      if (number > call.turn + 1) return this.log.stored(call, call.turn);

      const [waitingAt, params] = await this.log.waitingAt(current);
      const { wait } = waitingAt === 'prompt' ? { wait: undefined } : await this.log.stored(call, call.turn);
      if (wait?.kind === 'hold' && Date.now() < wait.until) return { next: number, cues: [], wait };
      const reply = await this.log.take(
        current,
        wait?.kind === 'hold' ? LOST_RESULT : inputFor(waitingAt, params),
      );
      if (reply) return reply;
    }
  }
}
