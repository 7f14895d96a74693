import { currencyOf } from '../../language/written/currencies.js';
import { type Locale, localeOf, type Reading } from '../../language/written/locale.js';
import { readAddress } from './address.js';
import { readDate, readTime } from './dates.js';
import { readMoney } from './money.js';
import { readNumber, readOrdinal } from './numbers.js';
import { readPhone } from './phone.js';
import { readCharacters, readDigits } from './spelling.js';

export type { Reading };
export { currencyOf };

const MAX_LENGTH = 500;

const READERS: Readonly<
  Record<
    string,
    (value: string, locale: Locale, where: { currency: string; timezone?: string }) => Reading | undefined
  >
> = {
  digits: readDigits,
  characters: readCharacters,
  number: readNumber,
  ordinal: readOrdinal,
  money: readMoney,
  date: readDate,
  time: readTime,
  phone: readPhone,
  address: readAddress,
};

/** The kinds that `say-as` knows. */
export const KINDS: readonly string[] = Object.keys(READERS);

/** How a value is written and said in a language, or undefined when it is not of that kind. */
export function readAs(
  kind: string,
  value: string,
  { language, currency, timezone }: { language: string; currency?: string; timezone?: string },
): Reading | undefined {
  if (!KINDS.includes(kind) || value.length > MAX_LENGTH) return undefined;
  const lines = kind === 'address' ? value.trim().replace(/[\s,]*\n\s*/g, ', ') : value;
  const text = lines.replace(/\s+/g, ' ').trim();
  if (!text) return undefined;
  const code = kind === 'money' ? currency?.trim().toUpperCase() || currencyOf(language) : '';
  return READERS[kind]?.(text, localeOf(language), { currency: code, timezone });
}
