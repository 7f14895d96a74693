// Each library is loaded by the first function that needs it.

import { formatOf } from '../../../contracts/audio.js';
import { messageOf } from '../../../contracts/logger.js';

/** One channel of 16-bit samples. */
export interface Sound {
  readonly rate: number;
  readonly samples: Int16Array;
}

/** The bit rate for each sample rate that is encoded as it stands. */
const KILOBITS: Readonly<Record<number, number>> = { 22050: 64, 24000: 64, 44100: 96, 48000: 96 };
const SAMPLES_AT_ONCE = 1152 * 100;

const loaded = <T>(name: string, library: Promise<T>): Promise<T> =>
  library.catch((cause) => {
    throw new Error(`${name} cannot be loaded (${messageOf(cause)}). Install it: npm install ${name}`, {
      cause,
    });
  });

const waveLibrary = async () => (await loaded('wavefile', import('wavefile'))).default;
export const encoderLibrary = () => loaded('@breezystack/lamejs', import('@breezystack/lamejs'));

export const secondsOf = ({ rate, samples }: Sound): number => samples.length / rate;

function mixed(channels: readonly ArrayLike<number>[], scale: number): Int16Array {
  const samples = new Int16Array(channels[0]?.length ?? 0);
  for (let index = 0; index < samples.length; index++) {
    let sum = 0;
    for (const channel of channels) sum += channel[index] ?? 0;
    samples[index] = Math.max(-32768, Math.min(32767, (sum * scale) / channels.length));
  }
  return samples;
}

async function fromWav(bytes: Uint8Array): Promise<Sound> {
  const wav = new (await waveLibrary()).WaveFile(bytes);
  if (wav.bitDepth !== '16') wav.toBitDepth('16');
  const { sampleRate } = wav.fmt as { sampleRate: number };
  return { rate: sampleRate, samples: mixed([wav.getSamples(false, Int16Array)].flat(), 1) };
}

async function fromMp3(bytes: Uint8Array): Promise<Sound> {
  const decoder = new (await loaded('mpg123-decoder', import('mpg123-decoder'))).MPEGDecoder();
  await decoder.ready;
  try {
    const { channelData, sampleRate } = decoder.decode(bytes);
    return { rate: sampleRate, samples: mixed(channelData, 32767) };
  } finally {
    decoder.free();
  }
}

export async function decode(bytes: Uint8Array): Promise<Sound> {
  const format = formatOf(bytes);
  if (!format) throw new Error('it is neither WAV nor MP3.');
  const sound = await (format === 'wav' ? fromWav(bytes) : fromMp3(bytes));
  if (!(sound.rate >= 4000)) throw new Error(`it is a damaged ${format.toUpperCase()} file.`);
  return sound;
}

export function resampled(sound: Sound, rate: number): Int16Array {
  const { samples } = sound;
  if (sound.rate === rate) return samples;
  const result = new Int16Array(Math.round(secondsOf(sound) * rate));
  for (let index = 0; index < result.length; index++) {
    const position = (index * sound.rate) / rate;
    const before = samples[Math.floor(position)] ?? 0;
    result[index] = before + ((samples[Math.ceil(position)] ?? before) - before) * (position % 1);
  }
  return result;
}

export async function toWav({ rate, samples }: Sound): Promise<Uint8Array> {
  const wav = new (await waveLibrary()).WaveFile();
  wav.fromScratch(1, rate, '16', samples);
  return wav.toBuffer();
}

export async function toMp3(sound: Sound): Promise<Buffer> {
  const rate = KILOBITS[sound.rate] ? sound.rate : sound.rate < 22050 ? 22050 : 44100;
  const encoder = new (await encoderLibrary()).Mp3Encoder(1, rate, KILOBITS[rate] ?? 64);
  const samples = resampled(sound, rate);
  const frames: Uint8Array[] = [];
  for (let at = 0; at < samples.length; at += SAMPLES_AT_ONCE)
    frames.push(new Uint8Array(encoder.encodeBuffer(samples.subarray(at, at + SAMPLES_AT_ONCE))));
  return Buffer.concat([...frames, new Uint8Array(encoder.flush())]);
}
