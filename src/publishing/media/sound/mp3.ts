import type { Plugin } from '../../../contracts/plugin.js';
import { standardPlugin } from '../../../contracts/standard-plugin.js';
import { decode, encoderLibrary, secondsOf, toMp3 } from './codecs.js';

/** A script's own clip, which other files name. */
const CLIP = /[\da-f]{64}\.wav$/;

export const mp3Plugin = (): Plugin =>
  standardPlugin(
    'mp3',
    { name: 'MP3', description: 'A filter: turns built WAV files into MP3.', usage: '[[@ plugin: mp3]]' },
    {
      install: ({ register }) =>
        register.filter('mp3', {
          // After any filter that works on the WAV.
          priority: -10,
          version: 1,
          init: encoderLibrary,
          async output({ path, content }) {
            if (typeof content === 'string' || !/\.wav$/i.test(path) || CLIP.test(path)) return undefined;
            const sound = await decode(content);
            return {
              path: path.replace(/wav$/i, 'mp3'),
              content: await toMp3(sound),
              seconds: secondsOf(sound),
            };
          },
        }),
    },
  );
