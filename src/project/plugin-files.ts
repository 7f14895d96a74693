import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { DataError } from '../built-in/import/data-error.js';
import { settled } from '../contracts/deadline.js';
import { messageOf } from '../contracts/logger.js';
import { type Plugin, PluginError } from '../contracts/plugin.js';
import { filesUnder, isFolder } from '../files/scripts.js';
import { decodeText } from '../language/decode.js';
import { packagePath } from '../package-root.js';

/** What plugins may keep beside them: parts of their own, types, and the settings of npm and TypeScript. */
const NOT_PLUGINS = /(^|[/\\])(_|(package(-lock)?|[tj]sconfig)\.json$)|\.d\.ts$/;

/** A file's default export, or what that gives when it is a function. */
export async function defaultOf(file: string): Promise<unknown> {
  try {
    const { createJiti } = await import('jiti');
    // A project need not have installed the package that is running it.
    const jiti = createJiti(import.meta.url, { alias: { wordscript: packagePath('dist/index.js') } });
    const exported = await settled(jiti.import(resolve(file), { default: true }));
    return typeof exported === 'function' ? await settled(exported()) : exported;
  } catch (cause) {
    throw new PluginError(`${file} cannot be loaded: ${messageOf(cause)}\nMend the file, or move it away.`, {
      cause,
    });
  }
}

async function tagIn(file: string): Promise<Plugin> {
  const { jsonTagPlugin } = await import('./json-tag/index.js');
  try {
    return await jsonTagPlugin(decodeText(readFileSync(file)));
  } catch (cause) {
    const place = cause instanceof DataError ? `${file}:${cause.line}:${cause.column}` : file;
    throw new PluginError(`${place} is not a tag plugin. ${messageOf(cause)}`, { cause });
  }
}

function pluginFrom(file: string, exported: unknown): Plugin {
  const plugin = exported as Plugin | undefined;
  if (typeof plugin?.install !== 'function' || typeof plugin.manifest?.name !== 'string') {
    throw new PluginError(
      `${file} is not a plugin. Its default export needs manifest: { name }, and install(). If it is only a part of one, start its name with _.`,
    );
  }
  const { id, manifest, standard } = plugin;
  return { id, manifest, standard, file, install: (context) => plugin.install(context) };
}

/** The plugins of every file under a folder, in the order of their paths. */
export async function pluginsIn(folder: string): Promise<Plugin[]> {
  const files = isFolder(folder) ? filesUnder(folder, /\.(ts|m?js|json)$/) : [];
  const plugins: Plugin[] = [];
  for (const file of files.filter((each) => !NOT_PLUGINS.test(relative(folder, each)))) {
    const exported = file.endsWith('.json') ? await tagIn(file) : await defaultOf(file);
    plugins.push(...[exported].flat().map((plugin) => pluginFrom(file, plugin)));
  }
  return plugins;
}
