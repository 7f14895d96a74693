import { type Element, type Plugin, standardPlugin, type Tag } from '../../plugin.js';

const include: Tag<Element> = {
  description: "Another file's content, here.",
  words: ['FILE'],
  body: false,
  load: async ({ words: [path] }, loader) => path && loader.script(path),
  compile: (_element, script, tree) => tree && script.file(tree),
};

export const includePlugin = (): Plugin =>
  standardPlugin(
    'include',
    { name: 'Include', description: 'Shares text between scripts.', usage: '[[include _hours.ws]]' },
    { tags: { include } },
  );
