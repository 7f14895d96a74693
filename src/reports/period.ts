import { UserError } from '../contracts/user-error.js';
import { didYouMean } from '../language/suggest.js';
import { floorTo, QUARTER, SPANS } from './tally.js';
import type { Term } from './terms.js';
import { DAY, HOUR, type Period, quoted, readBoolean, readTime } from './values.js';

export interface Asked extends Partial<Period> {
  readonly trials: boolean;
}

const NAMES = ['from', 'to', 'trials'];
const MOST_POINTS = 400;

/** What a report's URL asks for. */
export function readAsked(terms: readonly Term[]): Asked {
  for (const [name] of terms) {
    if (!NAMES.includes(name))
      throw new UserError(
        `A report has no option ${quoted(name)}. ${didYouMean(name, NAMES, 'It has from, to and trials.')}`,
      );
  }
  const { from, to, trials = 'false' } = Object.fromEntries(terms);
  const start = from ? readTime('from', from).from : undefined;
  const last = to ? readTime('to', to) : undefined;
  // A date includes its day; a time is where the period stops.
  const end = last && (last.to - last.from === DAY ? last.to : last.from);
  if (start !== undefined && end !== undefined && start >= end)
    throw new UserError('from must be before to.');
  return { from: start, to: end, trials: readBoolean('trials', trials) };
}

const ceilTo = (time: number, span: number): number => Math.ceil(time / span) * span;

/** The whole quarter hours that hold what was asked for. `first` is when the flow's first call began. */
export function periodOf(asked: Asked, first: number | undefined, now: number): Period {
  const to = ceilTo(asked.to ?? Math.max(now, asked.from ?? 0) + 1, QUARTER);
  return { from: floorTo(asked.from ?? floorTo(Math.min(first ?? now, to - 1), DAY), QUARTER), to };
}

export function stepOf({ from, to }: Period): number {
  const days = (to - from) / DAY;
  return days <= 3 ? HOUR : days <= MOST_POINTS ? DAY : Math.ceil(days / 7 / MOST_POINTS) * 7 * DAY;
}

/** Covers a period with the longest spans that fit, and its ragged ends with shorter ones. */
export function stretchesOf({ from, to }: Period, [span, ...shorter] = SPANS): (Period & { span: number })[] {
  if (span === undefined || from >= to) return [];
  const whole = { from: ceilTo(from, span), to: floorTo(to, span), span };
  if (whole.from >= whole.to) return stretchesOf({ from, to }, shorter);
  return [
    ...stretchesOf({ from, to: whole.from }, shorter),
    whole,
    ...stretchesOf({ from: whole.to, to }, shorter),
  ];
}
