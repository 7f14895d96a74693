import { exportPlugin } from '../built-in/export.js';
import { languagePlugins } from '../built-in/language.js';
import { checkPlugins } from '../checks/index.js';
import type { Plugin } from '../contracts/plugin.js';
import { filesPlugin } from '../files/inside.js';
import { graphPlugin } from '../graph/plugin.js';
import { markdownPlugin } from '../importers/markdown/index.js';
import { sourcesPlugin } from '../importers/sources/index.js';
import { studioPlugins } from '../importers/studio/index.js';
import { logPrintPlugin, logSpeechPlugin } from '../plugins/observers/log.js';
import { documentPlugins } from '../publishing/media/index.js';
import { interactivePlugin } from '../publishing/media/interactive/index.js';
import { localFilePlugin } from '../publishing/media/local-file/index.js';
import { localStoragePlugin } from '../publishing/media/local-storage.js';
import { publishPlugin } from '../publishing/media/publish/index.js';
import { espeakPlugin } from '../publishing/media/sound/espeak.js';
import { podcastPlugin, recordingPlugin } from '../publishing/media/sound/media.js';
import { mp3Plugin } from '../publishing/media/sound/mp3.js';

/** Every plugin that an engine has by default. */
export const standardPlugins = (): Plugin[] => [
  ...languagePlugins(),
  filesPlugin(),
  sourcesPlugin(),
  logSpeechPlugin(),
  logPrintPlugin(),
  exportPlugin(),
  ...checkPlugins(),
  graphPlugin(),
  markdownPlugin(),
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
