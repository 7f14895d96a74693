import { actionsOf } from '../../../checks/actions.js';
import { readsAt, readsOf } from '../../../checks/variables.js';
import type { Definition } from '../../../contracts/definition.js';
import { askLookup, type Registered } from '../../../contracts/plugin.js';
import type { Variables } from '../../../contracts/turn.js';
import { toValue, type Value } from '../../../language/value.js';

/** What the script reads of files and feeds, by name in lower case. A page cannot reach them, so it is given this. */
export async function lookedUp(
  { states, meta: { name: flow, data } }: Definition,
  lookups: Registered['lookup'],
  language: string,
): Promise<Variables> {
  const reads = Object.values(states).flatMap((state) => [
    ...actionsOf(state).flatMap(readsOf),
    ...readsAt(state),
  ]);
  const call = { id: '', medium: 'interactive', direction: 'inbound' } as const;
  const context = { call, flow, data, variables: {}, attributes: {}, language, now: Date.now() };
  const values: Record<string, Value> = {};
  for (const name of new Set(reads.map((read) => read.name.toLowerCase()))) {
    const [root = '', ...path] = name.split('.');
    const lookup = data[`${root}.${path[0]}`] ? lookups.get(root) : undefined;
    if (lookup) values[name] = toValue(await askLookup(lookup, path.join('.'), context));
  }
  return values;
}
