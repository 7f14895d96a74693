import { localeOf } from './locale.js';

/** Intl does not know a country's currency. Most codes start with their country's; these are shared. */
const SHARED: Readonly<Record<string, string>> = {
  EUR: 'AD AT BE BG CY DE EE ES FI FR GF GP GR HR IE IT LT LU LV MC ME MQ MT NL PT RE SI SK SM VA XK YT',
  USD: 'AS EC FM GU MH MP PR PW SV TC TL VG VI ZW',
  GBP: 'GG IM JE',
  CHF: 'LI',
  DKK: 'FO GL',
  XAF: 'CF CG CM GA GQ TD',
  XOF: 'BF BJ CI GW ML NE SN TG',
  XCD: 'AG AI DM GD KN LC MS VC',
  XPF: 'NC PF WF',
};

const NATIONAL =
  `AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD
  CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG
  HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD
  MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB
  RWF SAR SBD SCR SDG SEK SGD SLE SOS SRD SSP SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES
  VND VUV WST YER ZAR ZMW`.split(/\s+/);

/** The currency of a language's country: `MXN` for `es-MX`, `EUR` for `de`. It is `USD` where none is known. */
export function currencyOf(language: string): string {
  const { region } = localeOf(language);
  const shared = Object.keys(SHARED).find((code) => SHARED[code]?.includes(region));
  return shared ?? NATIONAL.find((code) => code.startsWith(region)) ?? 'USD';
}

/** Whether a code names a currency in use. */
export function isCurrency(code: string): boolean {
  return NATIONAL.includes(code) || Object.hasOwn(SHARED, code);
}
