import { type Plugin, standardPlugin } from '../../plugin.js';

export const ignorePlugin = (): Plugin =>
  standardPlugin(
    'ignore',
    { name: 'Ignore', description: 'Sets part of a script aside.', usage: '[[ignore …]]' },
    { tags: { ignore: { description: 'Parsed, then dropped.', silent: true } } },
  );
