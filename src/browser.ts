// The public API in a browser: `wordscript/browser`. Each export is a promise for good.

import { languagePlugins } from './built-in/language.js';
import { checkPlugins } from './checks/index.js';
import type { Origin } from './compiler/compile.js';
import type { BuiltFile } from './contracts/media.js';
import type { Plugin } from './contracts/plugin.js';
import type { Deployment } from './contracts/site.js';
import {
  createEngine,
  type Engine,
  type EngineOptions,
  type Flow,
  innerOf,
  registryOf,
} from './conversation/engine.js';
import type { BuildOptions } from './publishing/documents/build.js';
import { deployTo } from './publishing/documents/deploy.js';
import { localStoragePlugin } from './publishing/media/local-storage.js';
import { webpagePlugin } from './publishing/media/webpage-plugin.js';

export type { Conversation, Turn } from './conversation/conversation.js';
export { type Diagnostic, ScriptError } from './language/diagnostic.js';
export type { BuiltFile, Flow, Plugin };

export interface BrowserEngine extends Engine {
  build(
    flow: Flow,
    options: Pick<BuildOptions, 'medium' | 'variables' | 'language'>,
  ): Promise<readonly BuiltFile[]>;
  deploy(target: string, deployment: Deployment): Promise<void>;
}

/** The standard plugins that need no Node. */
export const standardPlugins = (): Plugin[] => [
  ...languagePlugins(),
  ...checkPlugins(),
  webpagePlugin(),
  localStoragePlugin(),
];

/** There is no disk: a path means what the resource loaders make of it. */
const locate = (path: string, root = '.'): Origin => ({ root, path });

export function createWordscriptEngine(
  options: Pick<EngineOptions, 'plugins' | 'logger'> = {},
): BrowserEngine {
  const engine = createEngine({ ...options, plugins: options.plugins ?? standardPlugins() }, locate);
  const registry = registryOf(engine);
  return Object.assign<Engine, Omit<BrowserEngine, keyof Engine>>(engine, {
    async build(flow, how) {
      const { buildMedium } = await import('./publishing/documents/build.js');
      return (await buildMedium(registry, innerOf(flow).compiled, how)).files;
    },
    deploy: (target, deployment) => deployTo(registry, target, deployment),
  });
}
