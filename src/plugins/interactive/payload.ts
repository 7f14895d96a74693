import { baseName } from '../../compiler/paths.js';
import type { Definition, State } from '../../engine/definition.js';
import type { Variables } from '../../engine/turn.js';

/** What an interactive page holds for its player, as JSON. */
export interface Payload {
  readonly definition: Definition;
  readonly variables: Variables;
  /** The language to begin in, when it is not the script's own. */
  readonly language?: string;
  /** A `data:` URL for each local clip. */
  readonly clips: Readonly<Record<string, string>>;
}

/**
 * A definition that is fit for a public page. The page takes no step that leaves it, so it needs none of their
 * numbers and URLs, which may hold keys; nor the folders of the author's machine.
 */
export function publicDefinition(definition: Definition): Definition {
  const { meta, ...machine } = definition;
  const disclosed = JSON.stringify(machine, (key, value) => {
    if (key === 'at' && typeof value?.file === 'string') return { ...value, file: baseName(value.file) };
    const wait: State['meta']['wait'] = key === 'wait' ? value : undefined;
    const leaves = wait?.kind === 'effect' || wait?.kind === 'handover';
    return leaves ? { kind: wait.kind, tag: wait.tag, args: [], hasElse: wait.hasElse } : value;
  });
  // A name with a dot is no imported data, but the address of a file or a feed.
  const data = Object.fromEntries(Object.entries(meta.data).filter(([name]) => !name.includes('.')));
  return { ...JSON.parse(disclosed), meta: { ...meta, data } };
}
