import type { Cue } from '../../contracts/turn.js';
import { breakOf } from '../../conversation/speech/ssml.js';
import { LONGEST_BREAK, piecesOf } from '../twiml/say.js';
import type { Profile } from './profile.js';

type Spoken = { readonly interruptible: boolean } & (
  | { readonly type: 'text'; token: string; readonly lang: string; last: boolean }
  | { readonly type: 'play'; readonly source: string }
);

/** Quotation marks need no escape outside a tag, and a voice that takes a token for plain text would read one out. */
const unquoted = (ssml: string): string =>
  ssml.replace(/<[^>]*>|&apos;|&quot;/g, (found) => ({ '&apos;': "'", '&quot;': '"' })[found] ?? found);

/** The `text` and `play` frames for cues. */
export function framesOf(
  cues: readonly Cue[],
  bargein: boolean,
  profile: Profile,
  assetUrl: (id: string) => string,
): Spoken[] {
  const frames: Spoken[] = [];
  let speaker = profile.speaker({ language: profile.language });
  for (const cue of cues) {
    const interruptible = bargein && cue.asking === true;
    const say = (token: string): void => {
      const before = frames.at(-1);
      if (before?.type === 'text') before.last = false;
      frames.push({ type: 'text', token, lang: speaker.language, last: true, interruptible });
    };
    if (cue.type === 'audio') {
      frames.push({ type: 'play', source: cue.url ?? assetUrl(cue.asset ?? ''), interruptible });
    } else if (cue.type === 'speech' && cue.asset) {
      frames.push({ type: 'play', source: assetUrl(cue.asset), interruptible });
    } else if (cue.type === 'speech') {
      speaker = profile.speaker(cue.voice);
      for (const ssml of piecesOf(cue.runs, cue.voice, speaker)) say(`${unquoted(ssml.trim())} `);
    } else if (speaker.features.includes('break')) {
      for (let left = cue.ms; left > 0; left -= LONGEST_BREAK) say(breakOf(Math.min(left, LONGEST_BREAK)));
    }
  }
  return frames;
}
