import { extensionOf } from '../compiler/paths.js';
import { AUDIO_TYPES } from '../contracts/audio.js';
import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import type { Tag } from '../contracts/tag.js';

const play: Tag<{ url: string } | { asset: string }> = {
  description: 'Audio. The text stands in where there is no sound.',
  words: ['FILE-OR-URL'],
  async load({ words: [source] }, loader) {
    if (!source) return undefined;
    const { text, nodes, at } = source;
    if (/^https?:/i.test(text) && nodes.length === 1) {
      if (URL.canParse(text)) return { url: new URL(text).href };
      loader.error('bad-url', `"${text}" is not a URL.`, at);
      return undefined;
    }
    const resource = await loader.file(source);
    if (!resource) return undefined;
    const extension = extensionOf(text);
    if (AUDIO_TYPES.has(extension)) return { asset: await loader.asset(resource.bytes, extension) };
    const kinds = [...AUDIO_TYPES.keys()].join(', ');
    loader.error('bad-audio', `A phone call cannot play "${text}". Convert it to one of: ${kinds}.`, at);
    return undefined;
  },
  compile: (_element, script, audio) => script.play({ ...audio, text: script.text() }),
};

export const playPlugin = (): Plugin =>
  standardPlugin(
    'play',
    { name: 'Play', description: 'Audio from a file or a URL.', usage: '[[play chime.mp3 A chime.]]' },
    { tags: { play } },
  );
