import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../standard-plugin.js';

export const textPlugin = (): Plugin =>
  standardPlugin(
    'text',
    { name: 'Text', description: 'Plain groups, which are also scopes.', usage: '[[ text ]]' },
    { tags: { '': { description: 'A plain group.' } } },
  );
