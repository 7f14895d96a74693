import { DateTime } from 'luxon';
import type { Definition } from '../../contracts/definition.js';
import { UserError } from '../../contracts/user-error.js';
import { type DuePart, readDue } from '../../conversation/due.js';
import { didYouMean } from '../../language/suggest.js';
import { quoted, type Refusal } from './refusal.js';

const MAX_KNOWN = 50_000;

export function duePartsOf({ meta }: Definition): DuePart[] {
  const due = meta.scopes[0]?.due;
  try {
    return due ? readDue(due) : [];
  } catch {
    // In a script that 0.1.0 compiled, `due` is the author's own attribute.
    return [];
  }
}

/** Throws unless a list has the columns that `due` names. */
export function requireDueColumns(parts: readonly DuePart[], names: readonly string[], list: string): void {
  for (const part of parts) {
    if (!('column' in part) || names.includes(part.column)) continue;
    const mend = didYouMean(part.column, names, `It has ${names.slice(0, 20).join(', ')}.`);
    throw new UserError(`${list} has no column ${part.column}, which the script's due names. ${mend}`);
  }
}

/** Of several zones, or of an hour that the clocks repeat, the earliest counts, so that nobody is called too late. */
function instantOf(local: string, timezone: string): number {
  const readings = timezone
    .split(',')
    .flatMap((zone): DateTime[] => DateTime.fromISO(local, { zone }).getPossibleOffsets());
  return Math.min(...readings.map((reading) => reading.toMillis()));
}

/**
 * Makes a function that gives the moment a contact's call is about, from canonical values. A date with no time
 * means the start of that day.
 */
export function dueReader(
  parts: readonly DuePart[],
): (values: Readonly<Record<string, string>>, timezone: string) => number | Refusal {
  // A zone's offset takes some 30 µs to find, and a list has few distinct times.
  const known = new Map<string, number>();
  const unreadable = (part: DuePart | undefined, text: string, kind: string, example: string): Refusal => {
    const fault = text ? `${quoted(text)} is not clear as a ${kind}` : 'is missing';
    const name = part && 'column' in part ? part.column : 'The date';
    return { reason: `${name} ${fault}, so nobody can tell when the call is due. Write it like ${example}.` };
  };

  return (values, timezone) => {
    const [date = '', time] = parts.map((part) => ('text' in part ? part.text : (values[part.column] ?? '')));
    const [, day, ownTime = '00:00'] = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d))?$/.exec(date) ?? [];
    if (!day) return unreadable(parts[0], date, 'date', '2027-01-05');
    const clock = time === undefined ? ownTime : /(?:^| )(\d\d:\d\d)$/.exec(time)?.[1];
    if (!clock) return unreadable(parts[1], time ?? '', 'time', '15:30');
    const key = `${day}T${clock} ${timezone}`;
    if (known.size >= MAX_KNOWN) known.clear();
    const due = known.get(key) ?? instantOf(`${day}T${clock}`, timezone);
    known.set(key, due);
    return Number.isNaN(due) ? unreadable(parts[0], date, 'date', '2027-01-05') : due;
  };
}
