// Numbers and amounts as people and spreadsheets write them. Comparisons, `say-as` and lists all read them here.

import { isCurrency } from './currencies.js';

const LONGEST_AMOUNT = 500;
const CURRENCY_MARK = / ?([A-Z]{0,2}\p{Sc}|[A-Z]{3}) ?/u;
/** The currencies that have thousandths, so that `1.042` is no thousand in them. */
const THOUSANDTHS = /^(?:BHD|IQD|JOD|KWD|LYD|OMR|TND)$/;

/** Writes the digits of any script, such as `٢٥` or `२५`, as 0 to 9. */
export function plainDigits(text: string): string {
  return text
    .replace(/(?![0-9])\p{Nd}/gu, (digit) => {
      // Unicode keeps each script's digits in a run from zero to nine, and some runs adjoin.
      const code = digit.codePointAt(0) ?? 0;
      let zero = code;
      while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
      return String((code - zero) % 10);
    })
    .replace(/[٫．]/g, '.')
    .replace(/[٬，](?=\d)/g, ',');
}

/**
 * The canonical form of a number: `1,042.50`, `1.042,50`, `1 042,5`.
 * `thousands` are the marks that group digits in a spelling such as `1,042`, which could be read both ways.
 */
export function parseDecimal(text: string, thousands: string): string | undefined {
  const [, sign, body = ''] = /^([-+−]?)(.*)$/.exec(plainDigits(text).replace(/\s+/g, ' ')) ?? [];
  const digits = unsignedDecimal(body, thousands);
  return digits && sign && sign !== '+' && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

function unsignedDecimal(text: string, thousands: string): string | undefined {
  const mark = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(text)?.[1];
  if (mark && thousands.includes(mark)) return text.replace(mark, '');
  if (mark === ',') return undefined;
  if (/^(?:\d+|\d*[.,]\d+)$/.test(text)) return text.replace(',', '.');
  // India groups by two, but for the last three digits.
  const grouped = /^([1-9]\d{0,2}([.,'’ ])(?:(?:\d{3}\2)*|(?:\d\d\2)+)\d{3})(?:(?!\2)[.,](\d+))?$/.exec(text);
  if (!grouped?.[1]) return undefined;
  return grouped[1].replace(/\D/g, '') + (grouped[3] ? `.${grouped[3]}` : '');
}

/** An amount's figures with their sign, and the currency's sign or code that stood before or after them. */
export function splitAmount(written: string): { figures: string; mark: string } | undefined {
  if (written.length > LONGEST_AMOUNT) return undefined;
  const text = written.trim().replace(/\s+/g, ' ').toUpperCase();
  const [marked = '', mark = ''] = CURRENCY_MARK.exec(text) ?? [];
  const [before = '', after = ''] = marked ? text.split(marked) : [text];
  if ((/\d/.test(before) && /\d/.test(after)) || (/^[A-Z]{3}$/.test(mark) && !isCurrency(mark)))
    return undefined;
  // A dash stands for no cents in "50,-". Accountants put a negative amount in parentheses, or its minus last.
  return {
    figures: text
      .replace(marked, '')
      .replace(/(?<=\d)[.,][-–—]{1,2}$/, '.00')
      .replace(/^([\d.]+\.\d{3})\.00$/, '$1,00')
      .replace(/^\((.*)\)$|^([\d.,]+)-$/, '-$1$2'),
    mark,
  };
}

/** A bare `1.042` is canonical, but `1.042 €` was written by a person, and few currencies have thousandths. */
export function thousandsMarks(currency: string, marked: boolean, decimalComma: boolean): string {
  if (THOUSANDTHS.test(currency)) return decimalComma ? '' : ',';
  return marked && (decimalComma || currency === 'EUR' || currency === '€') ? ',.' : ',';
}

/** The canonical form of a number or an amount in any currency. */
export function parseAmount(written: string): string | undefined {
  const amount = splitAmount(written);
  return amount && parseDecimal(amount.figures, thousandsMarks(amount.mark, amount.mark !== '', false));
}
