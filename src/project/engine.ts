import { createEngine, type Engine, type EngineOptions } from '../conversation/engine.js';
import { locate } from '../files/locate.js';
import { cacheIn } from './filter-cache.js';
import { standardPlugins } from './standard-plugins.js';

export function createWordscriptEngine(options: EngineOptions = {}): Engine {
  const { plugins, cache } = options;
  return createEngine({ ...options, plugins: plugins ?? standardPlugins() }, locate, cacheIn(cache));
}
