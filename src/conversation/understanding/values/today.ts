const clocks = new Map<string, Intl.DateTimeFormat>();

/** The date in a time zone, as `2027-01-14`. */
export function todayIn({ now, timezone = 'UTC' }: { now: number; timezone?: string }): string {
  // Swedish writes dates as ISO 8601 does.
  const clock = clocks.get(timezone) ?? new Intl.DateTimeFormat('sv', { timeZone: timezone });
  clocks.set(timezone, clock);
  return clock.format(now);
}
