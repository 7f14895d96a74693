import { setTimeout as sleep } from 'node:timers/promises';
import { LATE, orLate } from '../contracts/deadline.js';
import type { Cue, Input } from '../contracts/turn.js';
import { OPT_OUT } from '../conversation/outbound.js';
import { firstSnapshot, interject, type Step, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import type { NewCall, StoredCall } from '../store/store.js';
import { Outage } from './outages.js';
import { type CallRef, type CallState, type ExchangeParts, type Reply, TurnLog } from './turn-log.js';

export type { CallRef, CallRef as Party, CallState, ChannelEffects, Reply } from './turn-log.js';

/** The input for the turn that a call is waiting on, given the tag that it waits at; or `prompt`. */
export type InputFor = (waitingAt: string) => Input;

/** How long a caller is kept in silence for an effect before the holding line. */
export const HOLD_LINE_AFTER_MS = 3000;
/** Looks at another process's effect grow rarer, or the callers of one that died would keep the store busy. */
const POLL = { first: 50, longest: 400 };

/**
 * What every channel talks to. Each turn of a call has a number, and is committed before its reply is given;
 * a request for a turn that has been taken gets the stored reply.
 */
export class Exchange {
  /** Told of each committed turn. */
  readonly watchers: TurnLog['watchers'];
  private readonly log: TurnLog;

  constructor(private readonly parts: ExchangeParts) {
    this.log = new TurnLog(parts);
    this.watchers = this.log.watchers;
  }

  /** Turn 1 of a call, which is created unless it exists. */
  async begin(call: NewCall, variables?: object, input: Input = {}): Promise<Reply> {
    const deadline = Date.now() + HOLD_LINE_AFTER_MS;
    const first = await this.log.once(call.id, 1, async () => {
      if (this.log.recent.get(call.id)) return undefined;
      const snapshot = firstSnapshot(await this.parts.flows.version(call.version), variables);
      return this.log.take({ call, snapshot }, input);
    });
    const reply = await this.follow(call, first ? first.next : 1, () => input, deadline, first);
    if (!reply) throw new Error(`The call ${call.id} belongs to another carrier.`);
    return reply;
  }

  /** The reply to a later turn. Undefined when this carrier has no such call. */
  answer(party: CallRef, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    return this.follow(party, number, inputFor, Date.now() + HOLD_LINE_AFTER_MS);
  }

  /**
   * The opt-out key was pressed. When its turn has gone to something else it takes the next, so it outwaits any
   * effect that is under way.
   */
  async optOut(party: CallRef, number: number): Promise<Reply | undefined> {
    const input: InputFor = () => ({ entry: OPT_OUT });
    let reply = await this.answer(party, number, input);
    for (let tries = 0; reply && (reply.wait.kind === 'hold' || (reply.optOutKey && tries++ < 10)); )
      reply = await this.answer(party, reply.next, input);
    // The key still counts when word of the hang-up that followed it came first.
    if (reply?.wait.kind === 'end' && reply.wait.reason === 'hangup') await this.hangUp(party, input);
    return reply;
  }

  /** All that a call has said since it last waited for the other party, from the turn `first`, which is `floor` or later. */
  async latest(party: CallRef, floor: number): Promise<{ first: number; reply: Reply }> {
    const { call } = (await this.read(party)) ?? {};
    if (!call) throw new Error(`The call ${party.id} is not in the store.`);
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
   * The other party has gone. When they left a handover with a result, such as a recording, the script gets it,
   * even if the carrier's word that the call is over came first.
   */
  async hangUp(party: CallRef, inputFor?: InputFor): Promise<void> {
    for (let tries = 0; tries < 10; tries++) {
      const standing = await this.read(party);
      if (!standing) return;
      const { call, snapshot } = standing;
      const input = { ...inputFor?.(await this.log.waitingAt(standing)), hangup: true };
      if (snapshot.ended && (input.result ?? input.entry) === undefined) return;
      const number = (call.turn ?? 0) + 1;
      // The result of an effect that is under way is worth the wait: it may be what the caller phoned for.
      const busy = this.log.underWay(call.id, number);
      if (busy) await busy.catch(() => {});
      else if (await this.log.once(call.id, number, () => this.log.take(standing, input))) return;
    }
  }

  /** What a call would say to an input, without storing it. `keep` stores it after all. */
  async preview(
    standing: CallState,
    input: Input,
  ): Promise<{ step: Step; keep(): Promise<unknown>; announce(): void }> {
    const setting = await this.log.setting(standing.call);
    const taken = await step(setting, standing.snapshot, input);
    return {
      step: taken,
      keep: () =>
        this.log.once(standing.call.id, (standing.call.turn ?? 0) + 1, () =>
          this.log.commit(setting, standing, taken),
        ),
      announce: () => announce(setting.flow, setting.call, taken.events),
    };
  }

  /** A built-in message in the call's own language and voice. */
  async message({ call, snapshot }: CallState, name: string): Promise<Cue[]> {
    return interject(await this.log.setting(call), snapshot, name);
  }

  /** Cues that are no turn of the call, in the call's voice. */
  async narrated({ call }: CallState, cues: readonly Cue[]): Promise<readonly Cue[]> {
    return this.log.narrated(await this.log.setting(call), call, cues);
  }

  read(party: CallRef): ReturnType<TurnLog['read']> {
    return this.log.read(party);
  }

  /** Whether a call has begun, here or in another process. */
  async knows({ id }: CallRef): Promise<boolean> {
    return Boolean(this.log.underWay(id, 1) ?? this.log.recent.get(id) ?? (await this.parts.store.call(id)));
  }

  /** Waits for the turns and effects that are under way. */
  drain(): Promise<void> {
    return this.log.drain();
  }

  /** Gathers the replies from `number` on, through any effects, until the other party is waited for. */
  private async follow(
    party: CallRef,
    number: number,
    inputFor: InputFor,
    deadline: number,
    earlier?: Reply,
  ): Promise<Reply | undefined> {
    let reply = earlier;
    let polls = 0;
    while (!reply || (reply.wait.kind === 'hold' && Date.now() < deadline)) {
      const wanted = reply?.next ?? number;
      const working = this.log.underWay(party.id, wanted);
      const turn = this.log.once(party.id, wanted, () => this.turn(party, wanted, inputFor));
      const next = working ? await orLate(turn, deadline - Date.now()) : await turn;
      if (next === LATE) return reply ?? { next: wanted, cues: [], wait: { kind: 'hold', until: deadline } };
      if (!next && !working) return undefined;
      if (next) reply = reply ? { ...next, cues: [...reply.cues, ...next.cues] } : next;
      // Another process has the effect.
      if (next?.next === wanted) await sleep(Math.min(POLL.first * 2 ** polls++, POLL.longest));
    }
    return reply;
  }

  /** The stored reply to a turn, or a new one when the call is waiting for that turn. */
  private async turn(party: CallRef, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    const recent = this.log.recent.get(party.id);
    if (recent?.call.turn === number - 1 && recent.call.carrier === party.carrier && recent.asking) {
      const reply = await this.log.take(recent, inputFor('prompt'));
      if (reply) return reply;
    }
    for (const outagesBefore = this.parts.outages.count; ; ) {
      const standing = await this.read(party);
      if (!standing) return undefined;
      // A read that hung through an outage: its caller has been sent away.
      if (this.parts.outages.count !== outagesBefore) throw new Outage();
      const { call, snapshot } = standing;
      if (number <= call.turn) return this.log.stored(call, number);
      if (snapshot.ended && !(snapshot.ended === 'completed' && inputFor('end').entry)) {
        return { next: number, cues: [], wait: { kind: 'end', reason: snapshot.ended } };
      }
      if (number > call.turn + 1) return this.log.stored(call, call.turn);

      const waitingAt = await this.log.waitingAt(standing);
      const { wait } = waitingAt === 'prompt' ? { wait: undefined } : await this.log.stored(call, call.turn);
      if (wait?.kind === 'hold' && Date.now() < wait.until) return { next: number, cues: [], wait };
      const lost = { result: 'failed', detail: 'the server stopped while this was under way' };
      const reply = await this.log.take(standing, wait?.kind === 'hold' ? lost : inputFor(waitingAt));
      if (reply) return reply;
    }
  }
}
