import { actionsOf } from '../../checks/actions.js';
import { rootOf } from '../../checks/variables.js';
import { type Definition, transitionsOf } from '../../contracts/definition.js';
import { isOn } from '../../language/attribute-values.js';
import { keyOf } from '../../language/tree.js';
import { readBy, setBy } from '../privacy/names.js';

/** What reading a script from top to bottom does not show, but its machine does. */
export interface Survey {
  /** The variables that hold secret answers. */
  readonly secrets: ReadonlySet<string>;
  /** The variables that are set, each with the places that set it. */
  readonly setters: ReadonlyMap<string, ReadonlySet<string>>;
  /** The places of the sections and locations that something jumps to. */
  readonly landings: ReadonlySet<string>;
  /** The imported data that each name may hold something of. */
  readonly origins: ReadonlyMap<string, ReadonlySet<string>>;
}

function originsIn({ states, meta }: Pick<Definition, 'states' | 'meta'>): Survey['origins'] {
  const copies = new Map<string, string[]>();
  for (const action of Object.values(states).flatMap(actionsOf)) {
    for (const root of setBy(action).length ? readBy(action).map(rootOf) : [])
      copies.set(root, [...(copies.get(root) ?? []), ...setBy(action)]);
  }
  const origins = new Map<string, Set<string>>();
  // A name with a dot is the address of a file or a feed.
  for (const data of Object.keys(meta.data).filter((name) => !name.includes('.'))) {
    const holders = new Set([data]);
    for (const holder of holders) {
      origins.set(holder, (origins.get(holder) ?? new Set<string>()).add(data));
      for (const copy of copies.get(holder) ?? []) holders.add(copy);
    }
  }
  return origins;
}

export function surveyOf({ states, meta }: Definition): Survey {
  const secrets = new Set<string>();
  const setters = new Map<string, Set<string>>();
  const landings = new Set<string>();
  const sets = (name: string, place: string, secret?: boolean): void => {
    setters.set(name, (setters.get(name) ?? new Set<string>()).add(place));
    if (secret) secrets.add(name);
  };
  for (const state of Object.values(states)) {
    for (const action of transitionsOf(state).flatMap(([, { actions = [] }]) => actions)) {
      if (action.type === 'set') {
        const { name, at, scope = 0 } = action.params;
        sets(name, keyOf(at), isOn(meta.scopes[scope]?.secret));
      } else if (action.type === 'find' || action.type === 'pick') {
        sets(action.params.name, keyOf(action.params.at), action.type === 'pick' && action.params.secret);
      } else if (action.type === 'receive') {
        for (const name of action.params.names) sets(name, keyOf(state.meta.at), action.params.secret);
      } else if (action.type === 'go' || action.type === 'detour') {
        const target = states[action.params.target];
        if (target) landings.add(keyOf(target.meta.at));
      }
    }
  }
  return { secrets, setters, landings, origins: originsIn({ states, meta }) };
}
