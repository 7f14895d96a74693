import { formatOf } from '../../contracts/audio.js';
import { LATE, orLate } from '../../contracts/deadline.js';
import type { Speak, Speaking, Synthesiser } from '../../contracts/synthesiser.js';
import type { Run, Voice } from '../../contracts/turn.js';
import { ssmlOf } from './ssml.js';
import type { Feature } from './voices.js';

/** Readings and aliases are put into words here, so that every synthesiser says them alike. */
const FEATURES: readonly Feature[] = ['emphasis', 'prosody', 'pitch', 'phoneme'];

export type Words = Omit<Speaking, 'signal'>;

export const speakElement = (language: string, content: string): string =>
  `<speak version="1.1" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="${language}">${content}</speak>`;

export const wordsFor = (runs: readonly Run[], voice: Voice): Words => ({
  text: runs.map(({ text, spoken = text }) => spoken).join(''),
  ssml: speakElement(voice.language, ssmlOf(runs, voice, FEATURES)),
  language: voice.language,
});

/** What a synthesiser gives, once it is known to be audio. It has `ms` to give it. */
export async function synthesise(
  synthesiser: Synthesiser | Speak,
  words: Words,
  ms: number,
): Promise<{ bytes: Uint8Array; format: 'wav' | 'mp3' }> {
  const stop = new AbortController();
  const speaking = { ...words, signal: stop.signal };
  const work = typeof synthesiser === 'function' ? synthesiser(speaking) : synthesiser.speak(speaking);
  const given = await orLate(Promise.resolve(work), ms);
  if (given === LATE) {
    stop.abort();
    throw new Error(`it took more than ${ms / 1000} s.`);
  }
  const bytes = given instanceof ArrayBuffer ? new Uint8Array(given) : given;
  const format = bytes instanceof Uint8Array && formatOf(bytes);
  if (!format) throw new Error('it gave something other than the bytes of a WAV or MP3 file.');
  return { bytes, format };
}
