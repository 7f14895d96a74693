import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { UserError } from '../../contracts/user-error.js';
import { encodingOf } from './encoding.js';
import { looksLikePhone } from './phones.js';
import { cleanCell, type Row, type Sheet } from './rows.js';

/** Of two that fit a file equally well the earlier wins: a comma is the likeliest to be part of the text. */
const DELIMITERS = ['\t', ';', '|', ','];
const MAX_ROW_BYTES = 100_000;
const CHUNK_BYTES = 16_384;
const BATCH_ROWS = 250;

const optionsFor = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
  max_record_size: MAX_ROW_BYTES,
});

/**
 * The usual number of cells that a delimiter gives, and how well it fits: it should set phone numbers apart, and
 * give many rows that number.
 */
function tryDelimiter(sample: string, delimiter: string): { delimiter: string; width: number; fit: number } {
  const options = { ...optionsFor(delimiter), to: 60, skip_records_with_error: true };
  const rows: string[][] = sample.includes(delimiter) ? parseAll(sample, options) : [];
  const widths = rows.map((cells) => cells.length).filter((width) => width > 1);
  const alike = widths.map((width) => widths.filter((other) => other === width).length);
  const most = Math.max(0, ...alike);
  const fit = most + rows.filter((cells) => cells.some(looksLikePhone)).length;
  return { delimiter, width: widths[alike.lastIndexOf(most)] ?? 1, fit };
}

/** A quote that is left open runs on to the next one, and would hide the contacts between them. */
function swallowsRows(cell: string, delimiter: string, width: number): boolean {
  if (!/[\r\n]/.test(cell)) return false;
  const lines = cell.split(/[\r\n]/).map((line) => line.split(delimiter));
  return lines.slice(1).some((cells) => cells.length >= width && cells.some(looksLikePhone));
}

/** The lines that hold a letter or digit, apart from those that continue a quoted cell. */
async function countLines(file: string, encoding: string): Promise<number> {
  const decoder = iconv.getDecoder(encoding);
  let lines = 0;
  let counted = false;
  let inQuotes = false;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    const text = decoder.write(chunk);
    for (let at = 0; at < text.length; at++) {
      const character = text.charAt(at);
      if (character === '"') inQuotes = !inQuotes;
      else if (character === '\n' || character === '\r') counted &&= inQuotes;
      else if (!counted && /\w/.test(character)) [lines, counted] = [lines + 1, true];
    }
  }
  return lines;
}

/** A CSV or TSV file, in whatever encoding and with whatever separator. `head` is its first bytes. */
export async function delimitedSheet(file: string, name: string, head: Buffer): Promise<Sheet> {
  const { encoding, guess } = await encodingOf(file, head);
  const sample = iconv.decode(head, encoding);
  if ((sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > 2 + sample.length / 50)
    throw new UserError(`${name} is not a contact list. Save it as CSV, TSV or xlsx.`);
  const declared = /^"?sep=(.)/i.exec(sample)?.[1];
  const { delimiter, width } = (declared ? [declared] : DELIMITERS)
    .map((candidate) => tryDelimiter(sample, candidate))
    .reduce((best, other) => (other.fit > best.fit ? other : best));
  const unclosed = (row: number): UserError =>
    new UserError(
      `${name}, row ${row}: a quoted cell is not closed, or the row is past the limit of ${MAX_ROW_BYTES / 1000} kB. ` +
        'Close the quote, and write a quote inside a cell twice: "".',
    );

  async function* rows(): AsyncGenerator<Row[]> {
    const bytes = createReadStream(file, { highWaterMark: CHUNK_BYTES });
    const parser = parse(optionsFor(delimiter));
    // The parser is slow on each row that is not as wide as the first, which may be a title. So it gets a row 0.
    parser.write(`${delimiter.repeat(width - 1)}\n`);
    // A failure anywhere along it comes out of the parser.
    pipeline(bytes, iconv.decodeStream(encoding), parser, () => {});
    // A spreadsheet does not show the line that declares the separator.
    const first = declared ? -1 : 0;
    let row = first - 1;
    let batch: Row[] = [];
    try {
      for await (const record of parser as AsyncIterable<string[]>) {
        if (++row <= 0) continue;
        if (record.some((cell) => swallowsRows(cell, delimiter, width))) throw unclosed(row);
        const cells = record.map(cleanCell);
        if (cells.some(Boolean)) batch.push({ row, cells });
        if (row % BATCH_ROWS) continue;
        yield batch;
        batch = [];
      }
    } catch (error) {
      throw error instanceof CsvError ? unclosed(first + Number(error.records)) : error;
    }
    yield batch;
  }

  return {
    rows,
    leastRows: async () => (await countLines(file, encoding)) - (declared ? 1 : 0),
    guessed: guess && encoding,
  };
}
