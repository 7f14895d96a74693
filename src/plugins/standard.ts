import type { Plugin } from '../contracts/plugin.js';
import { checkPlugins } from './checks/index.js';
import { exportPlugin } from './documents/export.js';
import { formatPlugins } from './documents/formats.js';
import { documentPlugins } from './documents/index.js';
import { interactivePlugin } from './documents/interactive/index.js';
import { localFilePlugin } from './documents/local-file/index.js';
import { localStoragePlugin } from './documents/local-storage.js';
import { publishPlugin } from './documents/publish/index.js';
import { espeakPlugin } from './documents/sound/espeak.js';
import { podcastPlugin, recordingPlugin } from './documents/sound/media.js';
import { mp3Plugin } from './documents/sound/mp3.js';
import { filesPlugin } from './files.js';
import { sourcesPlugin } from './importers/sources/index.js';
import { studioPlugins } from './importers/studio/index.js';
import { languagePlugins } from './language.js';
import { logPrintPlugin, logSpeechPlugin } from './observers/log.js';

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
