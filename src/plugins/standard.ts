import type { Plugin } from '../engine/plugin.js';
import { checkPlugins } from './check/index.js';
import { documentPlugins } from './documents/index.js';
import { exportPlugin } from './export.js';
import { filesPlugin } from './files.js';
import { formatPlugins } from './formats/index.js';
import { interactivePlugin } from './interactive/index.js';
import { languagePlugins } from './language.js';
import { localFilePlugin } from './local-file/index.js';
import { localStoragePlugin } from './local-storage.js';
import { logPrintPlugin, logSpeechPlugin } from './log.js';
import { publishPlugin } from './publish/index.js';
import { espeakPlugin } from './sound/espeak.js';
import { podcastPlugin, recordingPlugin } from './sound/media.js';
import { mp3Plugin } from './sound/mp3.js';
import { sourcesPlugin } from './sources/index.js';
import { studioPlugins } from './studio/index.js';

/** Every plugin that an engine has by default. */
export const standardPlugins = (): Plugin[] => [
  ...languagePlugins(),
  filesPlugin(),
  sourcesPlugin(),
  logSpeechPlugin(),
  logPrintPlugin(),
  exportPlugin(),
  ...checkPlugins(),
  ...formatPlugins(),
  ...documentPlugins(),
  espeakPlugin(),
  recordingPlugin(),
  podcastPlugin(),
  mp3Plugin(),
  interactivePlugin(),
  publishPlugin(),
  localFilePlugin(),
  localStoragePlugin(),
  ...studioPlugins(),
];
