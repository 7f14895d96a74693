import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export const exportPlugin = (): Plugin =>
  standardPlugin(
    'export',
    {
      name: 'Export',
      description: "The compiled machine or the script's tree, for other programs.",
      usage: 'wordscript export FILE --format xstate',
      exportTypes: ['xstate', 'json'],
    },
    {
      install({ register }) {
        register.export('xstate', ({ definition }) => json(definition));
        register.export('json', ({ tree }) => json(tree));
      },
    },
  );
