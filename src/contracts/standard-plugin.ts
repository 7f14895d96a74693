import type { Manifest, Plugin, PluginContext } from './plugin.js';
import type { Tag } from './tag.js';

interface Parts {
  readonly tags?: Readonly<Record<string, Tag>>;
  install?(context: PluginContext): unknown;
}

/** A plugin that ships with Wordscript. Its manifest lists the tags that it registers. */
export function standardPlugin(id: string, manifest: Manifest, { tags = {}, install }: Parts): Plugin {
  const names = [...Object.keys(tags).filter(Boolean), ...(manifest.tags ?? [])];
  return {
    id,
    standard: true,
    manifest: names.length ? { ...manifest, tags: names } : manifest,
    install(context) {
      for (const [name, tag] of Object.entries(tags)) context.register.tag(name, tag);
      return install?.(context);
    },
  };
}
