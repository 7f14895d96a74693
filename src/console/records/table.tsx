import type { MouseEvent, ReactNode } from 'react';
import { OPTIONS } from '../../reports/terms.js';
import type { Lists } from '../../server/api/shapes.js';
import { Empty } from '../empty.js';
import { Problem } from '../parts/marks.js';
import { Scroller } from '../parts/panels.js';
import { figure } from '../parts/wording.js';
import { changeQuery, useQuery } from '../router.js';
import { Cell, classOf } from './cell.js';
import { COLUMNS, type Column } from './columns.js';
import { Chips, FilterForm } from './filters.js';
import type { ListName } from './query.js';
import type { Rows } from './rows.js';
import './table.css';

interface Props<List extends ListName> {
  readonly list: List;
  readonly rows: Rows<Lists[List]>;
  /** What stands in place of a list with no rows at all. */
  readonly empty: ReactNode;
  /** Columns that would say the same in every row. */
  readonly without?: readonly string[];
  action?(item: Lists[List]): ReactNode;
}

/** A heading sorts up, then down, then not at all. With Shift it adds to the order that there is. */
function SortingHeading<Item>({ name, column }: { name: string; column: Column<Item> }): ReactNode {
  const order = useQuery().get('orderBy')?.split(',') ?? [];
  const sort = order.includes(name) ? 'ascending' : order.includes(`-${name}`) ? 'descending' : undefined;

  function resort({ shiftKey }: MouseEvent): void {
    const next = sort === 'descending' ? [] : [sort ? `-${name}` : name];
    const others = order.flatMap((key) => (key.replace(/^-/, '') === name ? next : key));
    changeQuery({
      orderBy: (shiftKey ? (sort ? others : [...order, name]) : next).join(','),
      skip: undefined,
    });
  }

  return (
    <th scope="col" aria-sort={sort} className={classOf(column.kind)}>
      <button type="button" onClick={resort}>
        {column.title}
        {sort && <span aria-hidden="true">{sort === 'ascending' ? '↑' : '↓'}</span>}
      </button>
    </th>
  );
}

function ColumnPicker(props: { titles: ReadonlyMap<string, { title: string }>; shown: string[] }): ReactNode {
  const { titles, shown } = props;
  const toggle = (name: string): void =>
    changeQuery({
      fields: [...titles.keys()].filter((each) => shown.includes(each) !== (each === name)).join(','),
    });
  return (
    <>
      <button type="button" className="quiet column-opener" popoverTarget="column-picker">
        Columns
      </button>
      <fieldset id="column-picker" className="card" popover="auto" aria-label="Columns">
        {[...titles].map(([name, { title }]) => (
          <label key={name} className="row">
            <input type="checkbox" checked={shown.includes(name)} onChange={() => toggle(name)} />
            {title}
          </label>
        ))}
      </fieldset>
    </>
  );
}

function Pager({ rows: { items = [], skip, take, more } }: { rows: Rows<unknown> }): ReactNode {
  const go = (to: number): void => changeQuery({ skip: to > 0 ? String(to) : undefined });
  return (
    <div className="row spread table-foot">
      <span className="muted">
        {items.length > 0 && `Rows ${figure(skip + 1)}–${figure(skip + items.length)}`}
      </span>
      <button type="button" disabled={!skip} onClick={() => go(skip - take)}>
        Previous
      </button>
      <button type="button" disabled={!more} onClick={() => go(skip + take)}>
        Next
      </button>
    </div>
  );
}

/** Any of the API's lists. Its filters, order, columns and page are the query of the page's address. */
export function Table<List extends ListName>({ list, rows, empty, without, action }: Props<List>): ReactNode {
  type Item = Lists[List];
  const query = useQuery();
  const all: [string, Column<Item>][] = Object.entries(COLUMNS[list]);
  const columns = new Map(all.filter(([name]) => !without?.includes(name)));
  const usual = [...columns].flatMap(([name, { extra }]) => (extra ? [] : name));
  const names = [...new Set(query.get('fields')?.split(',') ?? usual)];
  const shown = names.flatMap((name) => [...columns].filter(([each]) => each === name));
  const { items, error, skip, more } = rows;
  const narrowed = skip > 0 || [...query.keys()].some((name) => !OPTIONS.includes(name));

  if (!items && !error && !narrowed) return null;
  if (items?.length === 0 && !narrowed && !error && !rows.stale) return <div className="card">{empty}</div>;
  return (
    <div className="card records">
      <div className="table-head">
        <div className="row spread">
          <FilterForm columns={columns} items={items} />
          <ColumnPicker titles={columns} shown={names} />
          <a className="button quiet" href={rows.csv} download={`${list}.csv`}>
            Download CSV
          </a>
        </div>
        <div className="row chips">
          <Chips columns={columns} />
        </div>
        <Problem message={error} />
      </div>
      <Scroller label={`Table of ${list}`}>
        <table aria-busy={rows.stale}>
          <thead>
            <tr>
              {shown.map(([name, column]) => (
                <SortingHeading key={name} name={name} column={column} />
              ))}
              {action && <td />}
            </tr>
          </thead>
          <tbody>
            {items?.map((item) => (
              <tr key={keyOf(item)}>
                {shown.map(([name, column]) => (
                  <Cell key={name} column={column} value={Reflect.get(item, name)} item={item} />
                ))}
                {action && <td className="number">{action(item)}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {items?.length === 0 && !rows.stale && <Empty title={skip ? 'No more rows' : 'No row matches'} />}
      {(skip > 0 || more) && <Pager rows={rows} />}
    </div>
  );
}

/** Stays the same while a row changes, so that a live table keeps the focus where it is. */
function keyOf(item: Lists[ListName]): string {
  if ('id' in item) return item.id;
  return 'phone' in item ? `${item.phone} ${item.simulated}` : `${item.call} ${item.turn} ${item.index}`;
}
