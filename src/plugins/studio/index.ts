import type { Plugin } from '../../engine/plugin.js';

export const studioPlugins = (): Plugin[] => [];
