import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import { CHANNELS } from '../conversation/channels.js';
import { readChoice, readList } from '../language/attribute-values.js';

export const channelsPlugin = (): Plugin =>
  standardPlugin(
    'channels',
    {
      name: 'Channels',
      description: 'Where a flow answers.',
      usage: '[[@ channels: phone, sms, chat]] [[@ transport: relay]]',
    },
    {
      install({ register }) {
        register.attribute('channels', {
          description: 'The channels that the flow answers on.',
          affects: ['flow'],
          validate: (text) =>
            (readList(text).length ? readList(text) : [text]).map((name) => readChoice(name, CHANNELS)),
        });
        register.attribute('transport', {
          description: 'How phone calls are carried.',
          affects: ['flow'],
          validate: (text) => readChoice(text, ['webhook', 'relay']),
        });
      },
    },
  );
