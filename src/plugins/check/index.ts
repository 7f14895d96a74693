import type { Plugin } from '../../engine/plugin.js';

export const checkPlugins = (): Plugin[] => [];
