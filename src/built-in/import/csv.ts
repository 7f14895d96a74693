import { columnName } from '../../language/column-name.js';
import { DataError } from './data-error.js';

/** A row that is not blank. `line` is where it starts. */
interface Row {
  cells: string[];
  line: number;
  afterBlank: boolean;
}

type Parse = typeof import('csv-parse/browser/esm/sync').parse;

/** Of two that fit a file equally well the earlier wins: a comma is the likeliest to be part of the text. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 50;

/** A table as people save it, as one record of text for each row. */
export async function parseCsv(file: string): Promise<Record<string, string>[]> {
  const { parse } = await import('csv-parse/browser/esm/sync');
  const [directive = '', declared] = /^"?sep=(.).*/i.exec(file) ?? [];
  const text = file.slice(directive.length);
  const rows = readRows(parse, text, declared ?? detectDelimiter(parse, text));
  const [header, ...body] = rows.slice(headerIndex(rows.slice(0, SAMPLE_ROWS)));
  if (!header) return [];
  const names = columnNames(header);
  return body.map((row) => toRecord(row, names));
}

function readRows(parse: Parse, text: string, delimiter: string, limit?: number): Row[] {
  const rows: Row[] = [];
  let line = 1;
  let afterBlank = false;
  const keep = (record: string[], { lines }: { lines: number }): null => {
    const cells = record.map((cell) => cell.trim());
    const blank = !cells.some(Boolean);
    if (!blank) rows.push({ cells, line, afterBlank });
    afterBlank = blank;
    line = lines + 1;
    return null;
  };
  try {
    parse(text, {
      delimiter,
      to_line: limit,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: keep,
    });
  } catch {
    // A sample is read with delimiters that may be wrong, and is judged by how far it got.
    if (limit) return rows;
    throw new DataError(
      'A quoted cell in this row is not closed at its end. Close it, and write a quote inside a cell twice: "".',
      line,
    );
  }
  return rows;
}

/** The delimiter that splits the most rows into the same number of cells. */
function detectDelimiter(parse: Parse, text: string): string {
  // Where no delimiter splits most rows, the first line's own shows them up as ragged.
  const [firstLine = ''] = text
    .trimStart()
    .replace(/"[^"]*"/g, '')
    .split('\n', 1);
  let best = { delimiter: DELIMITERS.find((candidate) => firstLine.includes(candidate)) ?? ',', rows: 0 };
  for (const delimiter of DELIMITERS.filter((candidate) => text.includes(candidate))) {
    const usual = usualWidth(readRows(parse, text, delimiter, SAMPLE_ROWS));
    if (usual.width > 1 && usual.rows > best.rows) best = { delimiter, rows: usual.rows };
  }
  return best.delimiter;
}

/** The commonest number of cells, and how many rows have it. Titles above a blank row have no say. */
function usualWidth(rows: readonly Row[]): { width: number; rows: number } {
  const firstSplit = rows.findIndex((row) => row.cells.length > 1);
  const table = rows[firstSplit]?.afterBlank ? rows.slice(firstSplit) : rows;
  const widths = table.map((row) => row.cells.length);
  const counts = widths.map((width) => ({ width, rows: widths.filter((other) => other === width).length }));
  return counts.sort((a, b) => b.rows - a.rows || b.width - a.width)[0] ?? { width: 1, rows: 0 };
}

/**
 * Rows above the header are titles when each has one cell, or when they are narrower and a blank row sets
 * them off. Short of that the first row is the header, so that a ragged row is reported, never promoted.
 */
function headerIndex(rows: readonly Row[]): number {
  if (usualWidth(rows).width === 1) return 0;
  const filled = (row: Row): number => row.cells.filter(Boolean).length;
  const index = rows.findLastIndex((row, at) => {
    const above = Math.max(0, ...rows.slice(0, at).map(filled));
    const named = row.cells.every((cell) => !/^[-+]?[\d.,]+$/.test(cell));
    return named && filled(row) > above && (row.afterBlank || (above <= 1 && at < rows.length - 1));
  });
  return Math.max(index, 0);
}

/** A name for each column; it is empty where the header has none. */
function columnNames({ cells, line }: Row): string[] {
  const headers = new Map<string, string>();
  return cells.map((header, index) => {
    // A header such as "#" has no letters to make a name of.
    const name = columnName(header) || (header && `column_${index + 1}`);
    if (headers.has(name)) {
      throw new DataError(
        `The columns "${headers.get(name)}" and "${header}" are both named ${name}. Rename one.`,
        line,
      );
    }
    if (name) headers.set(name, header);
    return name;
  });
}

function toRecord({ cells, line }: Row, names: readonly string[]): Record<string, string> {
  const width = names.findLastIndex(Boolean) + 1;
  const stray = cells.findIndex((cell, index) => cell && !names[index]);
  if (stray >= 0) {
    throw new DataError(
      `Cell ${stray + 1} of this row, "${cells[stray]?.slice(0, 40)}", has no header above it. ` +
        'Name its column, or put quotes around a cell that holds the separator.',
      line,
    );
  }
  if (cells.length < width) {
    throw new DataError(
      `This row has ${cells.length} of the header's ${width} cells. Add the missing ones, even if empty, or remove the row.`,
      line,
    );
  }
  return Object.fromEntries(names.flatMap((name, index) => (name ? [[name, cells[index] ?? '']] : [])));
}
