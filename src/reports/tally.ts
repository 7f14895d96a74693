import type { CountRow, UnmatchedRow, WatchedRow } from '../store/report-tables.js';
import { DAY, MINUTE } from './values.js';

export const QUARTER = 15 * MINUTE;
/** Everything is counted at each of these spans, longest first, so that any period is the sum of few rows. */
export const SPANS = [32 * DAY, DAY, QUARTER];
/** The upper bounds of the bands of duration, in seconds. */
export const BANDS = [15, 30, 60, 120, 300, 600];

export const KINDS = [
  'calls',
  'status',
  'outcome',
  'seconds',
  'band',
  'transition',
  'ask',
  'hangup',
  'noinput',
  'nomatch',
  'transfer',
] as const;
export type Kind = (typeof KINDS)[number];

/** What a call is counted under. `at` is the quarter hour in which it began. */
export type Origin = Pick<CountRow, 'flow' | 'trial' | 'at'>;
export type Fact = { readonly kind: Kind } & Partial<Pick<CountRow, 'state' | 'name' | 'target'>>;

/** PostgreSQL limits the size of an index's entries. */
export const clipped = (text: string): string => /^.{0,200}/su.exec(text)?.[0] ?? '';

export const floorTo = (time: number, span: number): number => Math.floor(time / span) * span;

/** What one batch of calls adds to the reports. */
export class Tally {
  readonly unmatched: UnmatchedRow[] = [];
  private readonly sums = new Map<string, CountRow>();

  get counts(): CountRow[] {
    return [...this.sums.values()].filter(({ count }) => count !== 0);
  }

  add({ flow, trial, at }: Origin, { kind, state = '', name = '', target = '' }: Fact, count: number): void {
    const what = JSON.stringify([flow, trial, kind, state, name, target]);
    for (const span of SPANS) {
      const start = floorTo(at, span);
      const key = `${span} ${start} ${what}`;
      const sum = this.sums.get(key);
      if (sum) sum.count += count;
      else this.sums.set(key, { flow, kind, span, at: start, trial, state, name, target, count });
    }
  }

  /** Counts a call as it stands; or, with a `sign` of -1, takes back how it stood. */
  addCall(
    origin: Origin,
    { status, outcome, duration }: Pick<WatchedRow, 'status' | 'outcome' | 'duration'>,
    sign: 1 | -1,
  ): void {
    this.add(origin, { kind: 'calls' }, sign);
    this.add(origin, { kind: 'status', name: status }, sign);
    if (status === 'in-progress') return;
    const seconds = Math.max(duration ?? 0, 0);
    this.add(origin, { kind: 'outcome', name: clipped(outcome ?? '') }, sign);
    this.add(origin, { kind: 'seconds' }, sign * seconds);
    this.add(origin, { kind: 'band', name: BANDS.find((under) => seconds < under)?.toString() }, sign);
  }
}
