import { Fault } from '../fault.js';
import { isAudio, shown } from '../http.js';
import { isLoopback } from '../identifiers.js';
import { address, checkValue, matching, whole } from '../schema.js';
import { repeats, type Scene, type Verb } from '../verb.js';
import { textOf } from '../xml.js';

/** Checks audio that is near at hand and gives its type. A trial call should not reach third parties. */
async function audioType(url: URL, scene: Scene): Promise<string | undefined> {
  const near = (other: URL): boolean => isLoopback(other) || other.origin === scene.url.origin;
  if (!near(url)) return undefined;
  const { status, type } = await scene.line.client.request({ url, method: 'GET' }, near);
  if (status >= 300) return undefined;
  if (isAudio(type)) return type;
  throw new Fault(12300, `${shown(url)} has the type "${type}". <Play> takes MP3, WAV, AIFF, GSM or µ-law.`);
}

/** Plays the audio at a URL so many times. */
export async function playAudio(url: URL, times: number, scene: Scene): Promise<void> {
  const contentType = await audioType(url, scene);
  for (let left = times; left > 0; left--) {
    scene.line.emit({ type: 'play', url: shown(url), ...(contentType && { contentType }) });
  }
}

/** Plays audio, or key tones. */
export const play: Verb = {
  attributes: { loop: whole(0), digits: matching(/^[\dA-D*#wW]+$/, 'made of 0-9, A-D, *, #, w and W') },
  text: true,

  check(tag) {
    if (textOf(tag) || !tag.attributes.digits) checkValue('The text of <Play>', textOf(tag), address);
  },

  async run(tag, scene) {
    const { digits } = tag.attributes;
    if (digits) scene.line.emit({ type: 'tones', digits });
    if (textOf(tag)) await playAudio(new URL(textOf(tag), scene.url), repeats(tag.attributes.loop), scene);
    return undefined;
  },
};
