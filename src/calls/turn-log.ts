import { randomUUID } from 'node:crypto';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { CallInfo, Cue, End, Handover, Input, Prompt } from '../contracts/turn.js';
import { DEFAULT_DEADLINE, runEffect } from '../conversation/effect.js';
import type { Snapshot } from '../conversation/machine/memory.js';
import { optOutKeyOf } from '../conversation/outbound.js';
import { scrub } from '../conversation/secrets.js';
import { type Setting, type Step, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import type { Seal } from '../store/seal.js';
import type { NewCall, Store, StoredCall, TurnWrite } from '../store/store.js';
import { keyIfOurs } from './doubtful-commit.js';
import type { Flows } from './flows.js';
import type { Load } from './load.js';
import { Narrator } from './narrator.js';
import type { Outages } from './outages.js';
import { Recent } from './recent.js';

/** Work is under way between two turns. Once `until` has passed, the process that took it on is presumed dead. */
export interface Hold {
  readonly kind: 'hold';
  readonly until: number;
  /** Tells this turn from another process's try at the same one. */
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

/** A call, as the carrier that it came from names it. */
export type CallRef = Pick<NewCall, 'id' | 'carrier'>;

/** A call as it stands. */
export interface CallState {
  readonly call: NewCall & Partial<StoredCall>;
  readonly snapshot: Snapshot;
}

/** Work that the host does itself for a handover, such as sending a text. Undefined leaves it to the channel. */
export type ChannelEffects = (call: NewCall, handover: Handover) => (() => Promise<Input>) | undefined;

export interface ExchangeParts {
  readonly store: Store;
  readonly flows: Flows;
  readonly seal: Seal;
  readonly logger: Logger;
  readonly channelEffects: ChannelEffects;
  readonly load: Load;
  readonly outages: Outages;
}

/** Time for a finished effect's own turn: its lookups, its taps and its commit. */
const GRACE = 5000;
const REMEMBERED = 5000;
const LARGEST_REMEMBERED = 2000;

const forgo = (): Promise<Input> =>
  Promise.reject(new Error('it was not begun, since the database was down'));

function storedCall(
  { id, flow, version, medium, direction, from, to, carrier }: NewCall,
  key: number,
  turn: number,
): StoredCall {
  return { key, id, flow, version, medium, direction, from, to, carrier, turn };
}

/**
 * Writes the turns of calls, each once. An effect runs only after the turn that reaches it is committed, and only
 * in the process whose commit succeeded, so it never runs twice.
 */
export class TurnLog {
  /** Told of each committed turn, and of when it began. */
  readonly watchers = new Set<(call: NewCall, step: Step, number: number, began: number) => void>();
  /** Saves reading a call back. It is only a guess: a commit on top of an entry that is out of date fails. */
  readonly recent = new Recent<CallState & { call: StoredCall; asking: boolean }>(REMEMBERED);
  private readonly inFlight = new Map<string, Promise<Reply | undefined>>();
  private readonly texts = new WeakMap<Reply['cues'], string>();

  private readonly narrator: Narrator;

  constructor(private readonly parts: ExchangeParts) {
    this.narrator = new Narrator(parts);
  }

  /** Cues with their audio, where the flow has a plugin's voice. */
  async narrated({ flow, now }: Setting, call: NewCall, cues: readonly Cue[]): Promise<readonly Cue[]> {
    return flow.synthesised ? this.narrator.narrate(flow, call, cues, now) : cues;
  }

  /** A turn that this process is taking now. */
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

  async take(standing: CallState, input: Input): Promise<Reply | undefined> {
    const setting = await this.setting(standing.call);
    return this.commit(setting, standing, await step(setting, standing.snapshot, input));
  }

  /** Undefined when another request took the turn first. */
  async commit(setting: Setting, { call }: CallState, taken: Step): Promise<Reply | undefined> {
    const { store, seal, load, outages } = this.parts;
    const { snapshot, events } = taken;
    // Before the commit, so that a repeat of the turn gets the same voice.
    const cues = setting.flow.synthesised ? await this.narrated(setting, call, taken.cues) : taken.cues;
    const number = (call.turn ?? 0) + 1;
    const { wait, work } = this.plan(setting, call, taken);
    const secret = snapshot.memory.secrets !== undefined;
    const optOutKey = optOutKeyOf(setting.flow, setting.call, snapshot);
    const reply = { cues, wait, optOutKey };
    const stored = seal.write(snapshot, secret);
    const write: TurnWrite = {
      call,
      number,
      at: setting.now,
      status: snapshot.ended ?? 'in-progress',
      outcome: snapshot.memory.outcome ?? null,
      state: snapshot.state,
      snapshot: stored,
      reply: secret || work ? seal.write(reply, secret) : this.written(reply),
      events: JSON.stringify(events),
    };
    const outagesBefore = outages.count;
    let key: number | undefined;
    try {
      load.offered++;
      key = await store.commit(write);
      load.stored++;
    } catch {
      load.offered--;
      key = await outages.withRetry(() => store.commit(write));
    }
    if (work) key ??= await outages.withRetry(() => keyIfOurs(store, write));
    if (key === undefined) return undefined;
    if (stored.length > LARGEST_REMEMBERED) this.recent.delete(call.id);
    else
      this.recent.set(call.id, {
        call: storedCall(call, key, number),
        snapshot,
        asking: wait.kind === 'prompt',
      });
    // A commit that hung through an outage: its caller was told to try later, and must not be served twice.
    const forsaken = outages.count !== outagesBefore && taken.wait.kind === 'effect';
    if (work) this.start(call, number, snapshot, forsaken ? forgo : work);
    setImmediate(() => {
      announce(setting.flow, setting.call, events);
      for (const watcher of this.watchers) watcher(call, taken, number, setting.now);
    });
    return { next: number + 1, cues, wait, optOutKey };
  }

  /** A rehearsed step gives every call the same cues, so their text is made once. */
  private written(reply: Omit<Reply, 'next'>): string {
    const text = this.texts.get(reply.cues) ?? JSON.stringify(reply);
    this.texts.set(reply.cues, text);
    return text;
  }

  /** What is stored as the turn's wait, and the work that this process then owes. */
  private plan(
    setting: Setting,
    call: NewCall,
    { wait, snapshot }: Step,
  ): { wait: Reply['wait']; work?: () => Promise<Input> } {
    const hold = (deadline = DEFAULT_DEADLINE): Hold => ({
      kind: 'hold',
      until: Date.now() + deadline + GRACE,
      claim: randomUUID(),
    });
    if (wait.kind === 'effect')
      return { wait: hold(wait.deadline), work: () => runEffect(setting, snapshot, wait) };
    const work = wait.kind === 'handover' ? this.parts.channelEffects(call, wait) : undefined;
    if (work) return { wait: hold(), work };
    return { wait: snapshot.ended ? { kind: 'end', reason: snapshot.ended } : wait };
  }

  private start(
    party: NewCall,
    number: number,
    { state, memory }: Snapshot,
    work: () => Promise<Input>,
  ): void {
    const { logger, outages } = this.parts;
    const finish = async (): Promise<Reply | undefined> => {
      const input = await work().catch((error): Input => {
        const detail = scrub(memory, messageOf(error));
        logger.warn({ call: party.id }, `${state} failed: ${detail}`);
        return { result: 'failed', detail };
      });
      return outages.retryUntilRecovery(() => keep(input));
    };
    const keep = async (input: Input): Promise<Reply | undefined> => {
      const standing = await this.read(party);
      // A hang-up that another process took meanwhile leaves the state as it was.
      const current =
        standing?.call.turn === number || (standing?.snapshot.ended && standing.snapshot.state === state);
      return standing && current ? this.take(standing, input) : undefined;
    };
    this.track(`${party.id} ${number + 1}`, finish()).catch((error) =>
      logger.error({ call: party.id }, messageOf(error)),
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
    return { ...this.parts.seal.read<Omit<Reply, 'next'>>(text), next: number + 1 };
  }

  async waitingAt({ call, snapshot }: CallState): Promise<string> {
    const { wait } = (await this.parts.flows.version(call.version)).meta(snapshot.state);
    return wait === undefined ? 'end' : wait.kind === 'prompt' ? 'prompt' : wait.tag;
  }

  async setting({ id, version, medium, direction, from, to }: NewCall): Promise<Setting> {
    const call: CallInfo = { id, medium, direction, from: from ?? undefined, to: to ?? undefined };
    return { flow: await this.parts.flows.version(version), call, now: Date.now() };
  }
}
