import { type Plugin, standardPlugin } from '../../plugin.js';

export const textPlugin = (): Plugin =>
  standardPlugin(
    'text',
    { name: 'Text', description: 'Plain groups, which are also scopes.', usage: '[[ text ]]' },
    { tags: { '': { description: 'A plain group.' } } },
  );
