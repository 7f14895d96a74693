// Apart from the other media, some of which need Node, so that the browser entry can have it.

import type { Plugin } from '../../contracts/plugin.js';
import { medium } from './medium.js';

export const webpagePlugin = (): Plugin =>
  medium(
    'webpage',
    { name: 'Web page', description: 'One self-contained page, with a table of contents.' },
    async () => (await import('./webpage.js')).webpage,
    ({ register }) => {
      register.attribute('layout', {
        description: "An HTML file to put the page's content in.",
        affects: ['flow'],
      });
      register.attribute('style', { description: 'Stylesheets to add to web media.', affects: ['flow'] });
    },
  );
