// Says when each contact of a plan would first be called.

import { numberKey, sameNumbers } from '../store/same-number.js';
import type { Db } from '../store/tables.js';
import { FirstRows } from './contacts/repeats.js';
import { NOT_PLACED } from './dialer/attempt-log.js';
import { type Accepted, type Batch, expired, type Refused } from './plan.js';
import type { Rules } from './rules/rules.js';
import { DAILY_CAP, inTime, nextWindow } from './rules/timing.js';
import { DAY } from './rules/windows.js';

export interface Planned extends Accepted {
  /** When it would first be called, unless that is at the start. */
  readonly deferredUntil: string | null;
  /** What it waits for: the `lead` before its call is due, calling hours, or the number's daily cap. */
  readonly waitsFor?: 'lead' | 'hours' | 'cap';
}

export interface PlannedBatch {
  readonly accepted: Planned[];
  readonly refused: Refused[];
}

export interface Outlook {
  readonly rules: Rules;
  readonly purpose: string;
  readonly startAt?: number;
  /** Where to find the attempts that count towards the daily cap already. */
  readonly history?: { readonly db: Db; readonly carrier: string };
}

const MINUTE = 60_000;
const CAPPED = `The number would have had ${DAILY_CAP} attempts in 24 hours, until after the call is due.`;

async function recentAttempts({ history }: Outlook, contacts: readonly Accepted[], since: number) {
  if (!history || !contacts.length) return [];
  return history.db
    .selectFrom('attempts')
    .select(['to', 'started_at'])
    .where(
      'to',
      'in',
      contacts.flatMap(({ phone }) => sameNumbers(phone)),
    )
    .where('carrier', '=', history.carrier)
    .where('started_at', '>', since)
    .where('status', '!=', NOT_PLACED)
    .execute();
}

/** Adds the time of each contact's first call. It assumes that every contact picks up at once. */
export async function* forecast(
  batches: AsyncIterable<Batch>,
  outlook: Outlook,
): AsyncGenerator<PlannedBatch> {
  const { rules, purpose, startAt = 0 } = outlook;
  // Most numbers get one call, and the minute of that is all that is kept of them.
  const firstCalls = new FirstRows();
  const laterCalls = new Map<string, number[]>();

  function plan(contact: Accepted, from: number, attempts: readonly number[]): Planned | Refused {
    const key = numberKey(contact.phone);
    const open = (time: number): number => nextWindow(rules, contact, purpose, time)?.at ?? time;
    const wanted = Math.max(from, contact.callFrom ? Date.parse(contact.callFrom) : 0);
    let at = open(wanted);
    let waitsFor: Planned['waitsFor'] = at > wanted ? 'hours' : wanted > from ? 'lead' : undefined;
    const first = firstCalls.find(key, Math.floor(at / MINUTE));
    const planned = laterCalls.get(key) ?? (first ? [first * MINUTE] : []);
    const calls = purpose === 'emergency' ? [] : [...attempts, ...planned].sort((a, b) => a - b);
    for (;;) {
      const oldest = calls.filter((time) => time > at - DAY && time <= at).at(-DAILY_CAP);
      if (oldest === undefined) break;
      [at, waitsFor] = [open(oldest + DAY), 'cap'];
    }
    if (waitsFor === 'cap' && contact.due && !inTime(at, Date.parse(contact.due)))
      return expired(contact, CAPPED);
    // A list may have one number on every row, so only its latest calls are kept.
    if (first) laterCalls.set(key, [...planned.slice(-10 * DAILY_CAP), at]);
    return { ...contact, deferredUntil: waitsFor ? new Date(at).toISOString() : null, waitsFor };
  }

  for await (const { accepted, refused } of batches) {
    const from = Math.max(startAt, Date.now());
    const attempts = new Map<string, number[]>();
    for (const { to, started_at } of await recentAttempts(outlook, accepted, from - DAY))
      attempts.set(numberKey(to), [...(attempts.get(numberKey(to)) ?? []), started_at]);
    const batch: PlannedBatch = { accepted: [], refused };
    for (const contact of accepted) {
      const verdict = plan(contact, from, attempts.get(numberKey(contact.phone)) ?? []);
      if ('reason' in verdict) batch.refused.push(verdict);
      else batch.accepted.push(verdict);
    }
    batch.refused.sort((a, b) => a.row - b.row);
    yield batch;
  }
}
