import type { Plugin } from '../engine/plugin.js';
import { anchorPlugin } from './anchor.js';
import { bulletItemPlugin } from './bullet-item.js';
import { channelsPlugin } from './channels.js';
import { headingPlugin } from './heading.js';
import { htmlPlugin } from './html.js';
import { ignorePlugin } from './ignore.js';
import { importPlugin } from './import/index.js';
import { includePlugin } from './include.js';
import { internalPlugin } from './internal/index.js';
import { lexiconPlugin } from './lexicon.js';
import { logicPlugin } from './logic.js';
import { lookupPlugin } from './lookup.js';
import { mediaPlugin } from './media.js';
import { outboundPlugin } from './outbound/index.js';
import { pausePlugin } from './pause.js';
import { playPlugin } from './play.js';
import { keywordPlugin, promptPlugin } from './prompt/index.js';
import { requestPlugin } from './request/index.js';
import { speechPlugin } from './speech.js';
import { stylePlugin } from './style.js';
import { telephonyPlugin } from './telephony/index.js';
import { textPlugin } from './text.js';
import { timePlugin } from './time/index.js';
import { translationPlugin } from './translation/index.js';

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
