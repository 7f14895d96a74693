import type { Plugin } from '../../../contracts/plugin.js';
import { medium } from '../medium.js';

export const interactivePlugin = (): Plugin =>
  medium(
    'interactive',
    {
      name: 'Interactive page',
      description: 'One page that runs the flow in the browser, by speech, typing or buttons.',
    },
    async ({ registered }) => {
      const { interactive } = await import('./page.js');
      return (context) => interactive(context, registered.lookup);
    },
  );
