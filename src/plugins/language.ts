import type { Plugin } from '../contracts/plugin.js';
import { keywordPlugin, promptPlugin } from './asking/index.js';
import { channelsPlugin } from './logic/channels.js';
import { importPlugin } from './logic/import/index.js';
import { includePlugin } from './logic/include.js';
import { internalPlugin } from './logic/internal/index.js';
import { logicPlugin } from './logic/logic.js';
import { lookupPlugin } from './logic/lookup.js';
import { mediaPlugin } from './logic/media.js';
import { requestPlugin } from './logic/request/index.js';
import { timePlugin } from './logic/time/index.js';
import { telephonyPlugin } from './telephony/index.js';
import { outboundPlugin } from './telephony/outbound/index.js';
import { anchorPlugin } from './text/anchor.js';
import { bulletItemPlugin } from './text/bullet-item.js';
import { headingPlugin } from './text/heading.js';
import { htmlPlugin } from './text/html.js';
import { ignorePlugin } from './text/ignore.js';
import { lexiconPlugin } from './text/lexicon.js';
import { pausePlugin } from './text/pause.js';
import { playPlugin } from './text/play.js';
import { speechPlugin } from './text/speech.js';
import { stylePlugin } from './text/style.js';
import { textPlugin } from './text/text.js';
import { translationPlugin } from './text/translation/index.js';

/** The plugins that make up the language. None needs Node, so they also run in a browser. */
export const languagePlugins = (): Plugin[] => [
  textPlugin(),
  internalPlugin(),
  lookupPlugin(),
  headingPlugin(),
  stylePlugin(),
  anchorPlugin(),
  bulletItemPlugin(),
  htmlPlugin(),
  ignorePlugin(),
  mediaPlugin(),
  includePlugin(),
  importPlugin(),
  pausePlugin(),
  playPlugin(),
  speechPlugin(),
  lexiconPlugin(),
  promptPlugin(),
  keywordPlugin(),
  logicPlugin(),
  timePlugin(),
  requestPlugin(),
  telephonyPlugin(),
  outboundPlugin(),
  channelsPlugin(),
  translationPlugin(),
];
