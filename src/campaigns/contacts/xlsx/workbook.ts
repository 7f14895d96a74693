import { posix } from 'node:path';
import { messageOf } from '../../../contracts/logger.js';
import { UserError } from '../../../contracts/user-error.js';
import { toText } from '../../../language/value.js';
import { cleanCell, type Row, type Sheet } from '../rows.js';
import { readPart, type Visitor, visitPart } from './archive.js';
import { builtInFormat, numberWriter } from './numbers.js';

/** The most that each kind of part may unpack to. */
const MEGABYTES = { settings: 20, strings: 200, sheet: 1000 };
const MAX_COLUMNS = 16_384;
const STRINGS_A_BLOCK = 256;

interface Workbook {
  readonly file: string;
  string(index: number): string;
  /** How each style writes a number. */
  readonly styles: readonly ((value: number) => string)[];
}

/** Gathers a cell's text from its runs, without the phonetic guide that Japanese cells carry. */
function textGatherer(): Required<Visitor> & { take(): string } {
  let gathered = '';
  let phonetic = false;
  return {
    open(tag) {
      if (tag === 'rPh') phonetic = true;
    },
    close(tag, text) {
      if (tag === 'rPh') phonetic = false;
      else if ((tag === 't' || tag === 'v') && !phonetic) gathered += text;
    },
    take() {
      const text = gathered;
      gathered = '';
      const character = (_: string, code: string): string => String.fromCharCode(Number.parseInt(code, 16));
      return cleanCell(text.includes('_x') ? text.replace(/_x([\da-f]{4})_/gi, character) : text);
    },
  };
}

/** The strings that cells refer to. Millions of small ones take far less room when packed into blocks. */
async function readStrings(file: string, path: string): Promise<(index: number) => string> {
  const blocks: { text: string; ends: Uint32Array }[] = [];
  const text = textGatherer();
  let pending: string[] = [];
  const pack = (): void => {
    let end = 0;
    blocks.push({ text: pending.join(''), ends: Uint32Array.from(pending, ({ length }) => (end += length)) });
    pending = [];
  };
  await readPart(file, path, MEGABYTES.strings, {
    open: text.open,
    close(tag, content) {
      if (tag !== 'si') text.close(tag, content);
      else if (pending.push(text.take()) === STRINGS_A_BLOCK) pack();
    },
  });
  pack();
  return (index) => {
    const block = blocks[Math.floor(index / STRINGS_A_BLOCK)];
    const at = index % STRINGS_A_BLOCK;
    if (block?.ends[at] === undefined) throw new Error('the text of a cell is missing');
    return block.text.slice(block.ends[at - 1] ?? 0, block.ends[at]);
  };
}

async function readStyles(file: string, path: string, from1904: boolean): Promise<Workbook['styles']> {
  const formats = new Map<string | undefined, string | undefined>();
  let used: string[] = [];
  await readPart(file, path, MEGABYTES.settings, {
    open(tag, { numFmtId, formatCode }) {
      if (tag === 'numFmt') formats.set(numFmtId, formatCode?.slice(0, 255));
      // The named styles come first, and cells do not refer to those.
      else if (tag === 'cellXfs') used = [];
      else if (tag === 'xf') used.push(formats.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
  });
  return used.map((format) => numberWriter(format, from1904));
}

function cellText(
  text: string,
  { t: type = 'n', s: style = '0' }: Record<string, string>,
  book: Workbook,
): string {
  if (!text) return '';
  if (type === 's') return book.string(Number(text));
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  return type === 'n' ? (book.styles[Number(style)] ?? toText)(Number(text)) : text;
}

/** `C7` is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

async function* readRows(book: Workbook, path: string): AsyncGenerator<Row[]> {
  const text = textGatherer();
  const batch: Row[] = [];
  let row = 0;
  let column = -1;
  let cells: string[] = [];
  let cell: Record<string, string> = {};
  const chunks = visitPart(book.file, path, MEGABYTES.sheet, {
    open(tag, attributes) {
      if (tag === 'c') {
        cell = attributes;
        column = cell.r ? columnOf(cell.r) : column + 1;
      } else if (tag === 'row') [row, column, cells] = [Number(attributes.r) || row + 1, -1, []];
      else text.open(tag, attributes);
    },
    close(tag, content) {
      if (tag === 'c') {
        const value = cellText(text.take(), cell, book);
        if (!value || column < 0 || column >= MAX_COLUMNS) return;
        while (cells.length < column) cells.push('');
        cells[column] = value;
      } else if (tag !== 'row') text.close(tag, content);
      else if (cells.length) batch.push({ row, cells });
    },
  });
  for await (const _ of chunks) yield batch.splice(0);
}

async function openWorkbook(
  file: string,
): Promise<{ book: Workbook; sheets: { name: string; path: string }[] }> {
  const paths = new Map<string | undefined, string>();
  await readPart(file, 'xl/_rels/workbook.xml.rels', MEGABYTES.settings, {
    open(_, { Id, Type = '', Target = '' }) {
      const path = posix.resolve('/xl', Target).slice(1);
      paths.set(Id, path).set(posix.basename(Type), path);
    },
  });
  const sheets: { name: string; path: string }[] = [];
  let from1904 = false;
  await readPart(file, 'xl/workbook.xml', MEGABYTES.settings, {
    open(tag, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (date1904 === '1' || date1904 === 'true') from1904 = true;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (tag === 'sheet' && state === 'visible') sheets.push({ name, path: paths.get(id) ?? '' });
    },
  });
  if (!sheets.length) throw new Error('it is a zip file with no xlsx sheet in it');
  const string = await readStrings(file, paths.get('sharedStrings') ?? '');
  const styles = await readStyles(file, paths.get('styles') ?? '', from1904);
  return { book: { file, string, styles }, sheets };
}

/** The visible sheets of an xlsx workbook. Their rows are streamed. */
export async function workbookSheets(file: string, name: string): Promise<Sheet[]> {
  const fail = (error: unknown): never => {
    const cause = messageOf(error).replace(/\.$/, '');
    throw new UserError(`${name} cannot be read as a workbook: ${cause}. Save it again as xlsx or CSV.`);
  };
  const { book, sheets } = await openWorkbook(file).catch(fail);
  return sheets.map((sheet) => ({
    name: sheet.name,
    async *rows() {
      try {
        yield* readRows(book, sheet.path);
      } catch (error) {
        fail(error);
      }
    },
  }));
}
