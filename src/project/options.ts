import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PluginError } from '../contracts/plugin.js';
import type { EngineOptions } from '../conversation/engine.js';
import { defaultOf, pluginsIn } from './plugin-files.js';
import { standardPlugins } from './standard-plugins.js';

const CONFIGS = ['wordscript.config.ts', 'wordscript.config.js', 'wordscript.config.mjs'];

/** The engine's options for a flows folder: those of the config file in `home`, and the folder's `plugins/`. */
export async function projectOptions(flows: string, home = '.'): Promise<EngineOptions> {
  const file = CONFIGS.map((name) => join(home, name)).find((path) => existsSync(path));
  const config = (file ? await defaultOf(file) : {}) as EngineOptions | undefined;
  if (typeof config !== 'object' || Array.isArray(config) || !Array.isArray(config?.plugins ?? [])) {
    throw new PluginError(`${file} must default-export the engine's options, like { plugins: [ … ] }.`);
  }
  const listed = config?.plugins ?? [];
  // Without `internal` there would be no language, so such a list can only mean "these as well".
  const standard = listed.some((plugin) => plugin?.id === 'internal') ? [] : standardPlugins();
  return {
    cache: resolve(home, '.wordscript/cache'),
    ...config,
    plugins: [...standard, ...listed, ...(await pluginsIn(join(flows, 'plugins')))],
  };
}
