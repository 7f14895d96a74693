import { stringify } from 'csv-stringify/sync';

/** What a spreadsheet would run as a formula, also after blanks or in full-width form. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

function cellOf(value: unknown): string {
  const text = typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Rows as CSV in which every cell stays text when a spreadsheet opens it. */
export function toCsv(rows: readonly (readonly unknown[])[]): string {
  // A spreadsheet that splits on semicolons or tabs must not find a formula in the middle of a cell.
  return stringify(
    rows.map((row) => row.map(cellOf)),
    { quoted_match: /[;\t\r]/ },
  );
}
