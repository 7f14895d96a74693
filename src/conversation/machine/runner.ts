import {
  type AnyActorScope,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  createActor,
  createMachine,
} from 'xstate';
import type { Action } from '../../contracts/definition.js';
import type { Context, MachineEvent } from './machine.js';
import type { Memory } from './memory.js';

/** One transition that was taken, with the actions that it ran and the memory that each one saw. */
export interface Move {
  readonly from: string;
  readonly to: string;
  /** Empty for an eventless transition. */
  readonly event: string;
  readonly actions: readonly { readonly action: Action; readonly memory: Memory }[];
  readonly memory: Memory;
}

/**
 * Sends events to a machine that no actor holds.
 *
 * XState's `resolveState` is linear in the machine's size, and its `getMicrosteps` builds an actor for each event.
 * To avoid both costs, this class makes its own actor scope and reads `_transitions`, which are not public API.
 * So package.json pins XState's version, and runner.test.js compares the result with the public functions'.
 */
export class Runner {
  private readonly resting = new Map<string, AnyMachineSnapshot>();
  private readonly scope: AnyActorScope;
  private origin = '';
  private moves: Move[] = [];
  private actions: Move['actions'][number][] = [];

  constructor(private readonly machine: AnyStateMachine) {
    const self = createActor(createMachine({}), {
      inspect: (event) => {
        const taken = event.type === '@xstate.microstep' && event._transitions[0];
        if (!taken) return;
        const { value, context } = event.snapshot as AnyMachineSnapshot;
        const from = this.moves.at(-1)?.to ?? this.origin;
        this.moves.push({
          from,
          to: value,
          event: taken.eventType,
          actions: this.actions,
          memory: context.memory,
        });
        this.actions = [];
      },
    });
    const ignore = (): void => {};
    this.scope = {
      self,
      id: '',
      sessionId: '',
      system: self.system,
      logger: ignore,
      defer: ignore,
      emit: ignore,
      stopChild: ignore,
      actionExecutor: ({ type, params, info }) => {
        this.actions.push({ action: { type, params } as Action, memory: (info.context as Context).memory });
      },
    };
  }

  /** The moves that an event causes. They stop at the machine's step limit, wherever that is. */
  send(state: string, context: Context, event: MachineEvent): Move[] {
    const snapshot = { ...this.restingAt(state), context };
    this.origin = state;
    this.moves = [];
    this.actions = [];
    try {
      this.machine.transition(snapshot, event, this.scope);
    } catch (error) {
      if (this.moves.length < (this.machine.options?.maxIterations ?? Infinity)) throw error;
    }
    return this.moves;
  }

  private restingAt(value: string): AnyMachineSnapshot {
    const persisted = { status: 'active', value, context: {}, children: {} };
    const snapshot = this.resting.get(value) ?? this.machine.restoreSnapshot(persisted as never, this.scope);
    this.resting.set(value, snapshot);
    return snapshot;
  }
}
