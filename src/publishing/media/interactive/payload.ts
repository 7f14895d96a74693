import { baseName } from '../../../compiler/paths.js';
import type { Definition, State } from '../../../contracts/definition.js';
import type { Variables } from '../../../contracts/turn.js';

/** What an interactive page holds for its player, as JSON. */
export interface Payload {
  readonly definition: Definition;
  readonly variables: Variables;
  /** What files and feeds held when the page was built, by name in lower case. */
  readonly lookedUp: Variables;
  /** The language to begin in, when it is not the script's own. */
  readonly language?: string;
  /** A `data:` URL for each local clip. */
  readonly clips: Readonly<Record<string, string>>;
}

/**
 * A definition that is fit for a public page. The page takes no step that leaves it, so it needs none of their
 * numbers and URLs, which may hold keys and are also in their states' names; nor the author's folders.
 */
export function publicDefinition({ meta, ...machine }: Definition): Definition {
  const names = new Map<string, string>();
  const states = Object.entries(machine.states).map(([name, state], index): [string, State] => {
    const { wait } = state.meta;
    if (!wait || wait.kind === 'prompt') return [name, state];
    const { kind, tag, hasElse, standIn } = wait;
    const label = `${tag}~${index}`;
    names.set(name, label).set(`.${name}`, `.${label}`);
    return [
      label,
      { ...state, meta: { ...state.meta, label, wait: { kind, tag, hasElse, standIn, args: [] } } },
    ];
  });
  const disclosed = JSON.stringify({ ...machine, states: Object.fromEntries(states) }, (key, value) => {
    if (key === 'target') return names.get(value) ?? value;
    return key === 'at' && typeof value?.file === 'string' ? { ...value, file: baseName(value.file) } : value;
  });
  // A name with a dot is no imported data, but the address of a file or a feed.
  const data = Object.fromEntries(Object.entries(meta.data).filter(([name]) => !name.includes('.')));
  return { ...JSON.parse(disclosed), meta: { ...meta, data } };
}
