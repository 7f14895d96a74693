import type { Plugin } from '../engine/plugin.js';
import { standardPlugin } from './standard-plugin.js';

export const exportPlugin = (): Plugin =>
  standardPlugin(
    'export',
    {
      name: 'Export',
      description: 'The compiled machine, for other programs.',
      usage: 'wordscript export FILE --format xstate',
      exportTypes: ['xstate'],
    },
    {
      install: ({ register }) =>
        register.export('xstate', ({ definition }) => `${JSON.stringify(definition, null, 2)}\n`),
    },
  );
