import type { TaskWait } from '../contracts/definition.js';
import type { CallEvent, Cue, End, Handover, Prompt, Run } from '../contracts/turn.js';
import type { Value } from '../language/value.js';
import type { MachineEvent } from './machine/machine.js';
import type { Snapshot } from './machine/memory.js';

/** The machine's event for an input, and what the input adds to the call's record. */
export interface Answer {
  readonly event: MachineEvent;
  readonly events: CallEvent[];
  /** The other party asked who is calling. */
  readonly screened?: true;
}

/** Work for a tag's `run`, with its arguments filled in. */
export interface Effect extends Omit<TaskWait, 'kind' | 'args' | 'values'> {
  readonly kind: 'effect';
  readonly values: readonly Value[];
  readonly args: readonly (readonly Run[])[];
}

export interface Step {
  readonly snapshot: Snapshot;
  readonly cues: readonly Cue[];
  readonly wait: Prompt | Handover | Effect | End;
  readonly events: readonly CallEvent[];
}
