import { type Plugin, standardPlugin } from '../../plugin.js';

export const bulletItemPlugin = (): Plugin =>
  standardPlugin(
    'bullet-item',
    {
      name: 'Bullet item',
      description: 'A list in print, short pauses in speech.',
      usage: '[[* milk]] [[* eggs]]',
    },
    {
      tags: {
        '*': {
          description: 'An item of a list.',
          compile(_element, script) {
            script.paragraph();
            script.body();
            script.pause(300);
          },
          render: (_element, document) => document.item(() => document.body()),
        },
      },
    },
  );
