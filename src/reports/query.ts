import { type RawBuilder, sql } from 'kysely';
import { UserError } from '../contracts/user-error.js';
import { didYouMean } from '../language/suggest.js';
import type { Idioms } from '../store/dialects.js';
import { filterOf } from './filter.js';
import type { Column, List } from './lists.js';
import { OPTIONS, type Term } from './terms.js';
import { quoted, readWhole } from './values.js';

type Sql = RawBuilder<unknown>;

export interface Query {
  readonly list: List;
  readonly fields: readonly (readonly [name: string, column: Column])[];
  readonly where: readonly Sql[];
  readonly order: readonly Sql[];
  /** The time that it is ordered by, when that is latest first. */
  readonly latest?: Sql;
  readonly skip: number;
  readonly take: number;
  readonly format: 'json' | 'csv';
}

const USUAL_TAKE = 100;
const MOST_AS_JSON = 10_000;

/** Throws a UserError that names the term at fault. */
export function readQuery(idioms: Idioms, list: List, terms: readonly Term[]): Query {
  const names = Object.keys(list.columns);
  function columnOf(name: string, others: readonly string[] = []): Column {
    const column = names.includes(name) && list.columns[name];
    if (column) return column;
    const mend = didYouMean(name, [...names, ...others], `The columns are ${names.join(', ')}.`);
    throw new UserError(`There is no column ${quoted(name)}. ${mend}`);
  }
  const given = (option: string): string[] =>
    terms.flatMap(([name, value]) => (name === option ? value : []));
  const listed = (option: string): string[] => [
    ...new Set(given(option).flatMap((value) => value.split(',').map((name) => name.trim()))),
  ];
  function single(option: string): string | undefined {
    if (given(option).length > 1) throw new UserError(`Give ${option} only once.`);
    return given(option)[0];
  }

  const format = single('format') ?? 'json';
  if (format !== 'json' && format !== 'csv')
    throw new UserError(`format must be json or csv, not ${quoted(format)}.`);
  const asked = single('take');
  const usual = format === 'csv' ? Number.MAX_SAFE_INTEGER : USUAL_TAKE;
  const take = asked === undefined ? usual : readWhole('take', asked);
  if (format === 'json' && take > MOST_AS_JSON)
    throw new UserError(`take may be at most ${MOST_AS_JSON}. For more, use skip, or format=csv.`);

  const orderBy = listed('orderBy').map((name) => ({
    ...columnOf(name.replace(/^-/, '')),
    falls: name.startsWith('-'),
  }));
  const order = orderBy.map(
    ({ value, nullable, falls }) =>
      sql`${value} ${sql.raw(falls ? 'desc' : 'asc')}${sql.raw(nullable ? ' nulls last' : '')}`,
  );
  const [first] = orderBy;
  const latest = first?.type === 'time' && first.falls ? first.value : undefined;
  // Ties are broken too, so that pages neither overlap nor skip.
  const way = sql.raw(!first || latest ? 'desc' : 'asc');
  const fields = listed('fields');
  return {
    list,
    fields: (fields.length ? fields : names).map((name) => [name, columnOf(name)]),
    where: terms
      .filter(([name]) => !OPTIONS.includes(name))
      .map(([name, value]) => filterOf(idioms, name, columnOf(name, OPTIONS), value)),
    order: [...order, ...list.age.map((value) => sql`${value} ${way}`)],
    latest,
    skip: readWhole('skip', single('skip') ?? '0'),
    take,
    format,
  };
}
