import type { Collect, PromptWait } from '../../contracts/definition.js';
import type { CallEvent, Input, Variables } from '../../contracts/turn.js';
import { toText, type Value } from '../../language/value.js';
import { AROUND } from '../machine/forms.js';
import type { Memory } from '../machine/memory.js';
import type { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { isSecret, MASK } from '../secrets.js';
import { normalize } from '../understanding/normalize.js';
import type { Filled, Slot } from '../understanding/values/sentences/fill.js';
import { middleOf } from '../understanding/values/time.js';
import { todayIn } from '../understanding/values/today.js';
import type { Vocabulary } from '../understanding/vocabulary.js';

/** The `collect` of one prompt, ready to take its value from an answer that was given at another. */
export interface FieldSlot extends Slot {
  readonly state: string;
  readonly collect: Collect;
}

/** "Two more people" is no number of people. */
const CHANGE_BY =
  /\b(?:more|extra|another|additional|add|fewer|less|mas|menos|de plus|de moins|mehr|weniger)\b/;

/** Two prompts, as in the arms of an `if`, may collect one variable. The one that is being asked then stands for both. */
export async function slotsOf(
  flow: Runnable,
  world: World,
  memory: Memory,
  states: readonly string[],
  asking?: string,
): Promise<FieldSlot[]> {
  const slots = new Map<string, FieldSlot>();
  const around = Object.values(memory.forms ?? {}).find((marks) => marks[AROUND])?.[AROUND];
  for (const state of states) {
    const meta = flow.meta(state);
    const { collect } = meta.wait as PromptWait;
    const collecting = flow.collecting(state, memory.language);
    if (!collect || !collecting || (slots.has(collect.name) && state !== asking)) continue;
    const held = memory.variables[collect.name];
    const previous = held === '' || state === asking ? undefined : held;
    const given = { now: world.now, timezone: world.attributes(meta).timezone };
    const near = previous ?? (collect.type === 'time' ? around : undefined);
    const slot = await collecting.slot({ ...given, previous: near });
    const read = (speech: string): Value => {
      const value = slot.read(speech);
      if (previous !== undefined)
        return slot.shape === 'number' && CHANGE_BY.test(normalize(speech)) ? undefined : value;
      // "I rang yesterday" names no day for a booking. Its own prompt still takes a day that is past.
      const isAside = state !== asking && collect.type === 'date' && !collecting.isBounded;
      return isAside && toText(value) < todayIn(given) ? undefined : value;
    };
    slots.set(collect.name, { ...slot, previous, read, state, collect });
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

/** After "Friday evening", a later "eight" is at night, so a day brings along its part of the day. */
export function variablesOf(
  changes: ReturnType<typeof changesOf>,
  speech: string,
  { code }: Vocabulary,
): Variables {
  const around = changes.some(([{ shape }, value]) => shape === 'date' && value) && middleOf(speech, code);
  const variables = Object.fromEntries(changes.map(([{ collect }, value]) => [collect.name, value]));
  return around ? { ...variables, [AROUND]: around } : variables;
}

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
