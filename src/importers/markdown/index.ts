import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';

export const markdownPlugin = (): Plugin =>
  standardPlugin(
    'markdown',
    {
      name: 'Markdown',
      description: 'Turns a Markdown document into a script.',
      usage: 'wordscript import notes.md --out notes.ws',
      importTypes: ['markdown'],
    },
    {
      install: ({ register }) =>
        register.import('markdown', {
          extensions: ['md', 'markdown'],
          convert: async (text, context) => (await import('./convert.js')).convert(text, context),
        }),
    },
  );
