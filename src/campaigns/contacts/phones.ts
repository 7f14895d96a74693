import {
  type CountryCode,
  getCountries,
  isSupportedCountry,
  Metadata,
  type PhoneNumber,
  parseDigits,
  parsePhoneNumberFromString,
} from 'libphonenumber-js';
import { UserError } from '../../contracts/user-error.js';
import { numberKey } from '../../store/same-number.js';
import { quoted, type Refusal } from './refusal.js';

export interface Phone {
  /** E.164. */
  readonly phone: string;
  readonly country?: string;
}

export type PhoneReader = (text: string) => Phone | Refusal;

const SPELLING = /^[(\s]*\+?[\p{Nd}\s()./\p{Pd}−·]+$/u;
const SCIENTIFIC = /^\+?\d(?:[.,]\d+)?e\+?\d+$/i;
const EXTENSION = /\d\W*(?:x|ext\w*|#)\W*\d+$/i;
/** The last digits have no say in a number's country or in whether it is possible. */
const TAIL = 5;
const MAX_KNOWN = 100_000;
const MAX_CELL = 80;
const SHORTEST_NUMBER = 8;
const LONGEST_NUMBER = 16;

/** Takes off what spreadsheets and address books put around a number. */
const unwrap = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim()
    .replace(/^(?:['’=]|(?:tel|phone|mobile|cell)[.:]*\s*)|\s*\(?(?:cell|mobile|home|work)\)?$/gi, '')
    .replace(/^"(.*)"$/, '$1')
    .replace(/^(\d)[.,](\d+)e\+?(\d+)$/i, (all, first: string, rest: string, power: string) =>
      // Scientific notation is safe only when it shows every digit.
      rest.length === Number(power) ? first + rest : all,
    )
    .replace(/^(\+?\d{7,})[.,]0+$/, '$1')
    .replace(/^(\d{1,3}(?:,\d{3}){2,})(?:\.00)?$/, (_, grouped: string) => grouped.replaceAll(',', ''));

/** Whether a cell has the shape of a number, in any country. A date has not. */
export function looksLikePhone(cell: string): boolean {
  const text = unwrap(cell);
  return SCIENTIFIC.test(text) || (SPELLING.test(text) && parseDigits(text).length >= 9);
}

/** A country as `--country` gives it: its two-letter code, or its English name. */
export function countryCode(given: string): CountryCode {
  const text = given.trim().toUpperCase();
  const code = text === 'UK' ? 'GB' : text === 'USA' ? 'US' : text;
  if (isSupportedCountry(code)) return code;
  const names = new Intl.DisplayNames('en', { type: 'region' });
  const named = getCountries().find((country) => names.of(country)?.toUpperCase() === text);
  if (named) return named;
  throw new UserError(`${quoted(given)} is not a country. Give --country a two-letter code, like US or GB.`);
}

function possible(digits: string, country?: CountryCode): PhoneNumber | undefined {
  // The library no longer knows the 1 of Mexican mobiles, which is still in many lists.
  const parsed = parsePhoneNumberFromString(digits.startsWith('+521') ? numberKey(digits) : digits, country);
  if (!parsed?.isPossible()) return undefined;
  return parsed.countryCallingCode !== '1' || /^[2-9]\d{9}$/.test(parsed.nationalNumber) ? parsed : undefined;
}

/** A spreadsheet drops the plus. A shorter or unassigned number is more likely a slip, which would ring a stranger. */
function withLostPlus(digits: string): PhoneNumber | undefined {
  const parsed = /^[1-9]\d{11}/.test(digits) ? possible(`+${digits}`) : undefined;
  return parsed?.isValid() || digits.startsWith('4477009') ? parsed : undefined;
}

/** A number outside the assigned ranges belongs to the main country of its calling code. */
function countryOf({ country, countryCallingCode }: PhoneNumber): string | undefined {
  const metadata = new Metadata() as unknown as { getCountryCodeForCallingCode(code: string): string };
  return country ?? metadata.getCountryCodeForCallingCode(countryCallingCode);
}

function parse(digits: string, country?: CountryCode): Phone | undefined {
  const parsed =
    possible(digits, country) ??
    (digits.startsWith('00') ? possible(`+${digits.slice(2)}`) : withLostPlus(digits));
  return parsed && { phone: parsed.number, country: countryOf(parsed) };
}

/** Reads numbers in any usual spelling. Those with no country code are the given country's. */
export function phoneReader(given?: string): PhoneReader {
  const home = given ? countryCode(given) : undefined;
  // The library takes some 20 µs a number, so numbers that differ only in their tails share its answer.
  const heads = new Map<string, Phone | undefined>();

  function read(digits: string): Phone | undefined {
    if (digits.length < 2 * TAIL) return parse(digits, home);
    const head = digits.slice(0, -TAIL);
    if (!heads.has(head)) {
      if (heads.size >= MAX_KNOWN) heads.clear();
      heads.set(head, parse(digits, home));
    }
    const like = heads.get(head);
    return like && { phone: like.phone.slice(0, -TAIL) + digits.slice(-TAIL), country: like.country };
  }

  const readOne: PhoneReader = (cell) => {
    const plain = /^\+?[\d ()-]+$/.test(cell);
    const text = plain ? cell : unwrap(cell);
    if (!plain && !SPELLING.test(text)) return { reason: misspelt(cell, text) };
    const plus = text.includes('+') ? '+' : '';
    // The (0) of +44 (0)20 is not dialed after a country code.
    const dialed = plus ? text.replace('(0)', '') : text;
    const found = read(plus + (plain ? dialed.replace(/\D/g, '') : parseDigits(dialed)));
    if (found) return found;
    if (plus) return { reason: `${quoted(cell)} is not a possible phone number. Check its digits.` };
    const fault = home
      ? `is not a possible phone number in ${home}. Check its digits,`
      : 'has no country code.';
    const mend = home ? 'or start it with + and its country code' : 'Start it with + and the code';
    return { reason: `${quoted(cell)} ${fault} ${mend}, or give --country.` };
  };

  return (cell) => {
    const number = readOne(cell);
    const several = 'reason' in number ? splitNumbers(cell, readOne) : [];
    if (!several.length) return number;
    const count = several.length === 2 ? 'two' : several.length;
    return {
      reason: `${quoted(cell)} holds more than one phone number: ${count} numbers, ${several.join(' and ')}. Keep one.`,
    };
  };
}

/** The numbers of a cell that holds several, whatever stands between them. It is empty unless all can be read. */
export function splitNumbers(cell: string, read: PhoneReader): string[] {
  const groups = (cell.length <= MAX_CELL && cell.match(/\+?\d+/g)) || [];
  const from = (start: number): string[] | undefined => {
    if (start === groups.length) return [];
    // The first number cannot be the whole cell.
    for (let end = start + 1; end <= groups.length - (start ? 0 : 1); end++) {
      const digits = groups.slice(start, end).join('');
      if (digits.length > LONGEST_NUMBER) break;
      const number = digits.length >= SHORTEST_NUMBER ? read(digits) : undefined;
      const rest = number && 'phone' in number && from(end);
      if (rest) return [number.phone, ...rest];
    }
    return undefined;
  };
  return from(0) ?? [];
}

function misspelt(cell: string, text: string): string {
  if (!text) return 'The phone number is missing.';
  if (SCIENTIFIC.test(text)) {
    return `${quoted(cell)} is a phone number that a spreadsheet cut short to scientific notation. Format the column as text and enter the number again.`;
  }
  if (EXTENSION.test(text))
    return `${quoted(cell)} has an extension, which a campaign cannot reach. Give a direct phone number.`;
  if (/\d{4}.*(?:[,;&\n]|or).*\d{4}/s.test(text))
    return `${quoted(cell)} holds more than one phone number. Keep one.`;
  return `${quoted(cell)} is not a phone number.`;
}

/** A number in any usual spelling as E.164. Throws a UserError that says what is wrong with it. */
export function toE164(text: string, country?: string): string {
  const found = phoneReader(country)(text);
  if ('reason' in found) throw new UserError(found.reason);
  return found.phone;
}
