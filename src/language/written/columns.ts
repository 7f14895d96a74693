// A cell that could be read two ways is settled by the others of its column, in imported data and in lists alike.

import { type DateOrder, type Days, type Moment, parseMoment } from './dates.js';
import { parseAmount, parseDecimal, splitAmount } from './numbers.js';

const SHORT_YEAR = /(?<=^\d\d?(?:[-/.] ?\d\d?[-/.] ?|[- ]\p{L}+[- ]))\d\d(?=$|[ ,])/u;

/** A date in a table, where a spreadsheet may have cut the year to two digits: it is within 30 ahead or 70 behind. */
export function parseDateCell(cell: string, language?: string): Moment | undefined {
  const latest = new Date().getUTCFullYear() + 30;
  return parseMoment(
    cell.replace(SHORT_YEAR, (year) => String(latest - ((latest - Number(year)) % 100))),
    language,
  );
}

/** Whether a date could be either of two days. */
export const isAmbiguous = ({ dmy, mdy }: Days): boolean => Boolean(dmy && mdy && dmy !== mdy);

/** The order that a date shows by fitting no other, as `25/01/2027` does. */
export const orderShownBy = ({ dmy, mdy }: Days): DateOrder | undefined =>
  !dmy === !mdy ? undefined : dmy ? 'dmy' : 'mdy';

const EITHER_WAY = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Whether a number's one mark could be a decimal mark or could set off thousands: `1.042`. */
export const hasDoubtfulMark = (cell: string): boolean => EITHER_WAY.test(splitAmount(cell)?.figures ?? '');

/** The decimal mark of some numbers, when those that can be read only one way agree on it. */
export function decimalMarkOf(cells: Iterable<string>): string | undefined {
  const marks = new Set<string>();
  for (const cell of cells) {
    if (!/\d[.,]\d/.test(cell) || hasDoubtfulMark(cell)) continue;
    const last = cell.match(/[.,](?=\d)/g)?.at(-1);
    const number = parseAmount(cell);
    if (number) marks.add(number.includes('.') === (last === '.') ? '.' : ',');
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}

/** A number with a doubtful mark, in a spelling that has none. It keeps its currency. */
export function withDecimalMark(cell: string, mark: string | undefined): string {
  if (mark !== ',' || !hasDoubtfulMark(cell)) return cell;
  // A fourth decimal keeps the point from being taken for thousands again.
  const decimal = (figures: string) => figures.replace(',', '.') + (splitAmount(cell)?.mark ? '0' : '');
  return cell.replace(/\d+[.,]\d+/, (figures) =>
    figures.includes(',') ? decimal(figures) : (parseDecimal(figures, '.') ?? figures),
  );
}

const CLOCK = /(?:^|[ T])(\d\d?)[:.]\d\d(?::\d\d)?$/;

/** Whether a time shows that its column uses the 24-hour clock: `13:00`, `0:30` or `09:30`. */
function shows24Hours(cell: string): boolean {
  const hour = CLOCK.exec(cell)?.[1] ?? '12';
  return hour.startsWith('0') || Number(hour) > 12;
}

/** Whether a column keeps to the 24-hour clock. One with an AM or a PM in it does not, whatever else it holds. */
export const keeps24Hours = (cells: readonly string[]): boolean =>
  cells.some(shows24Hours) && !cells.some((cell) => /\d ?[ap]\.? ?m\b/i.test(cell));

/** Whether a time such as `1:15` would fall in the night, though the afternoon is likelier meant. */
export const lacksAmOrPm = (cell: string): boolean => /^[1-6]$/.test(CLOCK.exec(cell)?.[1] ?? '');
