// The written media. Each loads its code only when it is built.

import type { MediaExport } from '../../engine/media.js';
import type { Plugin, PluginContext } from '../../engine/plugin.js';
import { standardPlugin } from '../standard-plugin.js';

/** A plugin that adds one medium, named by its id. */
function medium(
  id: string,
  about: { name: string; description: string },
  load: (context: PluginContext) => Promise<MediaExport>,
  more?: (context: PluginContext) => void,
): Plugin {
  const manifest = { ...about, usage: `wordscript build FILE --media ${id}`, mediaTypes: [id] };
  return standardPlugin(id, manifest, {
    install(context) {
      context.register.mediaExport(id, async (media) => (await load(context))(media));
      more?.(context);
    },
  });
}

export const webpagePlugin = (): Plugin =>
  medium(
    'webpage',
    { name: 'Web page', description: 'One self-contained page, with a table of contents.' },
    async () => (await import('./webpage.js')).webpage,
    ({ register }) => {
      register.attribute('layout', { description: "An HTML file to put the page's content in." });
      register.attribute('style', { description: 'Stylesheets to add to web media.' });
    },
  );

export const documentPlugins = (): Plugin[] => [webpagePlugin()];
