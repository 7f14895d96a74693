import { type Definition, FORMAT } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import { decodeText } from '../language/decode.js';
import { type Diagnostic, ScriptError } from '../language/diagnostic.js';
import { compilePattern } from '../language/pattern.js';
import type { Element } from '../language/tree.js';
import { createBuilder } from './builder.js';
import { Compilation } from './compilation.js';
import { BACK, END, START, slug } from './graph.js';
import { MAX_STEPS } from './limits.js';
import { Loading } from './load.js';
import { stemOf } from './paths.js';
import { Report } from './report.js';

/** Where a script is: the flows folder, and its path in there. Without `source` it is read from there. */
export interface Origin {
  readonly root: string;
  readonly path: string;
  readonly source?: string | Uint8Array;
  /** With more script and data than this, compiling is not begun, and PastLimit is thrown. */
  readonly maxBytes?: number;
}

export class PastLimit extends Error {}

export interface Compiled {
  readonly definition: Definition;
  readonly origin: Origin;
  readonly tree: Element;
  /** What each element's `load` gave. */
  readonly loaded: ReadonlyMap<Element, unknown>;
  /** Warnings. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
  /** The text of the script, first, and of the files that it uses. */
  readonly sources: ReadonlyMap<string, string>;
  /** Every file that was looked for: a change to one of them may change the flow. */
  readonly files: readonly string[];
  /** Local audio, by id. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
  /** The filters that the script turns on, in the order that they run. */
  readonly filters: readonly string[];
}

/** A script's machine before the checks, which take about as long as building it did. */
export interface Draft extends Pick<Compiled, 'definition' | 'files'> {
  /** Runs the checks, and throws as `compile` does. Call it once. */
  finish(): Compiled;
}

/** Turns a script into a machine's config, or throws a ScriptError with everything that is wrong. */
export async function compile(registry: Registry, origin: Origin): Promise<Compiled> {
  return (await draft(registry, origin)).finish();
}

/** Throws a ScriptError only when there is no machine at all. */
export async function draft(registry: Registry, origin: Origin): Promise<Draft> {
  await registry.ready;
  const flow = stemOf(origin.path);
  const report = new Report();
  const loading = new Loading(registry, report, { ...origin, flow });
  const { sources, assets } = loading;
  const file = loading.label(origin.path);
  const refusal = (): ScriptError => new ScriptError(report.list(sources), [...loading.files]);

  const source = origin.source ?? (await readMain(loading, origin.path, report));
  if (source === undefined) throw refusal();
  const { tree } = await loading.script(
    origin.path,
    typeof source === 'string' ? source : decodeText(source),
    [],
  );
  if (loading.pastLimit) throw new PastLimit();
  if (loading.abandoned) throw refusal();
  loading.warnOfEmptyFiles();

  const compilation = new Compilation(registry, report, loading.loaded, tree);
  const definition = build(compilation, flow);
  for (const [pattern, at] of compilation.patterns) {
    await compilePattern(pattern).catch((error) => report.error('bad-pattern', messageOf(error), at));
  }
  const files = [...loading.files];
  function finish(): Compiled {
    runChecks(registry, definition, report);
    if (report.failed) throw refusal();
    registry.hooks.script.didCompile.notify({ flow, file, definition });
    const { loaded } = loading;
    return {
      definition,
      origin,
      tree,
      loaded,
      diagnostics: report.list(sources),
      sources,
      files,
      assets,
      filters: loading.filters.map(({ name }) => name),
    };
  }
  return { definition, files, finish };
}

async function readMain(loading: Loading, path: string, report: Report): Promise<Uint8Array | undefined> {
  const at = { file: loading.label(path), line: 1, column: 1 };
  try {
    const resource = await loading.read(path);
    if (!resource) report.error('missing-file', `There is no file ${at.file}. Check its name.`, at);
    return resource?.bytes;
  } catch (error) {
    report.error('unreadable-file', `${at.file} cannot be read: ${messageOf(error)}`, at);
    return undefined;
  }
}

/** Has the tags make the machine, once all that they need is loaded. */
export function build(compilation: Compilation, name: string): Definition {
  const { graph, routes, attributes, data, entries, scope } = compilation;
  const { walk, builder } = createBuilder(compilation);
  walk.declare({ title: name });
  graph.add(START, compilation.meta('start', START));
  graph.add(END, compilation.meta('end', END));
  graph.leave(START);
  const framing = [...(scope.own?.values() ?? [])].filter(({ fault }) => fault === undefined);
  for (const { declared, at } of framing) declared?.opens?.(builder, at);
  walk.nodes(scope.element.children);
  for (const { declared } of framing) declared?.closes?.(builder);
  graph.close(END);
  if (compilation.wayBack) graph.states.set(BACK, compilation.wayBack);
  routes.link();
  attributes.check();
  walk.warnOfUnfilled();

  const end = graph.get(END);
  graph.states.delete(END);
  graph.states.set(END, { ...end, type: 'final' });
  const definition: Definition = {
    id: slug(name) || 'flow',
    initial: START,
    options: { maxIterations: MAX_STEPS },
    states: Object.fromEntries(graph.states),
    ...(Object.keys(entries).length > 0 && { on: entries }),
    meta: {
      format: FORMAT,
      name,
      scopes: attributes.scopes,
      data,
      patterns: [...compilation.patterns.keys()],
      catalogues: {},
    },
  };
  for (const finish of compilation.finishers) finish(definition);
  return definition;
}

/** Errors that leave every element in the machine. After any other, a prompt or a variable may be missing. */
const SLIGHT = [
  'unknown-target',
  'bad-attribute',
  'bad-number',
  'bad-url',
  'bad-pattern',
  'bad-heading-level',
  'unsafe-link',
];

function runChecks(registry: Registry, definition: Definition, report: Report): void {
  // The machine of a broken script has holes, and warnings about those would only mislead.
  const warn = report.failed ? () => {} : report.warn;
  const holed = report.failedBeyond(SLIGHT);
  for (const [name, check] of registry.check) {
    if (holed && registry.owners.check.get(name)?.standard) continue;
    try {
      check({ definition, error: report.error, warn });
    } catch (error) {
      const { at } = definition.states[START]?.meta ?? {};
      if (at) report.error('plugin-failed', `The check "${name}" failed: ${messageOf(error)}`, at);
    }
  }
}
