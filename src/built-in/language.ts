import type { Plugin } from '../contracts/plugin.js';
import { keywordPlugin, promptPlugin } from '../plugins/asking/index.js';
import { finallyPlugin } from '../plugins/logic/finally.js';
import { includePlugin } from '../plugins/logic/include.js';
import { logicPlugin } from '../plugins/logic/logic.js';
import { lookupPlugin } from '../plugins/logic/lookup.js';
import { mediaPlugin } from '../plugins/logic/media.js';
import { requestPlugin } from '../plugins/logic/request/index.js';
import { telephonyPlugin } from '../plugins/telephony/index.js';
import { anchorPlugin } from '../plugins/text/anchor.js';
import { bulletItemPlugin } from '../plugins/text/bullet-item.js';
import { headingPlugin } from '../plugins/text/heading.js';
import { htmlPlugin } from '../plugins/text/html.js';
import { ignorePlugin } from '../plugins/text/ignore.js';
import { pausePlugin } from '../plugins/text/pause.js';
import { stylePlugin } from '../plugins/text/style.js';
import { textPlugin } from '../plugins/text/text.js';
import { registerTypes } from './answer-types.js';
import { channelsPlugin } from './channels.js';
import { importPlugin } from './import/index.js';
import { lexiconPlugin } from './lexicon.js';
import { outboundPlugin } from './outbound/index.js';
import { payPlugin } from './pay.js';
import { playPlugin } from './play.js';
import { speechPlugin } from './speech.js';
import { internalPlugin } from './structure/index.js';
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
  promptPlugin(registerTypes),
  keywordPlugin(),
  logicPlugin(),
  finallyPlugin(),
  timePlugin(),
  requestPlugin(),
  telephonyPlugin(),
  payPlugin(),
  outboundPlugin(),
  channelsPlugin(),
  translationPlugin(),
];
