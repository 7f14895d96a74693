// The query grammar of docs/reference/api.md, from the side of the page that writes it.

import type { Lists } from '../../server/api/shapes.js';

export type ListName = keyof Lists;

/** A value that must match as it stands, whatever the grammar would make of its characters. */
export const literal = (value: string): string => value.replace(/^[<>!=]|^null$|[\\,%]/g, '\\$&');

export interface Test {
  readonly words: string;
  /** How it is written. `…` is the value. */
  readonly form: string;
}

/** In the order in which a filter is recognised. */
export const TESTS: readonly Test[] = [
  { words: 'is empty', form: 'null' },
  { words: 'is not empty', form: '!=null' },
  { words: 'is not', form: '!=…' },
  { words: 'is at least', form: '>=…' },
  { words: 'is at most', form: '<=…' },
  { words: 'is above', form: '>…' },
  { words: 'is below', form: '<…' },
  { words: 'contains', form: '%…%' },
  { words: 'is', form: '…' },
];

/** A filter's test and value, for people to read. */
export function readFilter(written: string): { words: string; value: string } {
  const filter = written.replace(/^=/, '');
  for (const { words, form } of TESTS) {
    const [before = '', after] = form.split('…');
    if (after === undefined && filter === before) return { words, value: '' };
    if (after !== undefined && filter.startsWith(before) && filter.slice(before.length).endsWith(after))
      return { words, value: filter.slice(before.length, filter.length - after.length) };
  }
  return { words: 'is', value: filter };
}

/** The page of the rows that have these values. `rest` is more of the query, as the grammar writes it. */
export function rowsWith(
  list: ListName,
  values: Readonly<Record<string, string>>,
  rest: readonly [string, string][] = [],
): string {
  const filters = Object.entries(values).map(([name, value]) => [name, literal(value)]);
  const page = list === 'calls' ? '/console/calls' : `/console/records/${list}`;
  return `${page}?${new URLSearchParams([...filters, ...rest])}`;
}

export const callPage = (id: string): string => `/console/calls/${encodeURIComponent(id)}`;
export const campaignPage = (id: string): string => `/console/campaigns/${encodeURIComponent(id)}`;

export function reportPage(flow: string, trials: boolean): string {
  return `/console/reports?${new URLSearchParams({ flow, ...(trials && { trials: 'true' }) })}`;
}

export const eventsPage = (call: string): string => rowsWith('events', { call }, [['orderBy', 'turn,index']]);
