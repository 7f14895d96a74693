import { open } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../contracts/logger.js';
import { UserError } from '../../contracts/user-error.js';
import { columnName } from '../../language/column-name.js';
import { delimitedSheet } from './delimited.js';
import { allPhoneColumns, findHeader, isOwnNumber, phoneColumns } from './header.js';
import { looksLikePhone } from './phones.js';
import { quoted } from './refusal.js';
import type { Row, Sheet } from './rows.js';

const MAX_ROWS = 1_000_000;
const MAX_BYTES = 200 * 2 ** 20;
const SAMPLE_ROWS = 60;
const SPLIT = 'Split it into several lists.';

/** The columns of contacts. */
export interface Columns {
  /** As scripts name them; empty where a column has no header. */
  readonly names: readonly string[];
  /** The index of the phone number. */
  readonly phone: number;
  /** The contact's other numbers. One that stands in is called when the usual column is blank. */
  readonly otherPhones: readonly { readonly index: number; readonly standsIn: boolean }[];
  /** The first contacts. */
  readonly sample: readonly Row[];
}

export interface List extends Columns {
  readonly name: string;
  /** In a text file, a cell past the header's last means that a separator has shifted the row. */
  readonly width: number;
  /** What was assumed in reading it. */
  readonly notes: readonly string[];
  /** The contacts, from the first. Other work gets its turn between batches. */
  rows(): AsyncGenerator<Row[]>;
}

/** How to find the phone column. */
interface Choice {
  readonly phoneColumn?: string;
  /**
   * Take every column of numbers, and go by the cells when no header tells. This is never for calls, because an
   * account number can look like a phone number.
   */
  readonly everyNumber?: boolean;
  /** Changes each row's cells before they are looked at. */
  mend?(cells: readonly string[]): readonly string[];
}

async function readHead(file: string, name: string): Promise<Buffer> {
  const handle = await open(file).catch((error) => {
    if (error.code === 'ENOENT') throw new UserError(`There is no contact list "${name}". Check the path.`);
    throw new UserError(`${name} cannot be read: ${messageOf(error)}`);
  });
  try {
    const stats = await handle.stat();
    if (!stats.isFile()) throw new UserError(`${name} is not a file. Give a CSV, TSV or xlsx file.`);
    if (stats.size > MAX_BYTES) throw new UserError(`${name} is past the limit of 200 MB. ${SPLIT}`);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(16_384));
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

async function sheetsOf(file: string, name: string): Promise<Sheet[]> {
  const head = await readHead(file, name);
  const mark = head.toString('hex', 0, 4);
  if (mark === 'd0cf11e0')
    throw new UserError(
      `${name} is an old .xls workbook, or has a password. Save it as xlsx or CSV, with none.`,
    );
  if (mark !== '504b0304') return [await delimitedSheet(file, name, head)];
  const { workbookSheets } = await import('./xlsx/workbook.js');
  return workbookSheets(file, name);
}

const mended = (sheet: Sheet, mend: Choice['mend']): Sheet =>
  mend
    ? {
        ...sheet,
        async *rows() {
          for await (const rows of sheet.rows())
            yield rows.map(({ row, cells }) => ({ row, cells: mend(cells) }));
        },
      }
    : sheet;

async function firstRows(sheet: Sheet): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const batch of sheet.rows()) if (rows.push(...batch) >= SAMPLE_ROWS) break;
  return rows.slice(0, SAMPLE_ROWS);
}

/** The one column of phone numbers, or the reason why there is not one. */
function choosePhone(header: readonly string[], top: readonly Row[], choice: Choice): number | string {
  const wanted = choice.phoneColumn;
  const holdsPhones = (index: number): boolean => top.some(({ cells }) => looksLikePhone(cells[index] ?? ''));
  const named = phoneColumns(header.map(columnName), wanted);
  const [only, rival] = named.length > 1 && named.some(holdsPhones) ? named.filter(holdsPhones) : named;
  const show = (columns: readonly (string | undefined)[]): string =>
    columns
      .flatMap((column) => (column ? quoted(column) : []))
      .slice(0, 20)
      .join(', ');
  if (rival !== undefined && !choice.everyNumber) {
    const rivals = show(named.map((index) => header[index]));
    return `has several phone columns: ${rivals}. Choose one with --phone-column, or rename the others.`;
  }
  if (only !== undefined) return only;
  if (!header.length) return 'has no header row. Add one that names the columns, with Phone for the number.';
  if (wanted) return `has no column ${quoted(wanted)} for --phone-column. Its columns are ${show(header)}.`;
  return `has no phone column. Its columns are ${show(header)}. Name one Phone, or choose it with --phone-column.`;
}

/** Headers for a list that names no phone column, from the columns that look like one. */
function headersByContent(sample: readonly Row[]): string[] | undefined {
  const holders = new Set(
    sample.flatMap(({ cells }) => cells.flatMap((cell, at) => (looksLikePhone(cell) ? at : []))),
  );
  if (!holders.size) return undefined;
  return Array.from({ length: Math.max(...holders) + 1 }, (_, at) => (holders.has(at) ? 'phone' : ''));
}

async function listOn(
  sheet: Sheet,
  top: readonly Row[],
  name: string,
  choice: Choice,
): Promise<List | string> {
  const header = findHeader(top, choice.phoneColumn);
  const start = header?.row ?? 0;
  const sample = top.filter(({ row }) => row > start);
  let headers = header?.cells ?? [];
  const bare = !header && sample.every(({ cells }) => !cells.slice(1).some(Boolean));
  if (!choice.phoneColumn && (bare || choice.everyNumber) && !phoneColumns(headers.map(columnName)).length)
    headers = headersByContent(sample) ?? headers;
  const phone = choosePhone(headers, sample, choice);
  if (typeof phone === 'string') return phone;
  if (!sample.length) return 'has a header but no contacts. Add a row for each.';
  const checkLength = (count: number): void => {
    if (count > MAX_ROWS) throw new UserError(`${name} is past the limit of 1,000,000 rows. ${SPLIT}`);
  };
  checkLength(((await sheet.leastRows?.()) ?? 0) - start);

  async function* rows(): AsyncGenerator<Row[]> {
    let count = 0;
    for await (const batch of sheet.rows()) {
      const contacts = batch.filter(({ row }) => row > start);
      count += contacts.length;
      checkLength(count);
      yield contacts;
      await setImmediate();
    }
  }

  const width = sheet.name === undefined ? headers.length : Number.POSITIVE_INFINITY;
  const notes = sheet.guessed
    ? [`${name} is not UTF-8, and was read as ${sheet.guessed}. If names look wrong, save it as CSV UTF-8.`]
    : [];
  const names = headers.map(columnName);
  // A column such as "Work" may hold anything, so it counts only if it holds numbers or nothing.
  const holdsText = (index: number): boolean =>
    sample.some(({ cells }) => /\p{L}/u.test(cells[index] ?? '')) &&
    !sample.some(({ cells }) => looksLikePhone(cells[index] ?? ''));
  const otherPhones = allPhoneColumns(names)
    .filter((index) => index !== phone && !holdsText(index))
    .map((index) => ({ index, standsIn: !choice.phoneColumn && isOwnNumber(names[index] ?? '') }));
  return { name, names, phone, otherPhones, sample, width, notes, rows };
}

/** Opens each sheet of a file that is a list, and finds its header and phone column. `name` is for messages. */
export async function* openLists(
  file: string,
  name: string,
  choice: Choice = {},
): AsyncGenerator<List, void> {
  const sheets = await sheetsOf(file, name);
  let fault: string | undefined;
  let found = false;
  for (const sheet of sheets.map((each) => mended(each, choice.mend))) {
    const top = await firstRows(sheet);
    if (!top.length) continue;
    const list = await listOn(sheet, top, name, choice);
    if (typeof list === 'string') {
      fault ??= list;
      continue;
    }
    found = true;
    const only = `Of the ${sheets.length} sheets in ${name}, only "${sheet.name}" was read.`;
    yield sheets.length === 1 ? list : { ...list, notes: [only] };
  }
  if (!found)
    throw new UserError(`${name} ${fault ?? 'is empty. It needs a header row, and a row for each contact.'}`);
}

/** Opens the first list in a file of any format. */
export async function openList(file: string, name: string, choice: Choice = {}): Promise<List> {
  return (await openLists(file, name, choice).next()).value as List;
}
