import { createEngine, type Engine, type EngineOptions } from '../conversation/engine.js';
import { standardPlugins } from '../plugins/standard.js';
import { locate } from './locate.js';

export function createWordscriptEngine(options: EngineOptions = {}): Engine {
  return createEngine({ ...options, plugins: options.plugins ?? standardPlugins() }, locate);
}
