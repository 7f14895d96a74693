import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';

export const studioPlugins = (): Plugin[] => [
  standardPlugin(
    'studio',
    {
      name: 'Studio',
      description: 'Turns a Twilio Studio export into a script.',
      usage: 'wordscript import flow.json --out flow.ws',
      importTypes: ['studio'],
    },
    {
      install: ({ register }) =>
        register.import('studio', {
          extensions: ['json'],
          convert: async (text, context) => (await import('./convert.js')).convert(text, context),
        }),
    },
  ),
];
