import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_DEADLINE, runEffect } from '../conversation/effect.js';
import type { Snapshot } from '../conversation/memory.js';
import { optOutKeyOf } from '../conversation/outbound.js';
import { scrub } from '../conversation/secrets.js';
import { firstSnapshot, interject, type Setting, type Step, step } from '../conversation/step.js';
import { announce } from '../conversation/taps.js';
import { LATE, orLate } from '../engine/deadline.js';
import { type Logger, messageOf } from '../engine/logger.js';
import type { CallInfo, Cue, End, Handover, Input, Prompt } from '../engine/turn.js';
import type { Seal } from '../store/seal.js';
import type { NewCall, Store, StoredCall } from '../store/store.js';
import type { Flows } from './flows.js';
import { Recent } from './recent.js';

/** Work is under way between two turns. Once `until` has passed, the process that took it on is presumed dead. */
export interface Hold {
  readonly kind: 'hold';
  readonly until: number;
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
export type Party = Pick<NewCall, 'id' | 'carrier'>;

/** A call as it stands. */
export interface Standing {
  readonly call: NewCall & Partial<StoredCall>;
  readonly snapshot: Snapshot;
}

/** Work that the host does itself for a handover, such as sending a text. Undefined leaves it to the channel. */
export type Errands = (call: NewCall, handover: Handover) => (() => Promise<Input>) | undefined;

/** The input for the turn that a call is waiting on, given the tag that it waits at; or `prompt`. */
export type InputFor = (waitingAt: string) => Input;

export interface ExchangeParts {
  readonly store: Store;
  readonly flows: Flows;
  readonly seal: Seal;
  readonly logger: Logger;
  readonly errands: Errands;
}

/** How long a caller is kept in silence for an effect before the holding line. */
const PATIENCE = 3000;
const POLL = 50;
/** Time for a finished effect's own turn: its lookups, its taps and its commit. */
const GRACE = 5000;
const REMEMBERED = 5000;
const LARGEST_REMEMBERED = 2000;

function storedCall(
  { id, flow, version, medium, direction, from, to, carrier }: NewCall,
  key: number,
  turn: number,
): StoredCall {
  return { key, id, flow, version, medium, direction, from, to, carrier, turn };
}

/**
 * Takes the turns of stored calls, for every channel. Each turn has a number, and is committed before its
 * reply is given; a request for a turn that has been taken gets the stored reply. An effect runs only after
 * the turn that reaches it is committed, in the one process whose commit succeeded, so it never runs twice.
 */
export class Exchange {
  /** Told of each committed turn. */
  readonly watchers = new Set<(call: NewCall, step: Step, number: number) => void>();
  private readonly inFlight = new Map<string, Promise<Reply | undefined>>();
  /** Saves reading a call back. It is only a guess: a commit on top of an entry that is out of date fails. */
  private readonly recent = new Recent<Standing & { call: StoredCall; asking: boolean }>(REMEMBERED);

  constructor(private readonly parts: ExchangeParts) {}

  /** Turn 1 of a call, which is created unless it exists. */
  async begin(call: NewCall, variables?: object, input: Input = {}): Promise<Reply> {
    const deadline = Date.now() + PATIENCE;
    const first = await this.once(call.id, 1, async () => {
      if (this.recent.get(call.id)) return undefined;
      const snapshot = firstSnapshot(await this.parts.flows.version(call.version), variables);
      return this.take({ call, snapshot }, input);
    });
    const reply = await this.follow(call, first ? first.next : 1, () => input, deadline, first);
    if (!reply) throw new Error(`The call ${call.id} belongs to another carrier.`);
    return reply;
  }

  /** The reply to a later turn. Undefined when this carrier has no such call. */
  answer(party: Party, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    return this.follow(party, number, inputFor, Date.now() + PATIENCE);
  }

  /**
   * The other party has gone. When they left a handover with a result, such as a recording, the script gets it,
   * even if the carrier's word that the call is over came first.
   */
  async hangUp(party: Party, inputFor?: InputFor): Promise<void> {
    for (let tries = 0; tries < 10; tries++) {
      const standing = await this.standing(party);
      if (!standing) return;
      const { call, snapshot } = standing;
      const input = { ...inputFor?.(await this.waitingAt(standing)), hangup: true };
      if (snapshot.ended && (input.result ?? input.entry) === undefined) return;
      const number = (call.turn ?? 0) + 1;
      // The result of an effect that is under way is worth the wait: it may be what the caller phoned for.
      const busy = this.inFlight.get(`${call.id} ${number}`);
      if (busy) await busy.catch(() => {});
      else if (await this.once(call.id, number, () => this.take(standing, input))) return;
    }
  }

  /** What a call would say to an input, without storing it. `keep` stores it after all. */
  async preview(
    standing: Standing,
    input: Input,
  ): Promise<{ step: Step; keep(): Promise<unknown>; announce(): void }> {
    const setting = await this.setting(standing.call);
    const taken = await step(setting, standing.snapshot, input);
    return {
      step: taken,
      keep: () =>
        this.once(standing.call.id, (standing.call.turn ?? 0) + 1, () =>
          this.commit(setting, standing, taken),
        ),
      announce: () => announce(setting.flow, setting.call, taken.events),
    };
  }

  /** A built-in message in the call's own language and voice. */
  async message({ call, snapshot }: Standing, name: string): Promise<Cue[]> {
    return interject(await this.setting(call), snapshot, name);
  }

  async standing({ id, carrier }: Party): Promise<(Standing & { call: StoredCall }) | undefined> {
    const call = await this.parts.store.call(id);
    return call?.carrier === carrier ? { call, snapshot: this.parts.seal.read(call.snapshot) } : undefined;
  }

  /** Waits for the turns and effects that are under way. */
  async drain(): Promise<void> {
    while (this.inFlight.size) await Promise.allSettled(this.inFlight.values());
  }

  /** Gathers the replies from `number` on, through any effects, until the other party is waited for. */
  private async follow(
    party: Party,
    number: number,
    inputFor: InputFor,
    deadline: number,
    earlier?: Reply,
  ): Promise<Reply | undefined> {
    let reply = earlier;
    while (!reply || (reply.wait.kind === 'hold' && Date.now() < deadline)) {
      const wanted = reply?.next ?? number;
      const working = this.inFlight.has(`${party.id} ${wanted}`);
      const turn = this.once(party.id, wanted, () => this.turn(party, wanted, inputFor));
      const next = working ? await orLate(turn, deadline - Date.now()) : await turn;
      if (next === LATE) return reply ?? { next: wanted, cues: [], wait: { kind: 'hold', until: deadline } };
      if (!next && !working) return undefined;
      if (next) reply = reply ? { ...next, cues: [...reply.cues, ...next.cues] } : next;
      // Another process has the effect.
      if (next?.next === wanted) await sleep(POLL);
    }
    return reply;
  }

  /** The stored reply to a turn, or a new one when the call is waiting for that turn. */
  private async turn(party: Party, number: number, inputFor: InputFor): Promise<Reply | undefined> {
    const recent = this.recent.get(party.id);
    if (recent?.call.turn === number - 1 && recent.call.carrier === party.carrier && recent.asking) {
      const reply = await this.take(recent, inputFor('prompt'));
      if (reply) return reply;
    }
    for (;;) {
      const standing = await this.standing(party);
      if (!standing) return undefined;
      const { call, snapshot } = standing;
      if (number <= call.turn) return this.stored(call, number);
      if (snapshot.ended && !(snapshot.ended === 'completed' && inputFor('end').entry)) {
        return { next: number, cues: [], wait: { kind: 'end', reason: snapshot.ended } };
      }
      if (number > call.turn + 1) return this.stored(call, call.turn);

      const waitingAt = await this.waitingAt(standing);
      const { wait } = waitingAt === 'prompt' ? { wait: undefined } : await this.stored(call, call.turn);
      if (wait?.kind === 'hold' && Date.now() < wait.until) return { next: number, cues: [], wait };
      const lost = { result: 'failed', detail: 'the server stopped while this was under way' };
      const reply = await this.take(standing, wait?.kind === 'hold' ? lost : inputFor(waitingAt));
      if (reply) return reply;
    }
  }

  private async take(standing: Standing, input: Input): Promise<Reply | undefined> {
    const setting = await this.setting(standing.call);
    return this.commit(setting, standing, await step(setting, standing.snapshot, input));
  }

  /** Undefined when another request took the turn first. */
  private async commit(setting: Setting, { call }: Standing, taken: Step): Promise<Reply | undefined> {
    const { store, seal } = this.parts;
    const { snapshot, cues, events } = taken;
    const number = (call.turn ?? 0) + 1;
    const { wait, work } = this.plan(setting, call, taken);
    const secret = snapshot.memory.secrets !== undefined;
    const optOutKey = optOutKeyOf(setting.flow, setting.call, snapshot);
    const stored = seal.write(snapshot, secret);
    const key = await store.commit({
      call,
      number,
      at: setting.now,
      status: snapshot.ended ?? 'in-progress',
      outcome: snapshot.memory.outcome ?? null,
      state: snapshot.state,
      snapshot: stored,
      reply: seal.write({ cues, wait, optOutKey }, secret),
      events: JSON.stringify(events),
    });
    if (key === undefined) return undefined;
    if (stored.length > LARGEST_REMEMBERED) this.recent.delete(call.id);
    else
      this.recent.set(call.id, {
        call: storedCall(call, key, number),
        snapshot,
        asking: wait.kind === 'prompt',
      });
    if (work) this.start(call, number, snapshot, work);
    setImmediate(() => {
      announce(setting.flow, setting.call, events);
      for (const watcher of this.watchers) watcher(call, taken, number);
    });
    return { next: number + 1, cues, wait, optOutKey };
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
    });
    if (wait.kind === 'effect')
      return { wait: hold(wait.deadline), work: () => runEffect(setting, snapshot, wait) };
    const work = wait.kind === 'handover' ? this.parts.errands(call, wait) : undefined;
    if (work) return { wait: hold(), work };
    return { wait: snapshot.ended ? { kind: 'end', reason: snapshot.ended } : wait };
  }

  private start(
    party: NewCall,
    number: number,
    { state, memory }: Snapshot,
    work: () => Promise<Input>,
  ): void {
    const { logger } = this.parts;
    const finish = async (): Promise<Reply | undefined> => {
      const input = await work().catch((error): Input => {
        const detail = scrub(memory, messageOf(error));
        logger.warn({ call: party.id }, `${state} failed: ${detail}`);
        return { result: 'failed', detail };
      });
      const standing = await this.standing(party);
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
  private once(
    id: string,
    number: number,
    work: () => Promise<Reply | undefined>,
  ): Promise<Reply | undefined> {
    const key = `${id} ${number}`;
    return this.inFlight.get(key) ?? this.track(key, work());
  }

  private track(key: string, work: Promise<Reply | undefined>): Promise<Reply | undefined> {
    const turn = work.finally(() => this.inFlight.get(key) === turn && this.inFlight.delete(key));
    this.inFlight.set(key, turn);
    return turn;
  }

  private async stored(call: StoredCall, number: number): Promise<Reply> {
    const text = await this.parts.store.reply(call, number);
    if (text === undefined) throw new Error(`Turn ${number} of the call ${call.id} is not in the store.`);
    return { ...this.parts.seal.read<Omit<Reply, 'next'>>(text), next: number + 1 };
  }

  private async waitingAt({ call, snapshot }: Standing): Promise<string> {
    const { wait } = (await this.parts.flows.version(call.version)).meta(snapshot.state);
    return wait === undefined ? 'end' : wait.kind === 'prompt' ? 'prompt' : wait.tag;
  }

  private async setting({ id, version, medium, direction, from, to }: NewCall): Promise<Setting> {
    const call: CallInfo = { id, medium, direction, from: from ?? undefined, to: to ?? undefined };
    return { flow: await this.parts.flows.version(version), call, now: Date.now() };
  }
}
