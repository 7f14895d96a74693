// ssml-builder leaves some arguments unescaped, puts spaces between parts and cannot nest.
// So each element is built alone, around a marker that is then replaced by its content.

import Speech from 'ssml-builder';
import type { Run, Voice } from '../../contracts/turn.js';
import type { Feature } from './voices.js';

const CONTENT = '\u{F0000}';
// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these at all
export const NOT_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff\p{Cs}\u{F0000}]/gu;

/** Most text is plain ASCII without markup, and is the same escaped. */
const NEEDS_CARE = /[^ -~]|[&<>"']|^$/;

/** Text as it may stand in XML, in content or in an attribute. */
export const escapeXml = (text: string): string =>
  NEEDS_CARE.test(text) ? new Speech().say(text.replace(NOT_XML, '')).ssml(true) : text;

const around = (element: Speech, content: string): string =>
  element.ssml(true).replace(CONTENT, () => content);

/** At most 10 s. */
export const breakOf = (ms: number): string => new Speech().pause(`${ms}ms`).ssml(true);

function wordsOf({ text, spoken, alias, interpretAs, phoneme }: Run, features: readonly Feature[]): string {
  const written = escapeXml(text);
  if (phoneme && features.includes('phoneme')) {
    return around(new Speech().phoneme('ipa', escapeXml(phoneme), CONTENT), written);
  }
  if (interpretAs && features.includes('say-as')) {
    return around(new Speech().sayAs({ word: CONTENT, interpret: interpretAs }), written);
  }
  if (spoken && alias && features.includes('sub'))
    return around(new Speech().sub(escapeXml(spoken), CONTENT), written);
  return spoken === undefined ? written : escapeXml(spoken);
}

function runOf(run: Run, features: readonly Feature[]): string {
  const words = wordsOf(run, features);
  if (!run.emphasis || !words.trim()) return words;
  if (features.includes('emphasis')) return around(new Speech().emphasis(run.emphasis, CONTENT), words);
  // The nearest thing that a neural voice has is to slow down, and to speak up.
  const nearest = run.emphasis === 'strong' ? { rate: '90%', volume: 'loud' } : { rate: '90%' };
  return features.includes('prosody') ? around(new Speech().prosody(nearest, CONTENT), words) : words;
}

/** The SSML of an utterance, without `<speak>`, using only the given features. No word is lost. */
export function ssmlOf(
  runs: readonly Run[],
  { rate, pitch, volume }: Voice,
  features: readonly Feature[],
): string {
  const content = runs.map((run) => runOf(run, features)).join('');
  const pitched = pitch && features.includes('pitch');
  if (!features.includes('prosody') || !(rate || volume || pitched)) return content;
  const prosody = { ...(rate && { rate }), ...(pitched && { pitch }), ...(volume && { volume }) };
  return around(new Speech().prosody(prosody, CONTENT), content);
}
