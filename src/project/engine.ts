import { createEngine, type Engine, type EngineOptions } from '../conversation/engine.js';
import { standardPlugins } from '../plugins/standard.js';
import { cacheIn } from './filter-cache.js';
import { locate } from './locate.js';

export function createWordscriptEngine(options: EngineOptions = {}): Engine {
  const { plugins, cache } = options;
  return createEngine({ ...options, plugins: plugins ?? standardPlugins() }, locate, cacheIn(cache));
}
