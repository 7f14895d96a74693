import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { EngineOptions } from '../conversation/engine.js';
import { messageOf } from '../engine/logger.js';
import { type Plugin, PluginError } from '../engine/plugin.js';
import { packagePath } from '../package-root.js';
import { standardPlugins } from '../plugins/standard.js';
import { isFolder } from './scripts.js';

const CONFIGS = ['wordscript.config.ts', 'wordscript.config.js', 'wordscript.config.mjs'];

/** A file's default export, or what that gives when it is a function. */
async function defaultOf(file: string): Promise<unknown> {
  try {
    const { createJiti } = await import('jiti');
    // A project need not have installed the package that is running it.
    const jiti = createJiti(import.meta.url, { alias: { wordscript: packagePath('dist/index.js') } });
    const exported = await jiti.import(resolve(file), { default: true });
    return typeof exported === 'function' ? await exported() : exported;
  } catch (cause) {
    throw new PluginError(`${file} cannot be loaded: ${messageOf(cause)}\nMend the file, or move it away.`, {
      cause,
    });
  }
}

async function pluginsIn(folder: string): Promise<Plugin[]> {
  const names = isFolder(folder) ? readdirSync(folder).sort() : [];
  const plugins: Plugin[] = [];
  for (const name of names.filter((name) => /\.(ts|m?js)$/.test(name) && !/^\.|\.d\.ts$/.test(name))) {
    const file = join(folder, name);
    for (const plugin of [await defaultOf(file)].flat() as Partial<Plugin>[]) {
      if (typeof plugin?.install !== 'function' || typeof plugin.manifest?.name !== 'string') {
        throw new PluginError(
          `${file} is not a plugin. Its default export needs manifest: { name }, and install().`,
        );
      }
      plugins.push(plugin as Plugin);
    }
  }
  return plugins;
}

/** The engine's options for a flows folder: the config file's, and the plugins in the folder's `plugins/`. */
export async function projectOptions(flows: string): Promise<EngineOptions> {
  const file = CONFIGS.find((name) => existsSync(name));
  const config = (file ? await defaultOf(file) : {}) as EngineOptions | undefined;
  if (typeof config !== 'object' || Array.isArray(config) || !Array.isArray(config?.plugins ?? [])) {
    throw new PluginError(`${file} must default-export the engine's options, like { plugins: [ … ] }.`);
  }
  const listed = config?.plugins ?? [];
  // Without `internal` there would be no language, so such a list can only mean "these as well".
  const standard = listed.some((plugin) => plugin?.id === 'internal') ? [] : standardPlugins();
  return {
    cache: resolve('.wordscript/cache'),
    ...config,
    plugins: [...standard, ...listed, ...(await pluginsIn(join(flows, 'plugins')))],
  };
}
