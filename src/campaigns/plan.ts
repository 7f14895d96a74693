import type { Definition } from '../contracts/definition.js';
import type { Registry } from '../contracts/registry.js';
import { UserError } from '../contracts/user-error.js';
import { readLead } from '../conversation/due.js';
import { columnName } from '../language/column-name.js';
import { toText, toValue } from '../language/value.js';
import { LISTED } from '../store/dnc.js';
import { numberKey } from '../store/same-number.js';
import { findOrder, isAmbiguous } from './contacts/date-order.js';
import { duePartsOf, requireDueColumns } from './contacts/due.js';
import { type Field, fieldsOf } from './contacts/fields.js';
import { phoneColumns } from './contacts/header.js';
import { type Accepted, createJudge, type Expired, type Refused } from './contacts/judge.js';
import { type Columns, type List, openList } from './contacts/list.js';
import { type Permission, permissionOf, type WordingOptions, Wordings } from './contacts/permission.js';
import { looksLikePhone, type PhoneReader, phoneReader, splitNumbers } from './contacts/phones.js';
import { quoted } from './contacts/refusal.js';
import { FirstRows } from './contacts/repeats.js';
import { cleanCell, type Row } from './contacts/rows.js';
import { identityOf } from './rules/identity.js';
import { nextAllowed, type Rules } from './rules/rules.js';
import { firstCallTime, NO_TIME_LEFT, PAST_DUE } from './rules/timing.js';

export { readNumbers } from './contacts/numbers.js';
export { toE164 } from './contacts/phones.js';
export type { Accepted, Expired, Refused };

export interface PlanOptions extends WordingOptions {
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
  /** Told at the end which unclear wordings were taken as consent. They are a warning too. */
  unclear?(wordings: Wordings): void;
  /** The columns that the list must have, as it is added to a campaign that has them. */
  columns?: readonly string[];
  /** Told each number that a row says outright not to call. */
  objected?(phone: string): void;
  /** Told why the list could not be started, in place of an error. It is for a plan that calls nobody. */
  blocked?(message: string): void;
}

export interface Batch {
  accepted: Accepted[];
  refused: (Refused | Expired)[];
}

const BATCH_ROWS = 1000;
const SHIFTED =
  'The row has more cells than the header. Put quotes around a cell that holds the separator, or name the column.';
const NEVER = 'No calling hours suit all of its time zones and rules. Give its zone in a timezone column.';

const FOOTER =
  /^(?:(?:grand |sub-?)?totals?|(?:row |record )?count|sum|summe|gesamt|page \d|printed|generated|exported|end of|report|\(?\d+ (?:rows?|records?|patients?|contacts?|appointments?|results?))(?!\p{L})/iu;
const SKIPS_NOTED = 5;

/** Whether a row is a total, a page's footer or the header again. A row with a phone number never is. */
function isFurniture({ names, phone }: List, { cells }: Row): boolean {
  if (looksLikePhone(cells[phone] ?? '') || cells.some(looksLikePhone)) return false;
  const filled = cells.filter(Boolean);
  if (filled.length <= 3 && FOOTER.test(filled[0] ?? '')) return true;
  return names.every((name, index) => name === columnName(cells[index] ?? ''));
}

/** The numbers that some row forbids, since a no on a later row outweighs a yes on an earlier one. */
async function findObjections(
  list: List,
  permission: Permission,
  readPhone: PhoneReader,
  objected: PlanContext['objected'],
): Promise<FirstRows> {
  const objections = new FirstRows();
  if (!permission.canObject) return objections;
  const columns = [list.phone, ...list.otherPhones.flatMap(({ index, standsIn }) => (standsIn ? index : []))];
  for await (const rows of list.rows()) {
    for (const { row, cells } of rows.filter(({ cells }) => permission.denial(cells)?.objects)) {
      for (const cell of columns.map((index) => cells[index] ?? '')) {
        const number = readPhone(cell);
        for (const phone of 'phone' in number ? [number.phone] : splitNumbers(cell, readPhone))
          if (!objections.find(numberKey(phone), row)) objected?.(phone);
      }
    }
  }
  return objections;
}

function requireColumns(list: string, found: readonly string[], wanted: readonly string[]): void {
  const lacking = wanted.filter((column) => !found.includes(column));
  const extra = found.filter((column) => !wanted.includes(column));
  const faults = [
    ...(lacking.length ? [`lacks ${lacking.join(', ')}`] : []),
    ...(extra.length ? [`has ${extra.join(', ')}, which the campaign has not`] : []),
  ];
  if (faults.length)
    throw new UserError(
      `${list} has other columns than the campaign: it ${faults.join(', and it ')}. Nothing was added.`,
    );
}

/** Two rows are the same call when they have the same number and the same values for all that the script reads. */
export function callKey(
  phone: string,
  fields: Readonly<Record<string, string>>,
  read: readonly string[],
): string {
  return `${numberKey(phone)} ${read
    .map((name) => fields[name])
    .join('\n')
    .toLowerCase()}`;
}

/** Refuses a contact who would hear the same call twice, and notes one who shares a number with another. */
function repeatFinder(fields: readonly Field[]): (contact: Accepted) => string | undefined {
  const read = fields.flatMap(({ name, need }) => (need && name !== 'phone' ? name : []));
  const calls = new FirstRows();
  const numbers = new FirstRows();
  return (contact) => {
    const { row, phone } = contact;
    const same = calls.find(callKey(phone, contact.fields, read), row);
    if (same) return `Duplicate of row ${same}: the same number and the same message.`;
    const first = numbers.find(numberKey(phone), row);
    const shared = `Same number as row ${first}, with different details. Each gets its own call.`;
    if (first) contact.note = contact.note ? `${contact.note} ${shared}` : shared;
    return undefined;
  };
}

export const expired = (contact: Accepted, reason: string): Expired => ({
  ...contact,
  outcome: 'expired',
  reason,
});

/** Sets when a contact's calls begin, or finds that it is too late to call. */
export function timed(
  contact: Accepted,
  definition: Definition,
  rules: Rules,
  from: number,
): Accepted | Expired {
  if (!contact.due) return contact;
  const { purpose = '', lead: written } = definition.meta.scopes[0] ?? {};
  const due = Date.parse(contact.due);
  const lead = written ? readLead(written) : undefined;
  const first = firstCallTime(rules, contact, purpose, { from, due, lead });
  if (first === undefined) return expired(contact, due <= from ? PAST_DUE : NO_TIME_LEFT);
  // A time in the past still orders the calls, so that the most urgent go first.
  if (lead) contact.callFrom = new Date(due - lead <= from ? due - lead : first).toISOString();
  return contact;
}

function judgeOf(
  columns: Columns,
  name: string,
  definition: Definition,
  options: PlanOptions,
  registry: Registry,
) {
  const { purpose, country } = identityOf(definition);
  const readPhone = phoneReader(options.country ?? country);
  const fields = fieldsOf(columns, name, definition, registry);
  for (const field of fields) field.order = options.dateOrder;
  const due = duePartsOf(definition);
  requireDueColumns(
    due,
    fields.map((field) => field.name),
    name,
  );
  const permission = permissionOf(columns.names, purpose, options);
  const lacksConsent = purpose !== 'emergency' && !permission.canConsent && !options.consent?.trim();
  const judge = createJudge(columns, { fields, readPhone, permission, purpose, due });
  return { judge, fields, readPhone, permission, lacksConsent };
}

/**
 * Decides who on a list may be called, in batches of about 1,000 rows. Throws a UserError when the flow or the
 * list cannot be used. That may come late, so nobody may be called until it has finished.
 */
export async function* planCampaign(
  file: string,
  definition: Definition,
  options: PlanOptions,
  { rules, registry, name = file, listed, warn, unclear, blocked, columns, objected }: PlanContext,
): AsyncGenerator<Batch> {
  const { purpose } = identityOf(definition);
  const list = await openList(file, name, { phoneColumn: options.phoneColumn });
  const { judge, fields, readPhone, permission, lacksConsent } = judgeOf(
    list,
    name,
    definition,
    options,
    registry,
  );
  if (columns)
    requireColumns(
      name,
      fields.map((field) => field.name),
      columns,
    );
  for (const note of list.notes) warn?.(note);
  for (const column of permission.unread)
    warn?.(`The column ${column} is not read as consent to these calls. If it is that, name it Consent.`);
  if (lacksConsent) {
    const message = `${name} shows no consent, so it cannot be called. Add a consent column, or give --consent "how it was obtained".`;
    if (!blocked) throw new UserError(message);
    blocked(message);
  }
  const unordered = new Set(fields.filter(({ days, order }) => days && !order));
  const objections = await findObjections(list, permission, readPhone, objected);
  const findRepeat = repeatFinder(fields);
  const from = Math.max(options.startAt ?? 0, Date.now());

  const wordings = new Wordings();
  let skipped = 0;

  function decide(row: Row): Accepted | Refused | [] {
    if (isFurniture(list, row)) {
      const text = quoted(row.cells.filter(Boolean).join(' '));
      if (++skipped <= SKIPS_NOTED) warn?.(`Row ${row.row} is not a contact, and was skipped: ${text}.`);
      return [];
    }
    if (row.cells.findLastIndex(Boolean) >= list.width) return judge.refuse(row, SHIFTED);
    const contact = judge.verdict(row);
    if ('reason' in contact) return contact;
    const objection = objections.find(numberKey(contact.phone));
    let reason = objection ? `No consent: row ${objection} says not to call the same number.` : undefined;
    reason ??= nextAllowed(rules, contact, purpose, from) ? findRepeat(contact) : NEVER;
    if (reason) return judge.refuse(row, reason, contact.phone);
    const verdict = timed(contact, definition, rules, from);
    if (!('reason' in verdict)) for (const text of permission.unclear(row.cells)) wordings.add(text);
    return verdict;
  }

  let verdicts: (Accepted | Refused)[] = [];
  for await (const rows of list.rows()) {
    for (const field of unordered) {
      const doubtful = rows.find((row) => isAmbiguous(field, row));
      if (doubtful && unordered.delete(field)) field.order = await findOrder(list, field, doubtful);
    }
    verdicts.push(...rows.flatMap(decide));
    if (verdicts.length < BATCH_ROWS) continue;
    yield await toBatch(verdicts, listed);
    verdicts = [];
  }
  if (verdicts.length) yield await toBatch(verdicts, listed);
  if (skipped > SKIPS_NOTED) warn?.(`${skipped - SKIPS_NOTED} more rows like those were skipped.`);
  unclear?.(wordings);
  if (wordings.warning) warn?.(wordings.warning);
}

/** Refuses a contact whose row was in order. */
export const refusalOf = ({ row, name, phone, fields }: Accepted, reason: string): Refused => ({
  row,
  name,
  phone,
  reason,
  fields,
});

async function toBatch(
  verdicts: readonly (Accepted | Refused)[],
  listed: PlanContext['listed'],
): Promise<Batch> {
  const barred = await listed?.(verdicts.flatMap((verdict) => ('reason' in verdict ? [] : verdict.phone)));
  const batch: Batch = { accepted: [], refused: [] };
  for (const verdict of verdicts) {
    if ('reason' in verdict) batch.refused.push(verdict);
    else if (!barred?.has(verdict.phone)) batch.accepted.push(verdict);
    else batch.refused.push(refusalOf(verdict, LISTED));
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
  const row = { row: 1, cells: Object.values(given).map((value) => cleanCell(toText(toValue(value)))) };
  const refuse = (reason: string): Refused => ({ row: 1, reason, fields: {} });
  const names = Object.keys(given).map(columnName);
  const [phone, rival] = phoneColumns(names, options.phoneColumn);
  if (phone === undefined || rival !== undefined) return refuse('Give one phone number, as "phone".');
  const columns = { names, phone, otherPhones: [], sample: [row] };
  try {
    const { judge, fields, lacksConsent } = judgeOf(columns, 'The contact', definition, options, registry);
    const doubtful = fields.find((field) => field.need && !field.order && isAmbiguous(field, row));
    if (doubtful) return refuse(`${doubtful.name} is ambiguous. Write it like 2027-01-05.`);
    return lacksConsent ? refuse('No consent: say how it was obtained, as "consent".') : judge.verdict(row);
  } catch (error) {
    if (error instanceof UserError) return refuse(error.message);
    throw error;
  }
}
