import type { Definition } from '../../contracts/definition.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { decimalMarkOf, keeps24Hours, lacksAmOrPm, withDecimalMark } from '../../language/written/columns.js';
import {
  clockOf,
  type DateOrder,
  type Days,
  dayOf,
  inZone,
  isBareDate,
  type Moment,
  parseTime,
} from '../../language/written/dates.js';
import type { Columns } from './list.js';
import { type Need, needsOf } from './needs.js';
import { quoted, type Refusal } from './refusal.js';
import { dateReader, reader } from './values.js';

/** A column, and what is asked of its cells. */
export interface Field {
  readonly name: string;
  readonly index: number;
  /** Absent when the script does not read it. */
  readonly need?: Need;
  /** Present on a column of dates. */
  readonly days?: (text: string) => Days;
  order?: DateOrder;
  /** The canonical value of a cell, for a contact in this zone or in one of these, parted by commas. */
  read(cell: string, timezone?: string): string | Refusal;
}

/** What exports and formulas leave where there is no value. */
const PLACEHOLDER = /^(?:[-–—?]+|[Nn]\/[Aa]|NULL|null|NaN|undefined|\\N|#(?:N\/A|[A-Z/0]+[!?]|#+))$/;
const EXAMPLES: Readonly<Record<string, string>> = { date: '2027-01-05', time: '15:30', money: '42.50' };

export const isBlank = (cell: string): boolean => !cell || PLACEHOLDER.test(cell);

/** What the first rows of a column show of how it is written. */
interface Column {
  readonly name: string;
  readonly index: number;
  readonly cells: readonly string[];
  /** Present on a column of dates. */
  readonly moment?: (text: string) => Moment | undefined;
}

function toField({ name, index, cells, moment }: Column, registry: Registry, need?: Need): Field {
  const readers = [...(need?.kinds ?? [])].map(([kind, attributes]) => ({
    kind,
    read: reader(registry, kind, attributes),
  }));
  const days = moment && ((text: string) => moment(text)?.days ?? {});
  const timed = need?.kinds.has('time') ?? false;
  const onlyDates = !timed && cells.every((cell) => isBareDate(moment?.(cell) ?? { days: {} }));
  const unclearClock = timed && !keeps24Hours(cells);
  const decimalMark = need && decimalMarkOf(cells);

  function canonical(cell: string, timezone?: string): string | undefined {
    const seconds = timed && !moment ? parseTime(cell) : undefined;
    if (seconds !== undefined) return clockOf(seconds);
    const written = moment?.(cell);
    if (!written) return undefined;
    const local = onlyDates && isBareDate(written) ? written : inZone(written, timezone, field.order);
    const day = dayOf(local.days, field.order);
    const hasTime = local.seconds || (timed && local.seconds === 0 && written.offset !== undefined);
    return day && (hasTime ? `${day} ${clockOf(local.seconds ?? 0)}` : day);
  }

  const field: Field = {
    name,
    index,
    need,
    days,
    read(cell, timezone) {
      const [local, ...elsewhere] = timezone?.split(',').map((zone) => canonical(cell, zone)) ?? [
        canonical(cell),
      ];
      const unplaced = elsewhere.some((other) => other !== local);
      if (!need) return (!unplaced && local) || cell;
      if (isBlank(cell))
        return need.required ? { reason: `${name} is missing, and the script speaks it.` } : '';
      if (cell.includes('\ufffd'))
        return { reason: `${name} ${quoted(cell)} has a damaged character. Type it again.` };
      if (unplaced)
        return {
          reason: `${name} ${quoted(cell)} depends on where the contact is, and the number may be in several time zones. Add a timezone column.`,
        };
      if (unclearClock && lacksAmOrPm(cell))
        return {
          reason: `${name} ${quoted(cell)} has no AM or PM, and would be said as a time at night. Add one, or write it like 15:30.`,
        };
      const value = local ?? withDecimalMark(cell, decimalMark);
      if (field.order && !local && Object.values(days?.(cell) ?? {}).some(Boolean))
        return {
          reason: `${name} ${quoted(cell)} is not in the column's order, ${field.order}. Write it like 2027-01-05.`,
        };
      const kind = readers.find(({ read }) => read(value) === undefined)?.kind;
      if (!kind) return value;
      const mend = EXAMPLES[kind] ? ` Write it like ${EXAMPLES[kind]}.` : '';
      return {
        reason: `${name} ${quoted(cell)} is not clear as ${kind === 'money' ? kind : `a ${kind}`}.${mend}`,
      };
    },
  };
  return field;
}

const squeezed = (name: string): string => name.replaceAll('_', '');

/** Matches a list's columns to what a script reads. Throws when one that it speaks is missing or is there twice. */
export function fieldsOf(
  columns: Columns,
  list: string,
  definition: Definition,
  registry: Registry,
): Field[] {
  const needs = needsOf(definition);
  // FirstName is first_name, when that is what the script asks for.
  const names = columns.names.map(
    (name) =>
      [...needs.keys()].find(
        (needed) => !columns.names.includes(needed) && squeezed(needed) === squeezed(name),
      ) ?? name,
  );
  const placed = names.map((name, index): [string, number] => [name, index]);
  if (needs.has('phone') && !names.includes('phone')) placed.push(['phone', columns.phone]);
  for (const [name, { required }] of needs) {
    const count = placed.filter(([other]) => other === name).length;
    if (count > 1) throw new UserError(`${list} has ${count} columns named ${name}. Rename all but one.`);
    if (count || !required) continue;
    const mend = didYouMean(name, names, `It has ${names.filter(Boolean).slice(0, 20).join(', ')}.`);
    throw new UserError(`${list} has no column ${name}, and the script speaks contact.${name}. ${mend}`);
  }

  const moment = dateReader(definition.meta.scopes[0]?.language);
  const isDate = (cell: string): boolean =>
    /\d\D/.test(cell) && Object.values(moment(cell)?.days ?? {}).some(Boolean);
  const taken = new Set<string>();
  return placed.flatMap(([header, index]) => {
    if (!header || header === '__proto__') return [];
    const name = taken.has(header) ? `${header}_${index + 1}` : header;
    taken.add(name);
    const need = needs.get(name);
    const cells = columns.sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isBlank(cell));
    const { kinds } = need ?? {};
    const looksDated = cells.filter(isDate).length * 2 > cells.length;
    const dated = kinds?.has('date') || (looksDated && (!kinds?.size || kinds.has('time')));
    return toField(
      { name, index, cells, moment: dated && index !== columns.phone ? moment : undefined },
      registry,
      need,
    );
  });
}
