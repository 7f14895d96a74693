import type { Locale, Reading } from '../../language/written/locale.js';
import { spell } from './spelling.js';

const PHONE = /^(?:tel:)?(\(?\+?[\d ().\-–/]+?)(?:,? ?(?:x|ext\.?|extension) ?(\d{1,6}))?$/i;
/** No country code is the start of another, so these few rules find the end of every one. */
const COUNTRY = /^\+(?:[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|\d{3})/;
const NORTH_AMERICAN = /^(?:\+?1)?([2-9]\d\d)(\d{3})(\d{4})$/;
const EXTENSION: Readonly<Record<string, string>> = {
  en: 'extension',
  es: 'extensión',
  fr: 'poste',
  de: 'Durchwahl',
};

/** `+12025550100` as (202) 555-0100, said digit by digit with a breath between groups. */
export function readPhone(value: string, locale: Locale): Reading | undefined {
  const [, number = '', extension] = PHONE.exec(value) ?? [];
  const compact = number.replace(/[^+\d]/g, '');
  if (!/^(?:\+\d{7}|\d{3})\d*$/.test(compact) || compact.replace('+', '').length > 17) return undefined;
  const written = writtenNumber(number, compact, locale);
  // The (0) of +44 (0)20 is not dialled after a country code.
  const spoken = spell(
    written
      .replace(/(?<=^\+.*)\(0\)/, ' ')
      .match(/\+?\d+/g)
      ?.flatMap(breathe) ?? [],
    locale,
  );
  if (!extension) return { written, spoken };
  return {
    written: `${written} ext. ${extension}`,
    spoken: `${spoken}, ${EXTENSION[locale.base] ?? 'ext'} ${spell([extension], locale)}`,
  };
}

function writtenNumber(number: string, compact: string, locale: Locale): string {
  const [, area, exchange, line] = NORTH_AMERICAN.exec(compact) ?? [];
  if (area && ['US', 'CA', 'PR'].includes(locale.region)) return `(${area}) ${exchange}-${line}`;
  if (area && compact.startsWith('+')) return `+1 ${area} ${exchange} ${line}`;
  // Whoever grouped a number knew its country's habits better than we do.
  if (number !== compact) return number;
  const country = COUNTRY.exec(compact)?.[0] ?? '';
  const national = compact.slice(country.length);
  const french = country ? country === '+33' : locale.region === 'FR' && national.length === 10;
  const groups = french ? national.split(/(?=(?:\d\d)+$)/) : breathe(national);
  return [country, ...groups].join(' ').trim();
}

/** Groups of three, with fours at the end to take up what is left. */
function breathe(digits: string): string[] {
  if (digits.length <= 5) return [digits];
  const size = digits.length === 8 ? 4 : 3;
  return [digits.slice(0, size), ...breathe(digits.slice(size))];
}
