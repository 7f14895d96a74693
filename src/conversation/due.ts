// The spellings of the attributes `due` and `lead`. Each reader throws an error that says what it takes.

import { readDuration, readList } from '../language/attribute-values.js';

/** A date or a time of `due`: a column of the list, or the same text for every contact. */
export type DuePart = { readonly column: string } | { readonly text: string };

const DAY = 86_400_000;
const LONGEST_LEAD = 366 * DAY;
const TIME = '(?:[01]\\d|2[0-3]):[0-5]\\d';
const FIXED = [new RegExp(`^\\d{4}-\\d\\d-\\d\\d(?: ${TIME})?$`), new RegExp(`^${TIME}$`)];

const isRealDay = (text: string): boolean =>
  new Date(`${text.slice(0, 10)}T00:00Z`).toJSON()?.slice(0, 10) === text.slice(0, 10);

/** The date, and then the time if it stands apart. */
export function readDue(value: string): DuePart[] {
  const misspelt = new Error(
    `"${value}" is not a date and a time. Write it like contact.date, contact.time. A fixed one is written like 2027-03-04, 18:00.`,
  );
  const parts = readList(value);
  if (parts.length < 1 || parts.length > 2) throw misspelt;
  return parts.map((text, index) => {
    const column = /^contact\.([\p{L}\p{M}\p{N}_]+)$/iu.exec(text)?.[1];
    if (column) return { column: column.toLowerCase() };
    if (FIXED[index]?.test(text) && (index === 1 || isRealDay(text))) return { text };
    throw misspelt;
  });
}

/** Milliseconds, from `90m`, `24h` or `2d`. */
export function readLead(value: string): number {
  const days = /^(\d+) ?d$/i.exec(value.trim())?.[1];
  let lead = Number.NaN;
  try {
    lead = days ? Number(days) * DAY : readDuration(value);
  } catch {
    // The error below names the units that suit a lead.
  }
  if (lead >= 60_000 && lead <= LONGEST_LEAD) return lead;
  throw new Error(`"${value}" is not a length of time from 1m to 366d. Write it like 90m, 24h or 2d.`);
}
