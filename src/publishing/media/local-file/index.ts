import type { Plugin } from '../../../contracts/plugin.js';
import { standardPlugin } from '../../../contracts/standard-plugin.js';

export const localFilePlugin = (): Plugin =>
  standardPlugin(
    'local-file',
    {
      name: 'Local file',
      description: 'Writes a site into a folder, wholly or not at all.',
      usage: 'wordscript publish --out site',
      deployTargets: ['local-file'],
    },
    {
      install: ({ register }) =>
        register.deploy('local-file', async (deployment) => (await import('./folder.js')).deploy(deployment)),
    },
  );
