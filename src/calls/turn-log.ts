import { randomUUID } from 'node:crypto';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { CallInfo, Cue, End, Handover, Input, Prompt } from '../contracts/turn.js';
import { DEFAULT_DEADLINE, runEffect } from '../conversation/effect.js';
import { FINALLY } from '../conversation/follow-up.js';
import type { Snapshot } from '../conversation/machine/memory.js';
import { optOutKeyOf } from '../conversation/outbound.js';
import type { Runnable } from '../conversation/runnable.js';
import { scrub } from '../conversation/secrets.js';
import { type Setting, type Step, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import type { Value } from '../language/value.js';
import type { Seal } from '../store/seal.js';
import { capacityAt } from '../store/seats.js';
import type { NewCall, Store, StoredCall, TurnWrite } from '../store/store.js';
import { wholeReply } from '../store/turns.js';
import type { Flows } from './flows.js';
import type { Load } from './load.js';
import { Narrator } from './narrator.js';
import type { OptOuts } from './opt-outs.js';
import type { Outages } from './outages.js';
import { Recent } from './recent.js';
import { type Shape, Shapes } from './shapes.js';

/** An effect is running between two turns. After `until`, the process that runs it is presumed dead. */
export interface Hold {
  readonly kind: 'hold';
  readonly until: number;
  /** A random id, by which a process can tell its own commit of this turn from another's. */
  readonly claim?: string;
}

export interface Reply {
  /** The number under which the answer to this reply is expected. */
  readonly next: number;
  readonly cues: readonly Cue[];
  readonly wait: Prompt | Handover | End | Hold;
  /** On a campaign call, the key that must work during all of the cues. */
  readonly optOutKey?: string;
}

/** Identifies a call. A carrier can reach only its own calls. */
export type CallRef = Pick<NewCall, 'id' | 'carrier'>;

/** A call and its machine's state. A call that has no turn yet has no key. */
export interface CallState {
  readonly call: NewCall & Partial<StoredCall>;
  readonly snapshot: Snapshot;
}

/** The work for a handover that the server does itself, such as sending a text. Undefined leaves it to the channel. */
export type ChannelEffects = (call: NewCall, handover: Handover) => (() => Promise<Input>) | undefined;

export interface ExchangeParts {
  readonly store: Store;
  readonly flows: Flows;
  readonly seal: Seal;
  readonly logger: Logger;
  readonly channelEffects: ChannelEffects;
  readonly load: Load;
  readonly outages: Outages;
  readonly optOuts: OptOuts;
}

/** The time that a finished effect gets for the turn that stores its result. */
const RESULT_GRACE_MS = 5000;
const CACHED_CALLS = 5000;
const LARGEST_CACHED_SNAPSHOT = 2000;

type Work = () => Promise<Input>;

const skipWork: Work = () => Promise.reject(new Error('it was not begun, since the database was down'));

/** The result of an effect whose process died while it was running. */
export const LOST_RESULT: Input = { result: 'failed', detail: 'the server stopped while this was under way' };

/** A phone call that has had no turn for this long may have ended without our being told. */
export const QUIET_CALL_MS = 20_000;

export const isPhoneCall = ({ medium }: NewCall): boolean => medium === 'phone' || medium === 'robocall';

/**
 * A conversation in writing is ended by its expiry, so only its end needs a look. A call that holds a seat is looked
 * at too, or a hang-up that we never heard of would keep that seat.
 */
function finallyAt({ flow, now }: Setting, call: NewCall, { ended, state }: Snapshot): number | undefined {
  if (!flow.definition.on?.[FINALLY] && (ended || !capacityAt(flow.meta(state)))) return undefined;
  if (ended) return now;
  return isPhoneCall(call) ? now + QUIET_CALL_MS : undefined;
}

export function settingOf(flow: Runnable, { id, medium, direction, from, to }: NewCall): Setting {
  const call: CallInfo = { id, medium, direction, from: from ?? undefined, to: to ?? undefined };
  return { flow, call, now: Date.now() };
}

export const holdFor = (deadline = DEFAULT_DEADLINE): Hold => ({
  kind: 'hold',
  until: Date.now() + deadline + RESULT_GRACE_MS,
  claim: randomUUID(),
});

/**
 * Writes each turn of a call once. An effect runs only after the turn that reaches it is committed, and only in the
 * process whose commit succeeded, so it never runs twice.
 */
export class TurnLog {
  /** These are told of each committed turn, and of when it began. */
  readonly watchers = new Set<(call: NewCall, step: Step, number: number, began: number) => void>();
  /** Saves reading a call back. An entry may be out of date, which is safe, because a commit on top of it fails. */
  readonly recent = new Recent<CallState & { call: StoredCall; asking: boolean }>(CACHED_CALLS);
  private readonly inFlight = new Map<string, Promise<Reply | undefined>>();
  private readonly shapes = new WeakMap<Runnable, Shapes>();
  private readonly narrator: Narrator;

  constructor(private readonly parts: ExchangeParts) {
    this.narrator = new Narrator(parts);
  }

  /** Adds audio to the cues, if the flow speaks in a plugin's voice. */
  async narrated({ flow, now }: Setting, call: NewCall, cues: readonly Cue[]): Promise<readonly Cue[]> {
    return flow.synthesised ? this.narrator.narrate(flow, call, cues, now) : cues;
  }

  /** The turn, if this process is taking it now. */
  underWay(id: string, number: number): Promise<Reply | undefined> | undefined {
    return this.inFlight.get(`${id} ${number}`);
  }

  async read({ id, carrier }: CallRef): Promise<(CallState & { call: StoredCall }) | undefined> {
    const call = await this.parts.store.call(id);
    return call?.carrier === carrier ? { call, snapshot: this.parts.seal.read(call.snapshot) } : undefined;
  }

  /** Waits for the turns and effects that are under way. */
  async drain(): Promise<void> {
    while (this.inFlight.size) await Promise.allSettled(this.inFlight.values());
  }

  /** Runs the machine on an input and commits the step. */
  async take(current: CallState, input: Input): Promise<Reply | undefined> {
    const setting = await this.setting(current.call);
    return this.commit(setting, current, await step(setting, current.snapshot, input));
  }

  /** Stores a step as the call's next turn and starts its effect. Undefined means that the turn was taken already. */
  async commit(setting: Setting, { call }: CallState, taken: Step): Promise<Reply | undefined> {
    const { outages } = this.parts;
    const { snapshot } = taken;
    // The audio is stored with the reply, so that a repeat of the turn has the same voice.
    const cues = setting.flow.synthesised ? await this.narrated(setting, call, taken.cues) : taken.cues;
    const { wait, work } = this.plan(setting, call, taken);
    const optOutKey = optOutKeyOf(setting.flow, setting.call, snapshot);
    const turn = this.rowOf(setting, call, taken, { cues, wait, optOutKey });
    const outagesBefore = outages.count;
    const key = (await this.write(turn)) ?? (work && (await this.keyIfOurs(turn)));
    if (key === undefined) return undefined;

    turn.shape.stored = true;
    this.cache(turn, key, snapshot, wait.kind === 'prompt');
    // If the commit hung through an outage, the caller was told to try later, and must not be served twice.
    const abandoned = outages.count !== outagesBefore && taken.wait.kind === 'effect';
    if (work) this.startEffect(call, turn.number, snapshot, abandoned ? skipWork : work);
    setImmediate(() => {
      announce(setting.flow, setting.call, taken.events);
      for (const watcher of this.watchers) watcher(call, taken, turn.number, setting.now);
    });
    return { next: turn.number + 1, cues, wait, optOutKey };
  }

  /** Stores what a step has set without spending a turn on it. Nothing happens once the call has moved on. */
  async amend({ call, snapshot }: CallState, memory: Snapshot['memory']): Promise<void> {
    const { store, seal } = this.parts;
    await store.db
      .updateTable('calls')
      .set({
        snapshot: seal.write({ ...snapshot, memory }, memory.secrets !== undefined),
        outcome: memory.outcome ?? null,
      })
      .where('id', '=', call.id)
      .where('turn', '=', call.turn ?? 0)
      .execute();
  }

  /** Decides what the turn waits for, and what work this process must then do. */
  private plan(
    setting: Setting,
    call: NewCall,
    { wait, snapshot }: Step,
  ): { wait: Reply['wait']; work?: Work } {
    if (wait.kind === 'effect')
      return { wait: holdFor(wait.deadline), work: () => runEffect(setting, snapshot, wait) };
    const work = wait.kind === 'handover' ? this.parts.channelEffects(call, wait) : undefined;
    if (work) return { wait: holdFor(), work };
    return { wait: snapshot.ended && wait.kind !== 'end' ? { kind: 'end', reason: snapshot.ended } : wait };
  }

  private rowOf(
    setting: Setting,
    call: CallState['call'],
    { snapshot, events }: Step,
    reply: Omit<Reply, 'next'>,
  ): TurnWrite & { shape: Shape } {
    const { seal } = this.parts;
    const { flow } = setting;
    const shapes = this.shapes.get(flow) ?? new Shapes(flow, call.version);
    this.shapes.set(flow, shapes);
    const fixed =
      reply.wait.kind === 'prompt' && reply.wait === flow.prompt(snapshot.state, snapshot.memory.language);
    const own = shapes.divide(events, reply, fixed);
    const secret = snapshot.memory.secrets !== undefined;
    return {
      call,
      number: (call.turn ?? 0) + 1,
      at: setting.now,
      finallyAt: finallyAt(setting, call, snapshot),
      status: snapshot.ended ?? 'in-progress',
      outcome: snapshot.memory.outcome ?? null,
      state: snapshot.state,
      snapshot: seal.write(snapshot, secret),
      reply: seal.write(own.reply, secret),
      events: own.events,
      shape: own.shape,
    };
  }

  /** Writes a turn, and tries again if the database fails. It gives the call's key, unless the turn was taken. */
  private async write(turn: TurnWrite): Promise<number | undefined> {
    const { store, load, outages } = this.parts;
    load.offered++;
    try {
      const key = await store.commit(turn);
      load.stored++;
      return key;
    } catch {
      load.offered--;
      return outages.withRetry(() => store.commit(turn));
    }
  }

  /**
   * A cut connection can hide that a commit went through, and then the retry finds the turn taken. If the stored
   * reply has our claim, the turn is ours after all, and so is its effect.
   */
  private keyIfOurs(turn: TurnWrite): Promise<number | undefined> {
    const { store, outages } = this.parts;
    return outages.withRetry(async () => {
      const call = await store.call(turn.call.id);
      return call && (await store.reply(call, turn.number)) === turn.reply ? call.key : undefined;
    });
  }

  private cache(turn: TurnWrite, key: number, snapshot: Snapshot, asking: boolean): void {
    const { id, flow, version, medium, direction, from, to, carrier } = turn.call;
    const call = { key, id, flow, version, medium, direction, from, to, carrier, turn: turn.number };
    if (turn.snapshot.length > LARGEST_CACHED_SNAPSHOT) this.recent.delete(id);
    else this.recent.set(id, { call, snapshot, asking });
  }

  /** Runs the effect of a turn, and commits its result as the next turn. */
  private startEffect(call: NewCall, number: number, { state, memory }: Snapshot, work: Work): void {
    const { logger, outages } = this.parts;
    const failed = (error: unknown): Input => {
      const detail = scrub(memory, messageOf(error));
      logger.warn({ call: call.id }, `${state} failed: ${detail}`);
      return { result: 'failed', detail };
    };
    const commitResult = async (input: Input): Promise<Reply | undefined> => {
      const current = await this.read(call);
      // Another process may have stored a hang-up meanwhile. That leaves the state as it was, so the result counts.
      const awaited =
        current?.call.turn === number || (current?.snapshot.ended && current.snapshot.state === state);
      return current && awaited ? this.take(current, input) : undefined;
    };
    const result = work()
      .catch(failed)
      .then((input) => outages.retryUntilRecovery(() => commitResult(input)));
    this.track(`${call.id} ${number + 1}`, result).catch((error) =>
      logger.error({ call: call.id }, messageOf(error)),
    );
  }

  /** Requests for one turn that overlap in this process share its work. */
  once(id: string, number: number, work: () => Promise<Reply | undefined>): Promise<Reply | undefined> {
    const key = `${id} ${number}`;
    return this.inFlight.get(key) ?? this.track(key, work());
  }

  private track(key: string, work: Promise<Reply | undefined>): Promise<Reply | undefined> {
    const turn = work.finally(() => this.inFlight.get(key) === turn && this.inFlight.delete(key));
    this.inFlight.set(key, turn);
    return turn;
  }

  async stored(call: StoredCall, number: number): Promise<Reply> {
    const text = await this.parts.store.reply(call, number);
    if (text === undefined) throw new Error(`Turn ${number} of the call ${call.id} is not in the store.`);
    const { store, seal } = this.parts;
    return { ...(await wholeReply<Omit<Reply, 'next'>>(store.db, seal.read(text))), next: number + 1 };
  }

  /** The tag that a call is waiting at, or else `prompt` or `end`; and that tag's params. */
  async waitingAt({ call, snapshot }: CallState): Promise<[tag: string, params?: Value]> {
    const { wait } = (await this.parts.flows.version(call.version)).meta(snapshot.state);
    return wait === undefined ? ['end'] : wait.kind === 'prompt' ? ['prompt'] : [wait.tag, wait.params];
  }

  async setting(call: NewCall): Promise<Setting> {
    return settingOf(await this.parts.flows.version(call.version), call);
  }
}
