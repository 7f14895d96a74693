// Decides when a contact can be called, from the calling hours and the moment at which its call is due.

import { type Callee, nextAllowed, type Rules } from './rules.js';
import { DAY, type Window } from './windows.js';

export const DAILY_CAP = 3;
/** No call is placed this close to the end of calling hours or to `due`. It takes that long to set up and ring out. */
export const CALL_MARGIN_MS = 60_000;
/** Calls that are brought forward begin this long before the hours close, so that many can share the time. */
const BEFORE_CLOSING_MS = 30 * 60_000;
const MAX_DAYS_BACK = 14;

export const PAST_DUE = 'The time that the call is about has passed.';
export const NO_TIME_LEFT = 'No lawful time to call is left before the time that the call is about.';

/** The first window from `from` on that has room for a whole call. */
export function nextWindow(rules: Rules, who: Callee, purpose: string, from: number): Window | undefined {
  const window = nextAllowed(rules, who, purpose, from);
  return window && window.until - window.at < CALL_MARGIN_MS
    ? nextAllowed(rules, who, purpose, window.until)
    : window;
}

/** Whether a call that is placed at this time would have rung out before it is due. */
export const inTime = (at: number, due: number | null): boolean => due === null || at + CALL_MARGIN_MS <= due;

interface Span {
  /** Nobody is called before this. */
  readonly from: number;
  readonly due: number;
  /** Without it, calls begin at `from`. */
  readonly lead?: number;
}

/**
 * When a contact's calls begin: `lead` before `due`, within calling hours. If the hours would open too late, they
 * begin near the end of the last hours before. It returns undefined when no lawful time is left.
 */
export function firstCallTime(
  rules: Rules,
  who: Callee,
  purpose: string,
  { from, due, lead = Number.POSITIVE_INFINITY }: Span,
): number | undefined {
  const wanted = Math.max(from, due - lead);
  const next = nextWindow(rules, who, purpose, wanted);
  if (next && inTime(next.at, due)) return next.at;
  for (let days = 1; days <= MAX_DAYS_BACK; days++) {
    const earliest = Math.max(from, wanted - days * DAY);
    let last: Window | undefined;
    let window = nextWindow(rules, who, purpose, earliest);
    for (; window && inTime(window.at, due); window = nextWindow(rules, who, purpose, window.until))
      last = window;
    if (last) return Math.max(last.at, Math.min(last.until, due) - BEFORE_CLOSING_MS);
    if (earliest === from) break;
  }
  return undefined;
}
