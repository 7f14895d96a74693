// A follow-up runs one entry of a flow, such as `finally`, on a copy of a conversation's memory. Nobody hears it.

import type { Definition } from '../contracts/definition.js';
import type { Input } from '../contracts/turn.js';
import { type Snapshot, toVariables } from './machine/memory.js';
import { type Setting, type Step, step } from './step.js';

export const FINALLY = 'finally';

export function isUnheard({ on, states }: Definition, entry: string | undefined): boolean {
  const target = entry === undefined ? undefined : on?.[entry]?.[0]?.target;
  return target !== undefined && states[target.slice(1)]?.meta.unheard === true;
}

/** The script's own outcome, or else how the conversation ended. */
const outcomeOf = ({ memory, ended }: Snapshot): string | undefined =>
  memory.outcome ?? (ended === 'hangup' ? 'hung-up' : ended);

/** The snapshot that a follow-up starts from. It has the conversation's values, and limits of its own. */
export function forkOf(
  snapshot: Snapshot,
  given: { id: string; seconds: number; outcome?: string; variables?: object },
): Snapshot {
  const { id, seconds, outcome = outcomeOf(snapshot) } = given;
  const { stack: _stack, misses: _misses, ...kept } = snapshot.memory;
  const variables = { ...kept.variables, ...toVariables(given.variables) };
  const memory = { ...kept, variables, followUp: { id, outcome, seconds } };
  const { state, replies, clockShift, ended = 'hangup' } = snapshot;
  return { state, memory, turns: 0, steps: 0, ended, replies, clockShift };
}

/** Takes a step of a conversation that is held in memory. When that ends it, the step goes on into `finally`. */
export async function stepWithFinally(
  setting: Setting,
  before: Snapshot,
  input: Input,
  seconds = 0,
): Promise<Step> {
  const { definition } = setting.flow;
  const fork = (snapshot: Snapshot, entry?: string): Snapshot =>
    forkOf(snapshot, { id: `${setting.call.id}-${entry}`, seconds });
  const taken = await step(
    setting,
    isUnheard(definition, input.entry) ? fork(before, input.entry) : before,
    input,
  );
  if (taken.wait.kind !== 'end' || taken.snapshot.memory.followUp || !definition.on?.[FINALLY]) return taken;
  const after = await step(setting, fork(taken.snapshot, FINALLY), { entry: FINALLY });
  return { ...after, cues: taken.cues, events: [...taken.events, ...after.events] };
}
