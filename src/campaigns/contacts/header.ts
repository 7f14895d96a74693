import { columnName } from '../../language/column-name.js';
import { looksLikePhone } from './phones.js';
import type { Row } from './rows.js';

const PHONE = 'phone|telephone|tel|ph|tele?fono?|telefone|telefoon|ruf|телефон|电话|電話|msisdn|e164';
const MOBILE = 'mobile?|mob|cell|cellular|celular|cellulare|movil|portable|handy';
const NUMBER = '(?:_?(?:de_)?(?:numbers?|numero|nummer|num|no|nr|番号|号码|1))?';
/** The names of a column of phone numbers, surest first. */
const PHONE_NAMES = [
  `^(?:numero_de_)?(?:${PHONE})s?${NUMBER}$`,
  `^(?:${MOBILE})(?:_?(?:${PHONE}))?${NUMBER}$`,
  `phone|(?:^|_)(?:${PHONE}|${MOBILE})(?:_|\\d|$)|^contact_?(?:number|no)$`,
  '^(?:numbers?|numero|nummer|to)$',
].map((pattern) => new RegExp(pattern));
/** Columns about a number, and other people's numbers. */
const NOT_THE_NUMBER =
  /(?:^|_)(?:type|label|ext|extension|fax|consent|opt|ok|verified|carrier|code|emergency|doctor|clinic|callback|list)(?:_|$)/;

/** The columns whose names most surely mean the contact's phone number. */
export function phoneColumns(names: readonly string[], wanted?: string): number[] {
  const where = (fits: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (fits(name) ? [index] : []));
  if (wanted) return where((name) => name === columnName(wanted));
  const bare = (name: string): string => name.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
  const ranks = PHONE_NAMES.map((kind) =>
    where((name) => kind.test(bare(name)) && !NOT_THE_NUMBER.test(name)),
  );
  return ranks.find((columns) => columns.length) ?? [];
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The widest of some rows, and of equals the last: titles stand above the header. */
const widest = (rows: readonly Row[]): Row | undefined =>
  rows.findLast((row) => rows.every((other) => filled(other) <= filled(row)));

/** The header among a sheet's first rows. It is the likeliest row when none names a phone column. */
export function findHeader(rows: readonly Row[], wanted?: string): Row | undefined {
  const numbered = rows.filter(({ cells }) => cells.some(looksLikePhone));
  const width = Math.max(0, ...numbered.map(filled));
  const named = rows.filter(
    (row) => !numbered.includes(row) && phoneColumns(row.cells.map(columnName), wanted).length,
  );
  // A title may speak of phones too, or give the office's number.
  const start = named.find((row) => filled(row) > 1) ?? (width > 1 ? undefined : named[0]);
  const contact = numbered.find((row) => row.row > (start?.row ?? 0) && filled(row) * 2 > width);
  if (!contact) return start ?? rows.find((row) => filled(row) > 1) ?? rows[0];
  return widest((start ? named : rows).filter(({ row }) => row < contact.row));
}
