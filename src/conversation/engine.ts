import type { AnyStateMachine } from 'xstate';
import { type Compiled, compile, type Origin } from '../compiler/compile.js';
import type { Definition } from '../contracts/definition.js';
import type { FilterCache } from '../contracts/filter.js';
import { type Hooks, hooksFor } from '../contracts/hooks.js';
import { type Logger, quietLogger } from '../contracts/logger.js';
import type { Plugin } from '../contracts/plugin.js';
import { createRegistry, type Registry } from '../contracts/registry.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { type Conversation, type StartOptions, startConversation } from './conversation.js';
import { Runnable } from './runnable.js';

export interface EngineOptions {
  /** The default is the standard plugins. A list given here replaces them. */
  readonly plugins?: readonly Plugin[];
  readonly logger?: Logger;
  /** A folder for the results of filters that have a `version`. Without one, none are kept. */
  readonly cache?: string;
}

/** A compiled script. */
export interface Flow {
  readonly name: string;
  readonly machine: AnyStateMachine;
  /** The machine's config, as plain JSON. */
  readonly definition: Definition;
  /** Warnings. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Engine {
  readonly plugins: readonly Plugin[];
  readonly hooks: Hooks;
  /** `file` names the script in diagnostics; its includes are found beside it, and stay inside `root`. */
  compile(
    source: string | Uint8Array,
    options?: { readonly file?: string; readonly root?: string },
  ): Promise<Flow>;
  load(path: string, options?: { readonly root?: string }): Promise<Flow>;
  start(flow: Flow, options?: StartOptions): Conversation;
}

/** What the rest of Wordscript needs of an engine or a flow, and users are not promised. */
const INNER = Symbol.for('wordscript.inner');

export const registryOf = (engine: Engine): Registry => (engine as Engine & { [INNER]: Registry })[INNER];

export function innerOf(flow: Flow): { readonly runnable: Runnable; readonly compiled: Compiled } {
  const inner = (flow as (Flow & { [INNER]?: ReturnType<typeof innerOf> }) | undefined)?.[INNER];
  if (!inner) throw new TypeError('This is not a flow. Await engine.compile() or engine.load() for one.');
  return inner;
}

async function flowOf(compiled: Compiled, registry: Registry): Promise<Flow> {
  const { definition, diagnostics } = compiled;
  const runnable = await Runnable.from(definition, registry);
  const flow = { name: runnable.name, machine: runnable.machine, definition, diagnostics };
  return Object.defineProperty(flow, INNER, { value: { runnable, compiled } });
}

/** `locate` says where a file is; how paths work is the platform's affair. */
export function createEngine(
  { plugins = [], logger = quietLogger }: EngineOptions,
  locate: (file: string, root?: string) => Origin,
  cache?: FilterCache,
): Engine {
  const registry = createRegistry(plugins, logger, cache);
  const build = async (origin: Origin): Promise<Flow> => flowOf(await compile(registry, origin), registry);
  const engine: Engine = {
    plugins: registry.plugins,
    hooks: hooksFor(registry.hooks, 'the application'),
    async compile(source, { file = 'script.ws', root } = {}) {
      if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
        throw new TypeError('engine.compile takes the text of a script.');
      }
      return build({ ...locate(file, root), source });
    },
    load: async (path, { root } = {}) => build(locate(path, root)),
    start: (flow, options) => startConversation(innerOf(flow).runnable, options),
  };
  return Object.defineProperty(engine, INNER, { value: registry });
}
