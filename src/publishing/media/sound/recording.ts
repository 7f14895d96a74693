import { messageOf } from '../../../contracts/logger.js';
import type { MediaContext } from '../../../contracts/media.js';
import type { Registered } from '../../../contracts/plugin.js';
import { synthesise, wordsFor } from '../../../conversation/speech/synthesis.js';
import { bytesOf } from '../../../plugins/logic/request/reply.js';
import { decode, resampled, type Sound, secondsOf } from './codecs.js';
import type { Passage } from './narration.js';

const STANDARD_VOICE = 'espeak';
const LONGEST_SYNTHESIS = 60_000;
const LONGEST_DOWNLOAD = 30_000;
const MOST_CLIP_MEGABYTES = 50;
const MOST_SECONDS = 2 * 3600;
const CHARACTERS_A_SECOND = 16;

export interface Recording extends Sound {
  readonly chapters: readonly { readonly title: string; readonly seconds: number }[];
}

type Of<Type extends Passage['type']> = Extract<Passage, { type: Type }>;

function checkLength(seconds: number): void {
  if (seconds > MOST_SECONDS) throw new Error('a recording may last at most two hours. Split the script.');
}

function guessSeconds(passage: Passage): number {
  if (passage.type === 'speech')
    return wordsFor(passage.runs, passage.voice).text.length / CHARACTERS_A_SECOND;
  return passage.type === 'pause' ? passage.ms / 1000 : 0;
}

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url, { signal: AbortSignal.timeout(LONGEST_DOWNLOAD) });
  if (!response.ok) throw new Error(`its server answered ${response.status}.`);
  return bytesOf(response, MOST_CLIP_MEGABYTES);
}

/** A carrier's voice exists only on calls, so the standard one speaks for it. */
async function spoken({ runs, voice }: Of<'speech'>, voices: Registered['voice']): Promise<Sound> {
  const name = voices.has(voice.name?.toLowerCase() ?? '') ? String(voice.name) : STANDARD_VOICE;
  const synthesiser = voices.get(name.toLowerCase());
  try {
    if (!synthesiser) throw new Error('its plugin is not installed. Choose another with [[@ voice: NAME]].');
    return await decode((await synthesise(synthesiser, wordsFor(runs, voice), LONGEST_SYNTHESIS)).bytes);
  } catch (cause) {
    const rest = 'The SSML needs no voice: build it with --media ssml.';
    throw new Error(`the voice "${name}" failed: ${messageOf(cause)}\n${rest}`, { cause });
  }
}

/** The passages as one sound, at the highest sample rate among them. */
export async function record(
  passages: readonly Passage[],
  voices: Registered['voice'],
  { assets, note }: MediaContext,
): Promise<Recording> {
  checkLength(passages.reduce((sum, passage) => sum + guessSeconds(passage), 0));
  const placed: { sound: Sound; at: number }[] = [];
  const chapters: Recording['chapters'][number][] = [];
  let seconds = 0;

  async function clip({ url, asset = '', standIn }: Of<'clip'>): Promise<Sound | undefined> {
    try {
      return await decode(assets.get(asset) ?? (await download(url ?? '')));
    } catch (error) {
      const name = url ?? `A .${asset.split('.').at(-1)} clip`;
      note(`${name} cannot be played, so its text is said instead: ${messageOf(error)}`);
      for (const passage of standIn) await add(passage);
      return undefined;
    }
  }

  async function add(passage: Passage): Promise<void> {
    if (passage.type === 'chapter') chapters.push({ title: passage.title, seconds });
    else if (passage.type === 'pause') seconds += passage.ms / 1000;
    else {
      const sound = await (passage.type === 'clip' ? clip(passage) : spoken(passage, voices));
      if (!sound) return;
      placed.push({ sound, at: seconds });
      seconds += secondsOf(sound);
    }
    checkLength(seconds);
  }

  for (const passage of passages) await add(passage);
  if (!placed.length) throw new Error('the script says nothing in this medium.');
  const rate = Math.min(48_000, Math.max(...placed.map(({ sound }) => sound.rate)));
  const samples = new Int16Array(Math.ceil(seconds * rate) + 1);
  for (const { sound, at } of placed) samples.set(resampled(sound, rate), Math.floor(at * rate));
  return { rate, samples, chapters };
}
