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
/** Beside a phone column, these are the names of more numbers. */
const PLACE = /^(?:home|work|office|business|landline|day(?:time)?|evening|other)(?:_?(?:number|no))?$/;
/** Columns about a number, and other people's numbers. */
const NOT_THE_NUMBER =
  /(?:^|_)(?:not|dont|can|may|allow|allowed|by|permission|type|label|ext|extension|fax|consent|opt|ok|verified|carrier|code|emergency|doctor|clinic|callback|list)(?:_|$)/;

/** A number at which somebody else may pick up is never called in place of the contact's own. */
const OWN_NUMBER = new RegExp(
  `^(?:(?:home|main|primary|secondary|other|alt|alternate|alternative|landline|patient|contact|${MOBILE})_?)*(?:${PHONE})?${NUMBER}_?\\d?$`,
);

const bare = (name: string): string => name.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
const where = (names: readonly string[], fits: (name: string) => boolean): number[] =>
  names.flatMap((name, index) => (fits(name) ? [index] : []));
const ranksOf = (names: readonly string[]): number[][] =>
  PHONE_NAMES.map((kind) => where(names, (name) => kind.test(bare(name)) && !NOT_THE_NUMBER.test(name)));

/** The columns whose names most surely mean the contact's phone number. */
export function phoneColumns(names: readonly string[], wanted?: string): number[] {
  if (wanted) return where(names, (name) => name === columnName(wanted));
  return ranksOf(names).find((columns) => columns.length) ?? [];
}

/** Every column whose name may mean a number of the contact's, surest first. */
export function allPhoneColumns(names: readonly string[]): number[] {
  // A bare "Number" beside a phone column is an account's or a house's.
  const named = [...ranksOf(names).slice(0, -1).flat(), ...where(names, (name) => PLACE.test(name))];
  return [...new Set([...phoneColumns(names), ...named])];
}

export const isOwnNumber = (name: string): boolean => OWN_NUMBER.test(bare(name));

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
