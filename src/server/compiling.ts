import { Worker } from 'node:worker_threads';
import { compile, type Origin, PastLimit } from '../compiler/compile.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import { Runnable } from '../conversation/runnable.js';
import { type Diagnostic, ScriptError } from '../language/diagnostic.js';
import { packagePath } from '../package-root.js';
import { type PackedVersion, packVersion, unpackDefinition } from '../store/versions.js';

/** This much script and data compiles in about the time that a turn may wait. */
const QUICK_BYTES = 40_000;

export interface ThreadJob {
  readonly origin: Origin;
  /** The flows folder, whose plugins the thread loads. */
  readonly folder: string;
}

export interface ThreadResult {
  /** A script with errors has none. */
  readonly packed?: PackedVersion;
  readonly diagnostics: readonly Diagnostic[];
  readonly files: readonly string[];
}

export type Built = Required<ThreadResult> & { readonly flow: Runnable };

export async function compileHere(registry: Registry, origin: Origin): Promise<Built> {
  const compiled = await compile(registry, origin);
  const { definition, diagnostics, files } = compiled;
  return {
    packed: packVersion(compiled),
    diagnostics,
    files,
    flow: await Runnable.from(definition, registry),
  };
}

/** A plugin that watches compiling, or that may keep what it loads for its calls, must see it in this thread. */
function staysHere({ hooks, tag, owners }: Registry): boolean {
  if (hooks.script.didCompile.tapped || hooks.script.didParse.tapped) return true;
  return [...tag].some(
    ([name, { load, run, read }]) => !owners.tag.get(name)?.standard && load && (run || read),
  );
}

function inThread(job: ThreadJob): Promise<ThreadResult> {
  const worker = new Worker(packagePath('dist/compile-thread.js'), { workerData: job, execArgv: [] });
  return new Promise<ThreadResult>((resolve, reject) => {
    worker.on('message', resolve).on('error', reject);
    worker.on('exit', (code) => reject(new Error(`it ended with the status ${code}`)));
  }).finally(() => void worker.terminate());
}

/** Compiles a script while calls go on. A large one goes to a thread, which loads the folder's plugins for itself. */
export async function compileBesideCalls(registry: Registry, origin: Origin, folder: string): Promise<Built> {
  if (staysHere(registry)) return compileHere(registry, origin);
  try {
    return await compileHere(registry, { ...origin, maxBytes: QUICK_BYTES });
  } catch (error) {
    if (!(error instanceof PastLimit)) throw error;
  }
  const result = await inThread({ origin, folder }).catch((error) =>
    registry.logger.warn(
      {},
      `Calls wait while ${origin.path} is compiled, as its thread failed: ${messageOf(error)}`,
    ),
  );
  if (!result) return compileHere(registry, origin);
  const { packed, diagnostics, files } = result;
  if (!packed) throw new ScriptError(diagnostics, files);
  const definition = await unpackDefinition(
    packed.definition,
    async (id) => packed.assets.get(id) as Uint8Array,
  );
  return { packed, diagnostics, files, flow: await Runnable.from(definition, registry) };
}
