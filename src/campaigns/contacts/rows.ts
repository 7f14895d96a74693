import { stripVTControlCharacters } from 'node:util';

/** A row that is not blank. `row` is its number in a spreadsheet. */
export interface Row {
  readonly row: number;
  readonly cells: readonly string[];
}

/** Rows that can be read from the top any number of times. */
export interface Sheet {
  /** A workbook's sheets have names. */
  readonly name?: string;
  /** The encoding, when the file does not show it and it had to be guessed. */
  readonly guessed?: string;
  /** At least how many rows it has, when that is much quicker to find than reading them. */
  leastRows?(): Promise<number>;
  rows(): AsyncGenerator<Row[]>;
}

/** A cell without the differences that a person cannot see. */
export function cleanCell(cell: string): string {
  if (!/[^ -~]| {2}/.test(cell)) return cell.trim();
  return stripVTControlCharacters(cell)
    .replace(/[\ufeff\u200b\u2060\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC');
}
