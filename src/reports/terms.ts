// The console reads its own address with this too, so it imports nothing that a browser lacks.

import { UserError } from '../contracts/user-error.js';
import { quoted } from './values.js';

export type Term = readonly [name: string, value: string];

/** The names that are not columns. */
export const OPTIONS = ['fields', 'orderBy', 'skip', 'take', 'format'];
const MOST_TERMS = 50;

function decoded(text: string): string {
  const spaced = text.replaceAll('+', ' ');
  try {
    return decodeURIComponent(spaced);
  } catch {
    // It has bare wildcards, as in %555%, so only escapes that cannot be a number's digits are taken.
    return spaced.replace(/%(?:20(?!\d)|[23][a-f])/gi, decodeURIComponent);
  }
}

/** The terms of a URL's query. `duration>=60` is the same as `duration=>=60`. */
export function termsOf(search: string): Term[] {
  const parts = search.split('&').filter(Boolean);
  if (parts.length > MOST_TERMS) throw new UserError(`A query may have at most ${MOST_TERMS} terms.`);
  return parts.map((part) => {
    const text = part.split('=').map(decoded).join('=');
    const [, name, operator, value = ''] = /^([^<>!=]*)([<>!]?=|[<>])(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw new UserError(`${quoted(text)} has no value. Write column=value.`);
    if (value.includes('\0')) throw new UserError(`${name} cannot hold a NUL. Write a wildcard as %25.`);
    // URLSearchParams writes `duration>60` back with a `=` at its end.
    return [name, operator === '=' ? value : operator + value.replace(/=$/, '')];
  });
}
