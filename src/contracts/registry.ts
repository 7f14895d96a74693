import { isPromise, settled } from './deadline.js';
import { type FilterCache, FilterRunner, faultOf } from './filter.js';
import { mistakeIn } from './handover.js';
import { createHooks, type HookSet, hooksFor } from './hooks.js';
import { type Logger, messageOf } from './logger.js';
import { type Kinds, type Plugin, PluginError, type Register, type Registered, ROLES } from './plugin.js';

/** Everything that the plugins of one engine provide. */
export interface Registry extends Registered {
  readonly hooks: HookSet;
  readonly logger: Logger;
  readonly runFilter: FilterRunner;
  /** Settles when every plugin's `install` has. */
  readonly ready: Promise<void>;
  /** The plugin that registered each name, by kind. */
  readonly owners: { readonly [Kind in keyof Kinds]: ReadonlyMap<string, Plugin> };
}

/** For each kind: whether names are exclusive, and what a value must be. */
const KINDS: Readonly<
  Record<keyof Kinds, { exclusive: boolean; takes: readonly string[]; method?: string }>
> = {
  tag: { exclusive: true, takes: ['object'] },
  attribute: { exclusive: false, takes: ['object'] },
  type: { exclusive: true, takes: ['object'], method: 'read' },
  action: { exclusive: true, takes: ['function', 'object'], method: 'run' },
  lookup: { exclusive: true, takes: ['function', 'object'], method: 'get' },
  handover: { exclusive: true, takes: ['object'] },
  check: { exclusive: true, takes: ['function'] },
  speech: { exclusive: false, takes: ['function'] },
  print: { exclusive: false, takes: ['function'] },
  interact: { exclusive: false, takes: ['function'] },
  resource: { exclusive: false, takes: ['function'] },
  import: { exclusive: true, takes: ['function', 'object'] },
  export: { exclusive: true, takes: ['function'] },
  filter: { exclusive: true, takes: ['object'] },
  voice: { exclusive: true, takes: ['function', 'object'], method: 'speak' },
  publish: { exclusive: true, takes: ['function'] },
  deploy: { exclusive: true, takes: ['function'] },
  mediaExport: { exclusive: true, takes: ['function'] },
  transcript: { exclusive: true, takes: ['function'] },
};

function byKind<T>(make: (kind: keyof Kinds) => T): Record<keyof Kinds, T> {
  const kinds = Object.keys(KINDS) as (keyof Kinds)[];
  return Object.fromEntries(kinds.map((kind) => [kind, make(kind)])) as Record<keyof Kinds, T>;
}

const titleOf = ({ manifest, file }: Plugin): string => `"${manifest.name}"${file ? ` (${file})` : ''}`;

/** The plugins that count: a later one takes the place of an earlier one with its id. */
function chosen(plugins: readonly Plugin[]): Plugin[] {
  if (!Array.isArray(plugins)) {
    throw new PluginError('The option "plugins" must be a list, like [...standardPlugins(), myPlugin()].');
  }
  const byId = new Map<unknown, Plugin>();
  for (const [index, plugin] of plugins.entries()) {
    if (typeof plugin?.install !== 'function' || typeof plugin.manifest?.name !== 'string') {
      const mend =
        typeof plugin === 'function' ? 'It is a function: call it.' : 'See docs/reference/plugins.md.';
      throw new PluginError(`Plugin ${index + 1} needs a manifest with a name, and install(). ${mend}`);
    }
    const role = ROLES.find((each) => !Array.isArray(plugin.manifest[each] ?? []));
    if (role) throw new PluginError(`Plugin ${titleOf(plugin)}: write its manifest's "${role}" as a list.`);
    byId.set(plugin.id ?? index, plugin);
  }
  return [...byId.values()];
}

export function createRegistry(given: readonly Plugin[], logger: Logger, cache?: FilterCache): Registry {
  const plugins = chosen(given);
  const hooks = createHooks(logger);
  const values = byKind(() => new Map<string, unknown>());
  const owners = byKind(() => new Map<string, Plugin>());
  const registered = { ...values, plugins } as Registered;

  function add(kind: keyof Kinds, plugin: Plugin, spelling: string, value: unknown): void {
    const { exclusive, takes, method } = KINDS[kind];
    const author = titleOf(plugin);
    if (typeof spelling !== 'string' || !value || !takes.includes(typeof value)) {
      throw new PluginError(
        `Plugin ${author}: register.${kind} takes a name, then its ${takes.join(' or ')}.`,
      );
    }
    if (method && typeof value === 'object' && typeof Reflect.get(value, method) !== 'function') {
      throw new PluginError(`Plugin ${author}: the ${kind} "${spelling}" needs a ${method}() function.`);
    }
    if (kind === 'tag' && !/^([#!@$*]|[\p{L}\p{N}_-]*)$/u.test(spelling)) {
      throw new PluginError(
        `Plugin ${author}: no script can write the tag "${spelling}". Use letters, digits and -.`,
      );
    }
    const fault = kind === 'filter' && faultOf(value);
    if (fault) throw new PluginError(`Plugin ${author}: the filter "${spelling}" ${fault}.`);
    const mistake = kind === 'handover' && mistakeIn(value);
    if (mistake) throw new PluginError(`Plugin ${author}: the handover "${spelling}" ${mistake}.`);
    let name = spelling.toLowerCase();
    const rival = owners[kind].get(name);
    if (rival && !exclusive) name += ` ${values[kind].size}`;
    else if (rival) {
      if (Boolean(rival.standard) === Boolean(plugin.standard)) {
        const both = `Plugins ${titleOf(rival)} and ${author} both register the ${kind} "${name}".`;
        throw new PluginError(`${both} Remove one, or rename its ${kind}.`);
      }
      const user = (plugin.standard ? rival : plugin).manifest.name;
      logger.warn({ plugin: user }, `Plugin "${user}" shadows the standard ${kind} "${name}".`);
      if (plugin.standard) return;
    }
    values[kind].set(name, value);
    owners[kind].set(name, plugin);
    // Types may share an attribute, so each validates its own when a `collect` is compiled.
    for (const [attribute, { description }] of Object.entries(
      (kind === 'type' && (value as Kinds['type']).attributes) || {},
    )) {
      if (!values.attribute.has(attribute))
        add('attribute', plugin, attribute, { description, on: ['collect', 'prompt'] });
    }
  }

  // Registrations wait until every plugin has had its chance to tap `willInstall`.
  let held: (() => void)[] | undefined = [];
  const installing: PromiseLike<unknown>[] = [];
  for (const plugin of plugins) {
    const { name } = plugin.manifest;
    const register = byKind((kind) => (key: string, value: unknown) => {
      if (held) held.push(() => add(kind, plugin, key, value));
      else add(kind, plugin, key, value);
    }) as Register;
    const fail = (cause: unknown): never => {
      const mend = plugin.file ? '\nMend the file, or move it away.' : '';
      throw new PluginError(`Plugin ${titleOf(plugin)} failed to install: ${messageOf(cause)}${mend}`, {
        cause,
      });
    };
    try {
      const result = plugin.install({ hooks: hooksFor(hooks, name), register, logger, registered });
      if (!isPromise(result)) continue;
      const installed = settled(result).catch(fail);
      // A later plugin may throw before anything awaits this one.
      installed.catch(() => {});
      installing.push(installed);
    } catch (error) {
      fail(error);
    }
  }

  const event = { plugins: plugins.map((plugin) => plugin.id ?? plugin.manifest.name) };
  hooks.plugins.willInstall.notify(event);
  const registrations = held;
  held = undefined;
  for (const registration of registrations) registration();
  const finish = (): void => hooks.plugins.didInstall.notify(event);
  const ready = installing.length ? Promise.all(installing).then(finish) : Promise.resolve(finish());
  // The failure reaches whoever compiles first.
  ready.catch(() => {});
  return {
    ...registered,
    owners,
    hooks,
    logger,
    ready,
    runFilter: new FilterRunner(registered.filter, cache),
  };
}
