import { Fault } from '../fault.js';
import { webUrl } from '../identifiers.js';
import { recognised } from '../recognition.js';
import { languageTag, validate } from '../schema.js';
import { featuresIn, SSML, spokenText } from '../ssml.js';
import { lackedBy, voiceNamed } from '../voices.js';
import { parseXml, type Tag } from '../xml.js';

const INVALID_MESSAGE = 64107;

/** What an application may send to ConversationRelay. */
export type Frame =
  | { type: 'text'; token: string; last?: boolean; lang?: string }
  | { type: 'play'; source: string; loop?: number }
  | { type: 'sendDigits'; digits: string }
  | { type: 'language'; ttsLanguage?: string; transcriptionLanguage?: string }
  | { type: 'end'; handoffData?: string };

interface Field {
  expected: string;
  accepts(value: unknown): boolean;
}

function written(expected: string, accepts: (value: string) => boolean = () => true): Field {
  return { expected, accepts: (value) => typeof value === 'string' && accepts(value) };
}

function optional({ expected, accepts }: Field): Field {
  return { expected, accepts: (value) => value === undefined || accepts(value) };
}

const flag = optional({ expected: 'true or false', accepts: (value) => typeof value === 'boolean' });
const language = optional(written(languageTag.expected, languageTag.accepts));
const playback = { interruptible: flag, preemptible: flag };

const FIELDS: Record<string, Record<string, Field>> = {
  text: { token: written('a string'), last: flag, lang: language, ...playback },
  play: {
    source: written('a whole http or https URL', (value) => webUrl(value) !== undefined),
    loop: optional({
      expected: 'a whole number from 0 to 1000',
      accepts: (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 1000,
    }),
    ...playback,
  },
  sendDigits: { digits: written('made of 0-9, w, # and *', (value) => /^[\dw#*]+$/.test(value)) },
  language: {
    ttsLanguage: language,
    transcriptionLanguage: optional(written(recognised.expected, recognised.accepts)),
  },
  end: { handoffData: optional(written('a string')) },
};

function invalid(cause: string): Fault {
  return new Fault(INVALID_MESSAGE, `A relay frame was dropped: ${cause}.`);
}

function parsed(json: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(json) };
  } catch {
    throw invalid('it is not JSON text');
  }
}

/** Reads an application's frame, or throws the Fault that it earns. */
export function readFrame(json: string): Frame {
  const { type, ...given } = parsed(json);
  const fields = typeof type === 'string' && Object.hasOwn(FIELDS, type) ? FIELDS[type] : undefined;
  if (!fields) throw invalid(`its type must be one of ${Object.keys(FIELDS).join(', ')}`);
  const stray = Object.keys(given).find((name) => !Object.hasOwn(fields, name));
  if (stray !== undefined) throw invalid(`${type} has no field "${stray}"`);
  for (const [name, { expected, accepts }] of Object.entries(fields)) {
    if (!accepts(given[name])) throw invalid(`the ${name} of ${type} must be ${expected}`);
  }
  if (type === 'language' && Object.keys(given).length === 0) throw invalid('language names no language');
  return { type, ...given } as Frame;
}

function markupIn(tokens: string): Tag | undefined {
  try {
    return parseXml(`<speak>${tokens.replace(/<\/?speak>/g, '')}</speak>`);
  } catch {
    return undefined;
  }
}

/** Who speaks one language of a session. */
export interface RelayVoice {
  provider: string;
  name?: string;
  language: string;
}

function lackedOnRelay({ provider, name, language }: RelayVoice, features: string[]): string | undefined {
  if (provider === 'ElevenLabs')
    return features.find((feature) => language !== 'en-US' || !feature.startsWith('phoneme'));
  return name && lackedBy(voiceNamed(`${provider === 'Amazon' ? 'Polly' : provider}.${name}`), features);
}

/** What a listener hears of some tokens. Those that are not well-formed SSML are read as they stand. */
export function wordsOf(tokens: string, voice: RelayVoice): string {
  const markup = markupIn(tokens);
  if (!markup) return tokens.replace(/\s+/g, ' ').trim();
  validate(markup, { text: true, children: SSML });
  const lacking = lackedOnRelay(voice, featuresIn(markup));
  if (lacking) throw invalid(`${voice.name ?? voice.provider} lacks <${lacking}> in ${voice.language}`);
  return spokenText(markup);
}
