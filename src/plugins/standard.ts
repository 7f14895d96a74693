import type { Plugin } from '../engine/plugin.js';
import { exportPlugin } from './export.js';
import { filesPlugin } from './files.js';
import { languagePlugins } from './language.js';
import { logPrintPlugin, logSpeechPlugin } from './log.js';

/** Every plugin that an engine has by default. */
export const standardPlugins = (): Plugin[] => [
  ...languagePlugins(),
  filesPlugin(),
  logSpeechPlugin(),
  logPrintPlugin(),
  exportPlugin(),
];
