import type { Collect, PromptWait } from '../../contracts/definition.js';
import type { CallEvent, Input, Variables } from '../../contracts/turn.js';
import { toText } from '../../language/value.js';
import type { Memory } from '../machine/memory.js';
import type { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { isSecret, MASK } from '../secrets.js';
import type { Filled, Slot } from '../understanding/values/sentences/fill.js';

/** The `collect` of one prompt, ready to take its value from an answer that was given at another. */
export interface FieldSlot extends Slot {
  readonly state: string;
  readonly collect: Collect;
}

/** Two prompts, as in the arms of an `if`, may collect one variable. The one that is being asked then stands for both. */
export async function slotsOf(
  flow: Runnable,
  world: World,
  memory: Memory,
  states: readonly string[],
  asking?: string,
): Promise<FieldSlot[]> {
  const slots = new Map<string, FieldSlot>();
  for (const state of states) {
    const meta = flow.meta(state);
    const { collect } = meta.wait as PromptWait;
    const collecting = flow.collecting(state, memory.language);
    if (!collect || !collecting || (slots.has(collect.name) && state !== asking)) continue;
    const held = memory.variables[collect.name];
    const previous = held === '' || state === asking ? undefined : held;
    const slot = await collecting.slot({
      now: world.now,
      timezone: world.attributes(meta).timezone,
      previous,
    });
    slots.set(collect.name, { ...slot, state, collect });
  }
  return [...slots.values()];
}

/** What an answer changes, in the order of the form. A value that was taken back is empty. */
export function changesOf(slots: readonly FieldSlot[], filled: Filled): [FieldSlot, Variables[string]][] {
  return slots.flatMap((slot): [FieldSlot, Variables[string]][] =>
    filled.has(slot) && toText(filled.get(slot)).toLowerCase() !== toText(slot.previous).toLowerCase()
      ? [[slot, filled.get(slot) ?? '']]
      : [],
  );
}

export const variablesOf = (changes: ReturnType<typeof changesOf>): Variables =>
  Object.fromEntries(changes.map(([{ collect }, value]) => [collect.name, value]));

/** Each value is recorded as a match at its own prompt. */
export function matchesOf(
  flow: Runnable,
  memory: Memory,
  changes: ReturnType<typeof changesOf>,
  { speech, confidence }: Input,
): CallEvent[] {
  return changes.flatMap(([{ state, collect }, value]) => {
    const { file, line } = flow.meta(state).at;
    const shown = speech?.includes(MASK) || isSecret(memory, '', value) ? MASK : value;
    return value === ''
      ? []
      : {
          type: 'match',
          event: collect.event,
          value: shown,
          by: 'value',
          ...(confidence !== undefined && { confidence }),
          state,
          file,
          line,
        };
  });
}
