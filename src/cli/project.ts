import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Compiled, compile, type Origin } from '../compiler/compile.js';
import { stemOf } from '../compiler/paths.js';
import { type Logger, quietLogger } from '../contracts/logger.js';
import { createRegistry, type Registry } from '../contracts/registry.js';
import { UserError } from '../contracts/user-error.js';
import { locate } from '../files/locate.js';
import { isFolder, scriptsIn } from '../files/scripts.js';
import { formatDiagnostic } from '../language/diagnostic.js';
import { didYouMean } from '../language/suggest.js';
import { cacheIn } from '../project/filter-cache.js';
import { projectOptions } from '../project/options.js';

/** The file that a FILE or FLOW argument means: a path, or the name of a flow in `flows`. */
function scriptFor(given: string): string {
  if (isFolder(given) && !existsSync(join('flows', `${given}.ws`))) {
    throw new UserError(`"${given}" is a folder. Give one script, like ${join(given, 'hello.ws')}.`);
  }
  if (existsSync(given) && !isFolder(given)) return given;
  const scripts = isFolder('flows') ? scriptsIn('flows') : [];
  const named = /[/\\]/.test(given) ? undefined : scripts.find((file) => stemOf(file) === stemOf(given));
  if (named) return named;
  const mend = didYouMean(
    stemOf(given),
    scripts.map(stemOf),
    'Give the path of a .ws file, or the name of a flow in flows/.',
  );
  throw new UserError(`There is no script "${given}". ${mend}`);
}

/** Like the library's logger, but LOG_LEVEL=debug shows what the log plugins write. */
function commandLogger(): Logger {
  if (!/^(debug|trace)$/i.test(process.env.LOG_LEVEL ?? '')) return quietLogger;
  const write = (_fields: object, message: string): void => console.error(`debug: ${message}`);
  return { ...quietLogger, debug: write, info: write, isLevelEnabled: () => true };
}

/** The plugins of a flows folder, installed. */
export async function registryFor(root: string): Promise<Registry> {
  const { plugins = [], logger = commandLogger(), cache } = await projectOptions(root);
  const registry = createRegistry(plugins, logger, cacheIn(cache));
  await registry.ready;
  return registry;
}

/** Compiles the script that an argument names, and prints its warnings. */
export async function compileScript(
  given: string,
): Promise<{ compiled: Compiled; registry: Registry; file: string }> {
  const file = scriptFor(given);
  const origin = locate(file);
  const registry = await registryFor(origin.root);
  const compiled = await compile(registry, origin);
  for (const diagnostic of compiled.diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`);
  return { compiled, registry, file };
}

/** The scripts that PATH arguments name. A folder that holds `flows` is a project, and means that. */
export function originsOf(paths: readonly string[], options?: { partials: boolean }): Origin[] {
  return paths.flatMap((path) => {
    if (!isFolder(path) && path !== 'flows') return locate(scriptFor(path));
    const folder = isFolder(join(path, 'flows')) ? join(path, 'flows') : path;
    const { root } = locate(join(folder, 'any.ws'));
    return scriptsIn(folder, options).map((file) => locate(file, root));
  });
}
