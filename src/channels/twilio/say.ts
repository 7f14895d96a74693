import { breakOf, escapeXml, ssmlOf } from '../../conversation/ssml.js';
import { type Speaker, speakerOf } from '../../conversation/voices.js';
import type { Cue, Run, Voice } from '../../engine/turn.js';

// Polly takes 3,000 characters in a Say, and Twilio 4,500 once they are URL-encoded. A closing break needs room too.
const MOST_CHARACTERS = 2900;
const MOST_ENCODED = 4300;
const LONGEST_BREAK = 10_000;

const fits = (ssml: string): boolean =>
  ssml.length <= MOST_ENCODED / 9 ||
  (ssml.length <= MOST_CHARACTERS && encodeURIComponent(ssml).length <= MOST_ENCODED);

/** Ever finer places to split text at: after sentences, after words, then anywhere. */
const SPLITS = [/(?<=[.!?…]["”’)]? |[。！？])/, /(?<= )/, /(?:)/u];

/** The SSML of an utterance, in as many Says as it needs. */
function piecesOf(runs: readonly Run[], voice: Voice, { features }: Speaker): string[] {
  const write = (some: readonly Run[]): string => ssmlOf(some, voice, features);
  const whole = write(runs);
  if (fits(whole)) return [whole];

  const divide = (run: Run, level: number): Run[] => {
    const split = SPLITS[level];
    if (!split || (fits(write([run])) && (level > 0 || run.spoken || run.phoneme))) return [run];
    const { emphasis } = run;
    return (run.spoken ?? run.text).split(split).flatMap((text) => divide({ text, emphasis }, level + 1));
  };
  const pieces: string[] = [];
  const frame = encodeURIComponent(write([])).length;
  let piece: { run: Run; cost: number }[] = [];
  let size = frame;
  for (const run of runs.flatMap((each) => divide(each, 0))) {
    const ssml = ssmlOf([run], { language: voice.language }, features);
    const cost = Math.max(encodeURIComponent(ssml).length, (ssml.length * MOST_ENCODED) / MOST_CHARACTERS);
    while (piece.length && size + cost > MOST_ENCODED) {
      const sentences =
        piece.findLastIndex(({ run: { text } }) => /([.!?…]["”’)]? |[。！？])$/.test(text)) + 1;
      const taken = piece.slice(0, sentences || piece.length);
      pieces.push(write(taken.map(({ run }) => run)));
      piece = piece.slice(taken.length);
      size = piece.reduce((sum, { cost }) => sum + cost, frame);
    }
    piece.push({ run, cost });
    size += cost;
  }
  return [...pieces, write(piece.map(({ run }) => run))];
}

export interface Verb {
  xml: string;
  /** It belongs inside the prompt's Gather. */
  readonly asking?: boolean;
}

/** The Say, Play and Pause verbs for cues. */
export function verbsOf(cues: readonly Cue[], assetUrl: (id: string) => string): Verb[] {
  const verbs: Verb[] = [];
  let breakable: Verb | undefined;
  for (const cue of cues) {
    const { asking } = cue;
    const before = breakable;
    breakable = undefined;
    if (cue.type === 'audio') {
      verbs.push({ xml: `<Play>${escapeXml(cue.url ?? assetUrl(cue.asset ?? ''))}</Play>`, asking });
    } else if (cue.type === 'speech') {
      const speaker = speakerOf(cue.voice);
      const opening = `<Say${speaker.name ? ` voice="${speaker.name}"` : ''} language="${speaker.language}">`;
      for (const ssml of piecesOf(cue.runs, cue.voice, speaker)) {
        if (!/\S/.test(ssml.includes('<') ? ssml.replace(/<[^>]*>/g, '') : ssml)) continue;
        const verb = { xml: `${opening}${ssml.trim()}</Say>`, asking };
        verbs.push(verb);
        if (speaker.features.includes('break')) breakable = verb;
      }
    } else if (before && cue.ms % 1000 && cue.ms < LONGEST_BREAK) {
      // Pause takes only whole seconds.
      before.xml = `${before.xml.slice(0, -'</Say>'.length)}${breakOf(cue.ms)}</Say>`;
    } else verbs.push({ xml: `<Pause length="${Math.max(1, Math.round(cue.ms / 1000))}"/>`, asking });
  }
  return verbs;
}
