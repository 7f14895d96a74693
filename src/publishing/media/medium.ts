import type { MediaExport } from '../../contracts/media.js';
import type { Plugin, PluginContext } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';

/** A plugin that adds one medium, named by its id. */
export function medium(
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
