import type { Definition } from '../contracts/definition.js';
import type { Registry } from '../contracts/registry.js';
import { UserError } from '../contracts/user-error.js';
import { columnName } from '../language/column-name.js';
import { toText, toValue } from '../language/value.js';
import { LISTED } from '../store/dnc.js';
import { findOrder, isAmbiguous } from './contacts/date-order.js';
import { type Field, fieldsOf } from './contacts/fields.js';
import { phoneColumns } from './contacts/header.js';
import { type Accepted, createJudge, type Judge, type Refused } from './contacts/judge.js';
import { type List, openList } from './contacts/list.js';
import { type PhoneReader, phoneReader } from './contacts/phones.js';
import { FirstRows } from './contacts/repeats.js';
import { cleanCell, type Row } from './contacts/rows.js';
import { identityOf } from './rules/identity.js';
import { nextAllowed, type Rules } from './rules/rules.js';

export { toE164 } from './contacts/phones.js';
export type { Accepted, Refused };

export interface PlanOptions {
  /** Of numbers with no country code. By default, that of the script's `callback`. */
  country?: string;
  phoneColumn?: string;
  /** How the whole list's consent was obtained. */
  consent?: string;
  dateOrder?: 'dmy' | 'mdy';
  startAt?: number;
}

export interface PlanContext {
  rules: Rules;
  /** The flow's own, as in `flow.registry`: values are checked by the `say-as` that will speak them. */
  registry: Registry;
  /** The list's name for messages. Its format is found from its bytes. */
  name?: string;
  /** Which of these numbers are on the do-not-call list. */
  listed?(phones: string[]): Promise<Set<string>>;
  /** Told what was assumed in reading the list. */
  warn?(message: string): void;
  /** Nobody will be called, so a list with no consent is a warning and not an error. */
  preview?: boolean;
}

export interface Batch {
  accepted: Accepted[];
  refused: Refused[];
}

const BATCH_ROWS = 1000;
const SHIFTED =
  'The row has more cells than the header. Put quotes around a cell that holds the separator, or name the column.';
const NEVER = 'No calling hours suit all of its time zones and rules. Give its zone in a timezone column.';

/** The numbers that some row forbids, since a no on a later row outweighs a yes on an earlier one. */
async function findObjections(list: List, judge: Judge, readPhone: PhoneReader): Promise<FirstRows> {
  const objections = new FirstRows();
  if (!judge.canObject) return objections;
  for await (const rows of list.rows()) {
    for (const { row, cells } of rows.filter(judge.saysNo)) {
      const number = readPhone(cells[list.phone] ?? '');
      if ('phone' in number) objections.find(number.phone, row);
    }
  }
  return objections;
}

/** Refuses a contact who would hear the same call twice, and notes one who shares a number with another. */
function repeatFinder(fields: readonly Field[]): (contact: Accepted) => string | undefined {
  const read = fields.filter(({ need }) => need);
  const calls = new FirstRows();
  const numbers = new FirstRows();
  return (contact) => {
    const { row, phone } = contact;
    const details = read.map(({ name }) => contact.fields[name]).join('\n');
    const same = calls.find(`${phone} ${details.toLowerCase()}`, row);
    if (same) return `Duplicate of row ${same}: the same number and the same message.`;
    const first = numbers.find(phone, row);
    if (first) contact.note = `Same number as row ${first}, with different details. Each gets its own call.`;
    return undefined;
  };
}

/**
 * Decides who on a list may be called, in batches of about 1,000 rows. Throws a UserError when the flow or the
 * list cannot be used. That may come late, so nobody may be called until it has finished.
 */
export async function* planCampaign(
  file: string,
  definition: Definition,
  options: PlanOptions,
  { rules, registry, name = file, listed, warn, preview }: PlanContext,
): AsyncGenerator<Batch> {
  const { purpose, country } = identityOf(definition);
  const readPhone = phoneReader(options.country ?? country);
  const list = await openList(file, name, { phoneColumn: options.phoneColumn });
  const fields = fieldsOf(list, name, definition, registry);
  const judge = createJudge(list, fields, readPhone, purpose === 'emergency');
  for (const note of list.notes) warn?.(note);
  const unread = !judge.canConsent && list.names.find((column) => /consent|opt_?in/.test(column));
  if (unread && purpose !== 'emergency')
    warn?.(`The column ${unread} is not read as consent to these calls. If it is that, name it Consent.`);
  if (purpose !== 'emergency' && !judge.canConsent && !options.consent?.trim()) {
    const message = `${name} shows no consent, so it cannot be called. Add a consent column, or give --consent "how it was obtained".`;
    if (!preview) throw new UserError(message);
    warn?.(message);
  }
  for (const field of fields) field.order = options.dateOrder;
  const unordered = new Set(fields.filter(({ days, order }) => days && !order));
  const objections = await findObjections(list, judge, readPhone);
  const findRepeat = repeatFinder(fields);
  const from = Math.max(options.startAt ?? 0, Date.now());

  function decide(row: Row): Accepted | Refused {
    if (row.cells.findLastIndex(Boolean) >= list.width) return { row: row.row, reason: SHIFTED };
    const contact = judge.verdict(row);
    if ('reason' in contact) return contact;
    const objection = objections.find(contact.phone);
    let reason = objection ? `No consent: row ${objection} says not to call the same number.` : undefined;
    reason ??= nextAllowed(rules, contact, purpose, from) ? findRepeat(contact) : NEVER;
    return reason ? { row: row.row, reason, phone: contact.phone } : contact;
  }

  let verdicts: (Accepted | Refused)[] = [];
  for await (const rows of list.rows()) {
    for (const field of unordered) {
      const doubtful = rows.find((row) => isAmbiguous(field, row));
      if (doubtful && unordered.delete(field)) field.order = await findOrder(list, field, doubtful);
    }
    verdicts.push(...rows.map(decide));
    if (verdicts.length < BATCH_ROWS) continue;
    yield await toBatch(verdicts, listed);
    verdicts = [];
  }
  if (verdicts.length) yield await toBatch(verdicts, listed);
}

async function toBatch(
  verdicts: readonly (Accepted | Refused)[],
  listed: PlanContext['listed'],
): Promise<Batch> {
  const barred = await listed?.(verdicts.flatMap((verdict) => ('reason' in verdict ? [] : verdict.phone)));
  const batch: Batch = { accepted: [], refused: [] };
  for (const verdict of verdicts) {
    if ('reason' in verdict) batch.refused.push(verdict);
    else if (!barred?.has(verdict.phone)) batch.accepted.push(verdict);
    else batch.refused.push({ row: verdict.row, reason: LISTED, phone: verdict.phone });
  }
  return batch;
}

/** Decides on one contact, as row 1. Hours and the do-not-call list are left to the moment of dialing. */
export async function planContact(
  given: Record<string, unknown>,
  definition: Definition,
  options: PlanOptions,
  registry: Registry,
): Promise<Accepted | Refused> {
  const { purpose, country } = identityOf(definition);
  const readPhone = phoneReader(options.country ?? country);
  const row = { row: 1, cells: Object.values(given).map((value) => cleanCell(toText(toValue(value)))) };
  const refuse = (reason: string): Refused => ({ row: 1, reason });
  const names = Object.keys(given).map(columnName);
  const [phone, rival] = phoneColumns(names, options.phoneColumn);
  if (phone === undefined || rival !== undefined) return refuse('Give one phone number, as "phone".');
  const columns = { names, phone, sample: [row] };
  let fields: Field[];
  try {
    fields = fieldsOf(columns, 'The contact', definition, registry);
  } catch (error) {
    if (error instanceof UserError) return refuse(error.message);
    throw error;
  }
  for (const field of fields) field.order = options.dateOrder;
  const doubtful = fields.find((field) => field.need && !field.order && isAmbiguous(field, row));
  if (doubtful) return refuse(`${doubtful.name} is ambiguous. Write it like 2027-01-05.`);
  const judge = createJudge(columns, fields, readPhone, purpose === 'emergency');
  if (purpose !== 'emergency' && !judge.canConsent && !options.consent?.trim())
    return refuse('No consent: say how it was obtained, as "consent".');
  return judge.verdict(row);
}

/** The numbers in a list, which may be a bare column of them with no header. */
export async function* readNumbers(
  file: string,
  { country, phoneColumn, name = file }: { country?: string; phoneColumn?: string; name?: string },
): AsyncGenerator<{ phones: string[]; refused: Refused[] }> {
  const readPhone = phoneReader(country);
  const list = await openList(file, name, { phoneColumn, guess: true });
  for await (const rows of list.rows()) {
    const phones: string[] = [];
    const refused: Refused[] = [];
    for (const { row, cells } of rows) {
      const number = readPhone(cells[list.phone] ?? '');
      if ('reason' in number) refused.push({ row, reason: number.reason });
      else phones.push(number.phone);
    }
    if (rows.length) yield { phones, refused };
  }
}
