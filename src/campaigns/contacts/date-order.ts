import { UserError } from '../../contracts/user-error.js';
import { isAmbiguous as hasTwoDays, orderShownBy } from '../../language/written/columns.js';
import type { DateOrder } from '../../language/written/dates.js';
import type { Field } from './fields.js';
import type { List } from './list.js';
import { quoted } from './refusal.js';
import type { Row } from './rows.js';

/** Whether a row's date could be either of two days. */
export function isAmbiguous(field: Field, { cells }: Row): boolean {
  return hasTwoDays(field.days?.(cells[field.index] ?? '') ?? {});
}

/**
 * The order of a column's dates, from those that can be read only one way, such as 25/01/2027.
 * When they do not settle it, a column that the script reads stops the list.
 */
export async function findOrder(list: List, field: Field, doubtful: Row): Promise<DateOrder | undefined> {
  const proofs: Partial<Record<DateOrder, Row>> = {};
  for await (const rows of list.rows()) {
    for (const row of rows) {
      const order = orderShownBy(field.days?.(row.cells[field.index] ?? '') ?? {});
      if (order) proofs[order] ??= row;
    }
  }
  const { dmy, mdy } = proofs;
  if (!dmy !== !mdy) return dmy ? 'dmy' : 'mdy';
  if (!field.need) return undefined;
  const cell = ({ cells }: Row): string => quoted(cells[field.index] ?? '');
  const mixed = dmy && mdy ? ` Row ${dmy.row} has ${cell(dmy)}, but row ${mdy.row} has ${cell(mdy)}.` : '';
  throw new UserError(
    `${list.name}, row ${doubtful.row}: ${field.name} ${cell(doubtful)} is ambiguous: the day or the month may come first.${mixed} ` +
      'Write dates like 2027-01-05, or give --date-order dmy or mdy.',
  );
}
