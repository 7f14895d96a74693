import type { Definition } from '../../contracts/definition.js';
import type { Registry } from '../../contracts/registry.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import type { Columns } from './list.js';
import { type Need, needsOf } from './needs.js';
import { quoted, type Refusal } from './refusal.js';
import { type DateOrder, type Days, dateReader, reader, timeReader } from './values.js';

/** A column, and what is asked of its cells. */
export interface Field {
  readonly name: string;
  readonly index: number;
  /** Absent when the script does not read it. */
  readonly need?: Need;
  /** Present on a column of dates. */
  readonly days?: (text: string) => Days;
  order?: DateOrder;
  /** The canonical value of a cell. */
  read(cell: string): string | Refusal;
}

/** What exports and formulas leave where there is no value. */
const PLACEHOLDER = /^(?:[-–—?]+|[Nn]\/[Aa]|NULL|null|NaN|undefined|\\N|#(?:N\/A|[A-Z/0]+[!?]|#+))$/;
const EXAMPLES: Readonly<Record<string, string>> = { date: '2027-01-05', time: '15:30', money: '42.50' };

export const isBlank = (cell: string): boolean => !cell || PLACEHOLDER.test(cell);

function toField(name: string, index: number, registry: Registry, need?: Need, days?: Field['days']): Field {
  const readers = [...(need?.kinds ?? [])].map(([kind, attributes]) => ({
    kind,
    read: reader(registry, kind, attributes),
  }));
  const readTime = need?.kinds.has('time') && !days ? timeReader(registry) : undefined;

  function canonical(cell: string): string | undefined {
    if (!days) return readTime?.(cell);
    const { dmy, mdy } = days(cell);
    if (field.order) return field.order === 'dmy' ? dmy : mdy;
    return dmy && mdy && dmy !== mdy ? undefined : (dmy ?? mdy);
  }

  const field: Field = {
    name,
    index,
    need,
    days,
    read(cell) {
      if (!need) return canonical(cell) ?? cell;
      if (isBlank(cell))
        return need.required ? { reason: `${name} is missing, and the script speaks it.` } : '';
      if (cell.includes('\ufffd'))
        return { reason: `${name} ${quoted(cell)} has a damaged character. Type it again.` };
      const value = canonical(cell) ?? cell;
      if (field.order && !canonical(cell) && Object.values(days?.(cell) ?? {}).some(Boolean))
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

  const days = dateReader(registry, definition.meta.scopes[0]?.language);
  const isDate = (cell: string): boolean => /\d\D/.test(cell) && Object.values(days(cell)).some(Boolean);
  const taken = new Set<string>();
  return placed.flatMap(([header, index]) => {
    if (!header || header === '__proto__') return [];
    const name = taken.has(header) ? `${header}_${index + 1}` : header;
    taken.add(name);
    const need = needs.get(name);
    const cells = columns.sample.map(({ cells }) => cells[index] ?? '').filter((cell) => !isBlank(cell));
    const dated = need?.kinds.size ? need.kinds.has('date') : cells.filter(isDate).length * 2 > cells.length;
    return toField(name, index, registry, need, dated && index !== columns.phone ? days : undefined);
  });
}
