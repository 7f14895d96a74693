import type { Variables } from '../contracts/turn.js';
import type { Value } from '../language/value.js';
import type { Replies, Snapshot } from './machine/memory.js';
import { isSecretName, visibleValue, visibleVariables } from './secrets.js';

/** These keep a script that polls from swelling each of its turns. */
const MOST_REPLACED = 100;
const MOST_CHARACTERS = 32_000;

/** The replies after a step. `given` has each variable that the step's effect sets. */
export function repliesAfter(before: Snapshot, after: Snapshot, given: Variables): Replies | undefined {
  const { intact: held = [], replaced: earlier = [] } = before.replies ?? {};
  if (earlier.length >= MOST_REPLACED) return { intact: [], replaced: earlier };
  const intact: string[] = [];
  const replaced = [...earlier];
  function note(name: string, value: Value, stays: boolean): void {
    if (stays && after.memory.variables[name] === value) return void intact.push(name);
    const fits = JSON.stringify([replaced, value]).length <= MOST_CHARACTERS;
    replaced.push(fits && !isSecretName(before.memory, name) ? { name, value } : { name });
  }
  for (const name of held) note(name, before.memory.variables[name], !Object.hasOwn(given, name));
  for (const [name, value] of Object.entries(given)) note(name, value, true);
  return replaced.length ? { intact, replaced } : intact.length ? { intact } : undefined;
}

/** Gives each reply that a variable had, in turn, with secrets masked. A call of 0.1.0 has only the last. */
export function replyReader({ memory, replies }: Snapshot): (name: string) => Value {
  const replaced = [...(replies?.replaced ?? [])];
  const variables = visibleVariables(memory);
  return (name) => {
    const index = replaced.findIndex((each) => each.name === name);
    if (index >= 0) return visibleValue(memory, replaced.splice(index, 1)[0]?.value);
    return !replies || replies.intact.includes(name) ? variables[name] : undefined;
  };
}
