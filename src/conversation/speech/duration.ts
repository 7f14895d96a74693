import type { Cue } from '../../contracts/turn.js';

/** A slow voice, so that a guess at when it will finish errs on the late side. */
const MS_PER_CHARACTER = 80;
const MS_PER_AUDIO = 10_000;

/** About how many milliseconds cues take to perform. */
export function durationOf(cues: readonly Cue[]): number {
  let ms = 0;
  for (const cue of cues) {
    if (cue.type !== 'speech') ms += cue.type === 'pause' ? cue.ms : MS_PER_AUDIO;
    else for (const { text, spoken = text } of cue.runs) ms += spoken.length * MS_PER_CHARACTER;
  }
  return ms;
}
