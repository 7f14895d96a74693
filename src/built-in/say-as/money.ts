import { isCurrency } from '../../language/written/currencies.js';
import { type Locale, localeOf, type Reading } from '../../language/written/locale.js';
import { parseDecimal, splitAmount, thousandsMarks } from '../../language/written/numbers.js';
import { spokenNumber, withMinus } from './numbers.js';

/** One unit, several, one hundredth, several. "One" is a word where it takes the unit's gender. */
type Units = readonly [string, string, string, string];

const UNITS: Readonly<Record<string, Readonly<Record<string, Units>>>> = {
  'USD CAD AUD NZD SGD HKD': {
    en: ['1 dollar', 'dollars', '1 cent', 'cents'],
    es: ['un dólar', 'dólares', 'un centavo', 'centavos'],
    fr: ['un dollar', 'dollars', 'un cent', 'cents'],
    de: ['ein Dollar', 'Dollar', 'ein Cent', 'Cent'],
  },
  EUR: {
    en: ['1 euro', 'euros', '1 cent', 'cents'],
    es: ['un euro', 'euros', 'un céntimo', 'céntimos'],
    fr: ['un euro', 'euros', 'un centime', 'centimes'],
    de: ['ein Euro', 'Euro', 'ein Cent', 'Cent'],
  },
  GBP: {
    en: ['1 pound', 'pounds', '1 penny', 'pence'],
    es: ['una libra', 'libras', 'un penique', 'peniques'],
    fr: ['une livre', 'livres', 'un penny', 'pence'],
    de: ['ein Pfund', 'Pfund', 'ein Penny', 'Pence'],
  },
  'MXN ARS COP CLP DOP UYU PHP': {
    en: ['1 peso', 'pesos', '1 centavo', 'centavos'],
    es: ['un peso', 'pesos', 'un centavo', 'centavos'],
  },
  CHF: {
    fr: ['un franc', 'francs', 'un centime', 'centimes'],
    de: ['ein Franken', 'Franken', 'ein Rappen', 'Rappen'],
  },
  INR: { en: ['1 rupee', 'rupees', '1 paisa', 'paise'] },
};
const AND: Readonly<Record<string, string>> = { en: 'and', es: 'con', fr: 'et', de: 'und' };
const SYMBOLS: Readonly<Record<string, string>> = {
  $: 'USD',
  US$: 'USD',
  C$: 'CAD',
  CA$: 'CAD',
  A$: 'AUD',
  MX$: 'MXN',
  R$: 'BRL',
  '€': 'EUR',
  '£': 'GBP',
  '¥': 'JPY',
  '₹': 'INR',
  '₩': 'KRW',
};

/** An amount, rounded to its currency's smallest coin. A symbol or code in the value outranks the usual currency. */
export function moneyIn(
  value: string,
  locale: Locale,
  usual: string,
): { amount: string; currency: string; exact: boolean } | undefined {
  const { figures = '', mark = '' } = splitAmount(value) ?? {};
  const currency = mark ? markedCurrency(mark, usual) : usual;
  if (!currency || !/^[A-Z]{3}$/.test(currency)) return undefined;
  const given = parseDecimal(figures, thousandsMarks(currency, mark !== '', locale.decimalComma));
  const amount = given && plainAmount(given, currency);
  return amount ? { amount, currency, exact: Number(amount) === Number(given) } : undefined;
}

/** `42.5` as $42.50, or 42 dollars and 50 cents. */
export function readMoney(
  value: string,
  locale: Locale,
  { currency: usual }: { currency: string },
): Reading | undefined {
  const money = moneyIn(value, locale, usual);
  if (!money) return undefined;
  const { amount: rounded, currency } = money;
  return {
    written: locale.number(rounded, { style: 'currency', currency }),
    spoken: withMinus(rounded, locale, (size) => spokenAmount(size, currency, locale)),
  };
}

function markedCurrency(mark: string, usual: string): string | undefined {
  if (isCurrency(mark)) return mark;
  // Pesos and many dollars share one sign.
  const options = { style: 'currency', currency: usual, currencyDisplay: 'narrowSymbol' } as const;
  return isCurrency(usual) && localeOf('en-US').number('1', options).startsWith(mark) ? usual : SYMBOLS[mark];
}

/** The amount, rounded to the currency's smallest coin. */
function plainAmount(amount: string, currency: string): string {
  const options = { style: 'currency', currency, currencyDisplay: 'code', signDisplay: 'negative' } as const;
  return localeOf('en-US')
    .number(amount, options)
    .replace(/[^-\d.]/g, '');
}

function spokenAmount(amount: string, currency: string, locale: Locale): string {
  const [whole = '', hundredths = '0'] = amount.split('.');
  const cents = Number(hundredths);
  const units = Object.entries(UNITS).find(([codes]) => codes.includes(currency))?.[1][locale.base];
  if (!units) {
    return locale.number(amount, {
      style: 'currency',
      currency,
      currencyDisplay: 'name',
      useGrouping: locale.base === 'en',
      ...(cents === 0 && { minimumFractionDigits: 0 }),
    });
  }
  const [one, several, oneCent, severalCents] = units;
  // Spanish and French say "a million of dollars".
  const of = /0{6}$/.test(whole) && ['es', 'fr'].includes(locale.base) ? 'de ' : '';
  const major = whole === '1' ? one : `${spokenNumber(whole, locale)} ${of}${several}`;
  const minor = cents === 1 ? oneCent : `${cents} ${severalCents}`;
  const both = whole === '0' ? minor : `${major} ${AND[locale.base]} ${minor}`;
  const spoken = cents === 0 ? major : both;
  return locale.base === 'fr' ? spoken.replace('de euros', "d'euros") : spoken;
}
