import type { Cue, Run, Voice } from '../../contracts/turn.js';
import { breakOf, escapeXml, ssmlOf } from '../../conversation/speech/ssml.js';
import { type Speaker, speakerOf } from '../../conversation/speech/voices.js';

// Polly takes 3,000 characters in a Say, and Twilio 4,500 once they are URL-encoded. A closing break needs room too.
const MOST_CHARACTERS = 2900;
const MOST_ENCODED = 4300;
export const LONGEST_BREAK = 10_000;

const encodedLength = (text: string): number =>
  new URLSearchParams({ '': text }).toString().replaceAll('+', '%20').length;

/** No character takes more than nine when it is encoded. */
const fits = (ssml: string): boolean =>
  ssml.length <= MOST_ENCODED / 9 || (ssml.length <= MOST_CHARACTERS && encodedLength(ssml) <= MOST_ENCODED);

const SENTENCE_END = /([.!?…]["”’)]? |[。！？])$/;
/** Ever finer places to split text at: after sentences, after words, then anywhere. */
const SPLITS = [/(?<=[.!?…]["”’)]? |[。！？])/, /(?<= )/, /(.{100})/su];

/** The SSML of an utterance, in as many Says as it needs. */
export function piecesOf(runs: readonly Run[], voice: Voice, { features }: Speaker): string[] {
  const write = (some: readonly Run[]): string => ssmlOf(some, voice, features);
  const whole = write(runs);
  if (fits(whole)) return [whole];

  const divide = (run: Run, level: number): Run[] => {
    const split = SPLITS[level];
    if (!split || ((level > 0 || run.spoken || run.phoneme) && fits(write([run])))) return [run];
    const texts = (run.spoken ?? run.text).split(split).filter(Boolean);
    return texts.flatMap((text) => divide({ text, emphasis: run.emphasis }, level + 1));
  };
  const pieces: string[] = [];
  let piece: Run[] = [];
  for (const run of runs.flatMap((each) => divide(each, 0))) {
    while (piece.length && !fits(write([...piece, run]))) {
      const sentences = piece.findLastIndex(({ text }) => SENTENCE_END.test(text)) + 1;
      pieces.push(write(piece.splice(0, sentences || piece.length)));
    }
    // Words that follow on in the same manner are one run again, so that a piece has few runs to write.
    const last = piece.at(-1);
    const plain = (each: Run): boolean => !each.spoken && !each.phoneme && !each.interpretAs;
    const follows = last && plain(last) && plain(run) && last.emphasis === run.emphasis;
    if (follows && (SENTENCE_END.test(run.text) || !SENTENCE_END.test(last.text))) {
      piece = piece.with(-1, { ...last, text: last.text + run.text });
    } else piece.push(run);
  }
  return [...pieces, write(piece)];
}

export interface Verb {
  xml: string;
  /** It belongs inside the prompt's Gather. */
  readonly asking?: boolean;
}

/** The Say, Play and Pause verbs for cues. */
export function verbsOf(cues: readonly Cue[], assetUrl: (id: string) => string): readonly Verb[] {
  const verbs: Verb[] = [];
  let breakable: Verb | undefined;
  for (const cue of cues) {
    const { asking } = cue;
    const before = breakable;
    breakable = undefined;
    if (cue.type === 'audio') {
      verbs.push({ xml: `<Play>${escapeXml(cue.url ?? assetUrl(cue.asset ?? ''))}</Play>`, asking });
    } else if (cue.type === 'speech' && cue.asset) {
      verbs.push({ xml: `<Play>${escapeXml(assetUrl(cue.asset))}</Play>`, asking });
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
