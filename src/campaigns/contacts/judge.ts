import { answerIn, isConsentColumn, isObjectionColumn, objects } from './consent.js';
import { type Field, isBlank } from './fields.js';
import type { Columns } from './list.js';
import type { PhoneReader } from './phones.js';
import { quoted } from './refusal.js';
import type { Row } from './rows.js';
import { zoneFinder } from './zones.js';

/** A contact who may be called. `row` is the one that a spreadsheet shows. */
export interface Accepted {
  row: number;
  phone: string;
  /** Several zones are joined by commas. */
  timezone: string;
  country?: string;
  fields: Record<string, string>;
  note?: string;
}

/** A row that will not be called. */
export interface Refused {
  row: number;
  reason: string;
  phone?: string;
}

/** Decides what a row can show by itself. */
export interface Judge {
  /** Whether rows say anything of consent, and whether they can give it. */
  readonly canObject: boolean;
  readonly canConsent: boolean;
  /** Whether the row says outright that its number must not be called. */
  saysNo(row: Row): boolean;
  verdict(row: Row): Accepted | Refused;
}

/** An emergency needs no consent, but a do-not-call column holds as the list does. */
export function createJudge(
  columns: Columns,
  fields: readonly Field[],
  readPhone: PhoneReader,
  emergency: boolean,
): Judge {
  const where = (fits: (name: string) => boolean): number[] =>
    columns.names.flatMap((name, index) => (fits(name) ? [index] : []));
  const consents = emergency ? [] : where(isConsentColumn);
  const objections = where(isObjectionColumn);
  const [zoneColumn = -1] = where((name) => /^(?:time_?zone|tz)$/.test(name));
  const findZone = zoneFinder();

  function objection(cells: readonly string[]): string | undefined {
    const ticked = objections.find((index) => objects(cells[index] ?? ''));
    if (ticked !== undefined) return `The ${columns.names[ticked]} column says not to call.`;
    const lacking = consents.find((index) => answerIn(cells[index] ?? '') !== 'yes');
    if (lacking === undefined) return undefined;
    const cell = cells[lacking];
    return `No consent: the ${columns.names[lacking]} column ${cell ? `says ${quoted(cell)}` : 'is blank'}.`;
  }

  return {
    canObject: consents.length + objections.length > 0,
    canConsent: consents.length > 0,
    saysNo: ({ cells }) =>
      consents.some((index) => answerIn(cells[index] ?? '') === 'no') ||
      objections.some((index) => objects(cells[index] ?? '')),
    verdict({ row, cells }) {
      const number = readPhone(cells[columns.phone] ?? '');
      if ('reason' in number) return { row, reason: number.reason };
      const { phone, country } = number;
      const reason = objection(cells);
      if (reason) return { row, reason, phone };
      const values: Record<string, string> = {};
      for (const { name, index, read } of fields) {
        const value = index === columns.phone ? phone : read(cells[index] ?? '');
        if (typeof value !== 'string') return { row, reason: value.reason, phone };
        values[name] = value;
      }
      const named = cells[zoneColumn] ?? '';
      const timezone = findZone(phone, isBlank(named) ? '' : named);
      if (typeof timezone === 'string') return { row, phone, timezone, country, fields: values };
      // No hours apply to an emergency, so it needs no zone.
      return emergency
        ? { row, phone, timezone: 'UTC', country, fields: values }
        : { row, reason: timezone.reason, phone };
    },
  };
}
