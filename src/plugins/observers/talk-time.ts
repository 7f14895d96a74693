import { type AudioFrame, checkOptions, type Plugin } from '../../plugin.js';

/** One call's figures. Times are milliseconds of the audio that was heard. */
interface TalkTime {
  readonly call: string;
  readonly flow: string;
  readonly talk: number;
  readonly silence: number;
  readonly longestSilence: number;
  /** Frames that are in neither time. */
  readonly dropped: number;
  readonly withheld: number;
}

interface TalkTimeOptions {
  /** The level from which a frame counts as talk, in dB below full scale. */
  readonly threshold?: number;
  /** Gets each call's figures, in place of the log. */
  readonly report?: (figures: TalkTime) => unknown;
}

interface Tally {
  talk: number;
  silence: number;
  longestSilence: number;
  /** The silence that is going on, and where it would go on from. */
  quiet: number;
  next: number;
}

/** A longer step between two frames is missing audio, which may have held talk. */
const JITTER = 100;

function levelOf(samples: Int16Array): number {
  let power = 0;
  for (const sample of samples) power += (sample / 32768) ** 2;
  return 10 * Math.log10(power / samples.length);
}

function count(tally: Tally, { samples, sampleRate, timestamp }: AudioFrame, threshold: number): void {
  const ms = (samples.length * 1000) / sampleRate;
  const talking = levelOf(samples) >= threshold;
  tally[talking ? 'talk' : 'silence'] += ms;
  tally.quiet = talking ? 0 : ms + (timestamp - tally.next > JITTER ? 0 : tally.quiet);
  tally.longestSilence = Math.max(tally.longestSilence, tally.quiet);
  tally.next = timestamp + ms;
}

export function talkTimePlugin(options: TalkTimeOptions = {}): Plugin {
  checkOptions('talk-time', options, {
    threshold: (value) =>
      typeof value === 'number' && value < 0 ? undefined : 'a level below 0 dB, such as -40',
    report: (value) => (typeof value === 'function' ? undefined : 'a function'),
  });
  const { threshold = -40, report } = options;
  return {
    id: 'talk-time',
    manifest: {
      name: 'Talk time',
      description: 'Measures how long each caller talks, and how long they are silent.',
      help: "It has the carrier fork every phone call's audio to this server.",
    },
    install({ hooks, logger }) {
      const tallies = new Map<string, Tally>();
      hooks.audio.didReceive.tap((frame) => {
        const { call, flow, dropped, withheld } = frame;
        const tally = tallies.get(call) ?? { talk: 0, silence: 0, longestSilence: 0, quiet: 0, next: 0 };
        if (!frame.last) {
          tallies.set(call, tally);
          return count(tally, frame, threshold);
        }
        tallies.delete(call);
        const { talk, silence, longestSilence } = tally;
        const figures = { call, flow, talk, silence, longestSilence, dropped, withheld };
        return report ? report(figures) : logger.info(figures, 'Talk time');
      });
    },
  };
}
