import { DateTime } from 'luxon';
import type { Period, Rule } from './rule-file.js';

/** A stretch of time in which a call may start: from `at`, and before `until`. */
export interface Window {
  readonly at: number;
  readonly until: number;
}

export const DAY = 86_400_000;

/** What two ordered lists of periods have in common. */
function overlap(some: readonly Period[], others: readonly Period[]): Period[] {
  return some
    .flatMap(([open, close]) =>
      others.map(([from, to]): Period => [Math.max(open, from), Math.min(close, to)]),
    )
    .filter(([open, close]) => open < close);
}

/** The instants that the rules allow in one zone, on each local day that touches a span of time. */
function allowedIn(zone: string, rules: readonly Rule[], from: number, to: number): Period[] {
  const found: Period[] = [];
  let day = DateTime.fromMillis(from, { zone }).startOf('day');
  for (; day.isValid && day.toMillis() < to; day = day.plus({ days: 1 }).startOf('day')) {
    const date = day.toISODate() ?? '';
    if (rules.some((rule) => rule.holidays?.some((holiday) => date.endsWith(holiday)))) continue;
    let periods: Period[] = [[0, 1440]];
    for (const { hours } of rules) periods = overlap(periods, hours?.[day.weekday - 1] ?? [[0, 1440]]);
    const instant = (minutes: number): number =>
      day.set({ hour: Math.floor(minutes / 60), minute: minutes % 60 }).toMillis();
    for (const [open, close] of periods) found.push([instant(open), instant(close)]);
  }
  return found;
}

/** The windows that every zone allows and that touch one UTC day, counted from 1970. */
export function windowsOn(day: number, zones: readonly string[], rules: readonly Rule[]): Window[] {
  const [from, to] = [day * DAY, (day + 1) * DAY];
  return zones
    .map((zone) => allowedIn(zone, rules, from, to))
    .reduce(overlap)
    .filter(([at, until]) => until > from && at < to)
    .sort((a, b) => a[0] - b[0])
    .map(([at, until]) => ({ at, until }));
}
