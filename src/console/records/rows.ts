import { useLayoutEffect } from 'react';
import { termsOf } from '../../reports/terms.js';
import type { Lists } from '../../server/api/shapes.js';
import { useApi } from '../api.js';
import { useKept } from '../parts/use-kept.js';
import { navigate, useQuery } from '../router.js';
import { COLUMNS } from './columns.js';
import type { ListName } from './query.js';

const PAGE = 50;
const LONGEST_PAGE = 1000;

export interface Rows<Item> {
  readonly items?: readonly Item[];
  /** The items are still those of the query before. */
  readonly stale: boolean;
  readonly error?: string;
  readonly skip: number;
  readonly take: number;
  readonly more: boolean;
  /** Every matching row, not only this page. */
  readonly csv: string;
  readonly reload: () => void;
}

/** An address typed by hand may hold `duration>60` or `%555%`, which URLSearchParams would misread. */
function tidied(search: string): string {
  try {
    return String(new URLSearchParams(termsOf(search.slice(1)).map((term) => [...term])));
  } catch {
    return String(new URLSearchParams(search));
  }
}

/**
 * The rows that the page's address asks for, among those with the `fixed` values. The server judges the query, so
 * its faults come back in the server's words.
 */
export function useRows<List extends ListName>(
  list: List,
  fixed: Record<string, string> = {},
): Rows<Lists[List]> {
  const written = String(useQuery());
  const search = tidied(location.search);
  useLayoutEffect(() => {
    if (search !== written) navigate(`?${search}`, { replace: true });
  }, [search, written]);

  const query = new URLSearchParams([...new URLSearchParams(search), ...Object.entries(fixed)]);
  const take = Number(query.get('take') ?? PAGE);
  const asked = new URLSearchParams(query);
  asked.delete('format');
  // One row past the page shows whether another page follows.
  if (Number.isInteger(take) && take > 0 && take < LONGEST_PAGE) asked.set('take', String(take + 1));
  // Links need columns that may not be on show.
  const fields = query.get('fields')?.split(',');
  if (fields) asked.set('fields', [...new Set([...fields, ...Object.keys(COLUMNS[list])])].join(','));

  const loaded = useApi<Lists[List][]>(`/api/${list}?${asked}`);
  const { data, error, reload } = loaded;
  const kept = useKept(loaded);

  const whole = new URLSearchParams([...query].filter(([name]) => name !== 'skip' && name !== 'take'));
  whole.set('format', 'csv');
  return {
    items: kept?.slice(0, take),
    stale: !data && !error,
    error,
    skip: Number(query.get('skip')) || 0,
    take,
    more: (kept?.length ?? 0) >= Math.min(take + 1, LONGEST_PAGE),
    csv: `/api/${list}?${whole}`,
    reload,
  };
}
