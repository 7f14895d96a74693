import type { Asked } from '../../../contracts/answer-type.js';
import { currencyOf } from '../../../language/written/currencies.js';

/** The names and signs of currencies, each with the codes that it may stand for. */
const NAMES: readonly (readonly [names: string, codes: RegExp])[] = [
  ['dollars?|bucks?|dolar|dolares', /D$/],
  ['\\$', /D$|^(?:MXN|ARS|COP|CLP|DOP|UYU|BRL)$/],
  ['pounds?|quid|libras?|livres?|pfund|£', /^(?:GBP|EGP|LBP|GIP)$/],
  ['euros?|€', /^EUR$/],
  ['pesos?', /^(?:MXN|ARS|COP|CLP|DOP|UYU|PHP|CUP)$/],
  ['francs?|franken', /F$/],
  ['rupees?|rupien|rupias?|roupies?|rs|₹', /^(?:INR|PKR|LKR|NPR|MUR)$/],
  ['yen|¥', /^(?:JPY|CNY)$/],
  ['rand', /^ZAR$/],
  ['yuan|renminbi', /^CNY$/],
  ['kron(?:a|e|or|er|en)', /^(?:SEK|NOK|DKK|ISK|CZK)$/],
  ['bitcoins?', /^XBT$/],
];

export const CURRENCY = `(?:${NAMES.map(([names]) => names).join('|')})`;
export const CENT = '(?:cents?|pence|p(?! m\\b)|paise|centavos?|centimos?|centimes?|rappen|¢)';

/** These tell one dollar from another. */
const COUNTRIES = [
  ['canadian(?= dollars?|$)', /^CAD$/],
  ['(?:australian|aussie)(?= dollars?|$)', /^AUD$/],
  ['(?:american|us)(?= dollars?)', /^USD$/],
] as const;

const NAMED = [...NAMES, ...COUNTRIES].map(
  ([names, codes]) => [new RegExp(`(?:^| )(?:${names})(?= |$)`), codes] as const,
);

/** Whether an amount is in another currency than the one that the script would say it back in. */
export function isForeign(text: string, { language, attributes }: Asked): boolean {
  const own = attributes.currency?.toUpperCase();
  const expected = own ? [own] : [currencyOf(attributes.language ?? language), currencyOf(language)];
  return NAMED.some(([name, codes]) => name.test(text) && !expected.some((code) => codes.test(code)));
}
