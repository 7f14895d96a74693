import type { Plugin } from '../../engine/plugin.js';

export const formatPlugins = (): Plugin[] => [];
