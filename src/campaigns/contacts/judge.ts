import type { DuePart } from '../../conversation/due.js';
import { isTicked } from './consent.js';
import { dueReader } from './due.js';
import { type Field, isBlank } from './fields.js';
import type { Columns } from './list.js';
import { nameReader } from './names.js';
import type { Permission } from './permission.js';
import type { Phone, PhoneReader } from './phones.js';
import { quoted, type Refusal } from './refusal.js';
import type { Row } from './rows.js';
import { zoneFinder } from './zones.js';

/** A contact who may be called. `row` is the one that a spreadsheet shows. */
export interface Accepted {
  row: number;
  name?: string;
  phone: string;
  /** Several zones are joined by commas. */
  timezone: string;
  country?: string;
  fields: Record<string, string>;
  note?: string;
  /** The moment that the call is about, when the script has `due`. Times are in ISO 8601. */
  due?: string;
  /** When its calls begin, when the script has `lead`. */
  callFrom?: string;
}

/** A row that will not be called. It keeps its cells, because staff must reach the person some other way. */
export interface Refused {
  row: number;
  name?: string;
  phone?: string;
  reason: string;
  fields: Record<string, string>;
}

/** A contact in good order whose time has passed. It gets the result `expired`, and is not called. */
export interface Expired extends Accepted, Pick<Refused, 'reason'> {
  outcome: 'expired';
}

/** Decides what a row can show by itself. */
export interface Judge {
  verdict(row: Row): Accepted | Refused;
  refuse(row: Row, reason: string, phone?: string): Refused;
}

interface Readers {
  readonly fields: readonly Field[];
  readonly readPhone: PhoneReader;
  readonly permission: Permission;
  readonly purpose: string;
  readonly due: readonly DuePart[];
}

/** Whether a cell says that the appointment is off. A script that reads its column may be calling about just that. */
function cancels({ name, need }: Field, cell: string): boolean {
  if (need) return false;
  if (/^(?:is_?)?cancell?ed$/.test(name)) return isTicked(cell);
  return /^(?:(?:appointment|appt|booking|visit)_?)?status$/.test(name) && /^cancell?ed\b/i.test(cell);
}

export function createJudge(
  columns: Columns,
  { fields, readPhone, permission, purpose, due }: Readers,
): Judge {
  const readDue = due.length ? dueReader(due) : undefined;
  const zoneColumn = columns.names.findIndex((name) => /^(?:time_?zone|tz)$/.test(name));
  const findZone = zoneFinder();
  const nameOf = nameReader(fields.map(({ name }) => name));

  function numberIn(cells: readonly string[]): (Phone & { note?: string }) | Refusal {
    const cell = cells[columns.phone] ?? '';
    const number = readPhone(isBlank(cell) ? '' : cell);
    if ('phone' in number) return number;
    for (const { index, standsIn } of columns.otherPhones) {
      const other = readPhone(cells[index] ?? '');
      if ('reason' in other) continue;
      const [usual, name] = [columns.names[columns.phone], columns.names[index]];
      if (standsIn && isBlank(cell))
        return { ...other, note: `The ${usual} column is blank, so ${name} is called.` };
      return { reason: `${number.reason} The ${name} column has ${quoted(cells[index] ?? '')}.` };
    }
    return number;
  }

  function refuse({ row, cells }: Row, reason: string, phone?: string): Refused {
    const values = Object.fromEntries(fields.map(({ name, index }) => [name, cells[index] ?? '']));
    return { row, name: nameOf(values) || undefined, phone, reason, fields: values };
  }

  function verdict(given: Row): Accepted | Refused {
    const { row, cells } = given;
    const number = numberIn(cells);
    if ('reason' in number) return refuse(given, number.reason);
    const { phone, country, note } = number;
    const denial = permission.denial(cells);
    if (denial) return refuse(given, denial.reason, phone);
    if (readDue && fields.some((field) => cancels(field, cells[field.index] ?? '')))
      return refuse(given, 'It is cancelled. If an earlier list had it, withdraw that row.', phone);
    const named = cells[zoneColumn] ?? '';
    const found = findZone(phone, isBlank(named) ? '' : named);
    // No hours apply to an emergency, so it needs no zone unless it is due at a time.
    if (typeof found !== 'string' && (purpose !== 'emergency' || readDue))
      return refuse(given, found.reason, phone);
    const timezone = typeof found === 'string' ? found : 'UTC';
    const values: Record<string, string> = {};
    for (const { name, index, read } of fields) {
      const value =
        index === columns.phone
          ? phone
          : read(cells[index] ?? '', typeof found === 'string' ? found : undefined);
      if (typeof value !== 'string') return refuse(given, value.reason, phone);
      values[name] = value;
    }
    const contact: Accepted = {
      row,
      name: nameOf(values) || undefined,
      phone,
      timezone,
      country,
      fields: values,
      note,
    };
    const moment = readDue?.(values, timezone);
    if (typeof moment === 'object') return refuse(given, moment.reason, phone);
    if (moment !== undefined) contact.due = new Date(moment).toISOString();
    return contact;
  }

  return { verdict, refuse };
}
