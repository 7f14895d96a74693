// Imported cells stay as they are written, unless a script relies on the meaning of one that could be read two ways.

import type { Definition } from '../../contracts/definition.js';
import type { Reporter } from '../../contracts/tag.js';
import { languageOf } from '../../conversation/machine/world.js';
import { sortOf, type Whereabouts } from '../../language/compare.js';
import type { Place } from '../../language/tree.js';
import { isList, type Value } from '../../language/value.js';
import {
  decimalMarkOf,
  hasDoubtfulMark,
  isAmbiguous,
  keeps24Hours,
  lacksAmOrPm,
  orderShownBy,
  parseDateCell,
  withDecimalMark,
} from '../../language/written/columns.js';
import { clockOf, dayOf, inZone, isBareDate, parseMoment } from '../../language/written/dates.js';
import { localeOf } from '../../language/written/locale.js';
import { splitAmount } from '../../language/written/numbers.js';
import { type Use, usesOf } from './uses.js';

type Warn = (problem: string) => void;
type Rewrites = Map<string, string>;

/** Copies data, passing each text through `change` with the name of its column. */
function mapCells(value: Value, column: string, change: (cell: string, column: string) => string): Value {
  if (typeof value === 'string') return change(value, column);
  if (!value || typeof value !== 'object') return value;
  if (isList(value)) return value.map((item) => mapCells(item, column, change));
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    mapCells(item, key.toLowerCase(), change),
  ]);
  return Object.fromEntries(entries);
}

/** Dates that only their column settles: by its order of day and month, or by having times beside midnight UTC. */
function settleDates(cells: readonly string[], { language, timezone }: Whereabouts, warn: Warn): Rewrites {
  const dates = cells.flatMap((cell) => {
    const moment = parseDateCell(cell, language);
    return moment ? { cell, moment, shows: orderShownBy(moment.days) } : [];
  });
  const [dmy, mdy] = ['dmy', 'mdy'].map((order) => dates.find(({ shows }) => shows === order));
  const order = dmy && mdy ? undefined : (dmy ?? mdy)?.shows;
  const doubtful = dates.find(({ moment }) => isAmbiguous(moment.days));
  if (doubtful && !order) {
    const mixed = dmy && mdy ? ` It has both "${dmy.cell}" and "${mdy.cell}".` : '';
    warn(
      `has "${doubtful.cell}", where the day or the month may come first.${mixed} Write dates like 2027-01-05.`,
    );
  }
  const timed = dates.some(({ moment }) => !isBareDate(moment));
  const rewrites: Rewrites = new Map();
  for (const { cell, moment } of dates) {
    const atMidnight = timed && timezone && moment.offset === 0 && !moment.seconds;
    if (!atMidnight && dayOf(parseMoment(cell)?.days ?? {})) continue;
    const { days, seconds } = inZone(moment, timezone, order);
    const day = dayOf(days, order);
    if (day) rewrites.set(cell, seconds === undefined ? day : `${day} ${clockOf(seconds)}`);
  }
  return rewrites;
}

/** Numbers such as `1.042`. `others` are the amounts in the rest of the file, which was saved with the same decimal mark. */
function settleNumbers(
  cells: readonly string[],
  others: () => Iterable<string>,
  language: string,
  warn: Warn,
): Rewrites {
  const doubtful = cells.filter(hasDoubtfulMark);
  const [first] = doubtful;
  if (first === undefined) return new Map();
  const { decimalComma } = localeOf(language);
  const priced = doubtful.every((cell) => splitAmount(cell)?.mark);
  const mark = decimalMarkOf(cells) ?? decimalMarkOf(others()) ?? (decimalComma && priced ? ',' : undefined);
  if (!mark && decimalComma)
    warn(`has "${first}", whose mark may be decimal or may set off thousands. Write numbers like 1042.5.`);
  return new Map(doubtful.map((cell) => [cell, withDecimalMark(cell, mark)]));
}

function checkKinds(cells: readonly string[], use: Use, where: Whereabouts, warn: Warn): void {
  const kinds = cells.map((cell) => sortOf(cell, where).kind);
  const [sorted, stray] = [kinds.findIndex((kind) => kind !== 'text'), kinds.indexOf('text')];
  if (sorted >= 0 && stray >= 0 && (use === 'ordered' || kinds[sorted] === 'number'))
    warn(
      `has "${cells[stray]}" beside "${cells[sorted]}". It is no ${kinds[sorted]}, so ${use === 'ordered' ? '< and > are both false for it' : 'a sum with it goes wrong'}.`,
    );
}

/** Settles the cells of an imported file by their columns, and warns of those that stay in doubt. */
export function settleColumns(definition: Definition, name: string, report: Reporter, at: Place): void {
  const { data, scopes } = definition.meta;
  const [attributes = {}] = scopes;
  const where = { language: languageOf(attributes), timezone: attributes.timezone };
  const columns = new Map<string, Set<string>>();
  mapCells(data[name], name, (cell, column) => {
    if (cell) columns.set(column, (columns.get(column) ?? new Set<string>()).add(cell));
    return cell;
  });

  const rewrites = new Map<string, Rewrites>();
  for (const [column, use] of usesOf(definition)) {
    const cells = [...(columns.get(column) ?? [])];
    const warn: Warn = (problem) => report.warn('unclear-data', `In ${name}, "${column}" ${problem}`, at);
    const others = () =>
      [...columns.values()].flatMap((other) => [...other].filter((cell) => /\d[.,]\d\d\b/.test(cell)));
    const settled = new Map([
      ...settleDates(cells, where, warn),
      ...settleNumbers(cells, others, where.language, warn),
    ]);
    if (settled.size) rewrites.set(column, settled);
    const night = keeps24Hours(cells)
      ? undefined
      : cells.find((cell) => cell.includes(':') && lacksAmOrPm(cell));
    if (night)
      warn(`has "${night}" with no AM or PM, which is a time at night. Add one, or write it like 15:30.`);
    if (use !== 'read')
      checkKinds(
        cells.map((cell) => settled.get(cell) ?? cell),
        use,
        where,
        warn,
      );
  }
  if (rewrites.size)
    data[name] = mapCells(data[name], name, (cell, column) => rewrites.get(column)?.get(cell) ?? cell);
}
