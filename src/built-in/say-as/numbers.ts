import type { Locale, Reading } from '../../language/written/locale.js';
import { parseDecimal } from '../../language/written/numbers.js';

const MINUS: Readonly<Record<string, string>> = { en: 'minus', es: 'menos', fr: 'moins', de: 'minus' };

/** Spelt out, because a voice may take `3.` for the end of a sentence. */
const ORDINALS: Readonly<Record<string, readonly string[]>> = {
  es: `primero segundo tercero cuarto quinto sexto séptimo octavo noveno décimo undécimo duodécimo decimotercero
    decimocuarto decimoquinto decimosexto decimoséptimo decimoctavo decimonoveno vigésimo`.split(/\s+/),
  fr: `premier deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième onzième douzième
    treizième quatorzième quinzième seizième dix-septième dix-huitième dix-neuvième vingtième`.split(/\s+/),
  de: `erste zweite dritte vierte fünfte sechste siebte achte neunte zehnte elfte zwölfte dreizehnte
    vierzehnte fünfzehnte sechzehnte siebzehnte achtzehnte neunzehnte zwanzigste`.split(/\s+/),
};

/** A number for a voice. English keeps its commas, or 1942 would be a year; other marks split a number in two. */
export function spokenNumber(decimal: string, locale: Locale): string {
  const useGrouping = locale.base === 'en';
  return withMinus(decimal, locale, (size) =>
    locale.number(size, { maximumFractionDigits: 20, useGrouping }),
  );
}

/** Says a negative amount's sign as a word, where we know the word: voices often skip a hyphen. */
export function withMinus(decimal: string, locale: Locale, say: (decimal: string) => string): string {
  const minus = MINUS[locale.base];
  return minus && decimal.startsWith('-') ? `${minus} ${say(decimal.slice(1))}` : say(decimal);
}

/** `1042.5` as 1,042.5. */
export function readNumber(value: string, locale: Locale): Reading | undefined {
  const decimal = parseDecimal(value, locale.decimalComma ? '' : ',');
  if (!decimal) return undefined;
  return {
    written: locale.number(decimal, { maximumFractionDigits: 20 }),
    spoken: spokenNumber(decimal, locale),
  };
}

/** `3` as 3rd. */
export function readOrdinal(value: string, locale: Locale): Reading | undefined {
  const digits = /^(\d{1,15})(?:st|nd|rd|th|er|e|ème|\.?º|\.)?$/i.exec(value)?.[1];
  if (!digits) return undefined;
  const place = Number(digits);
  const written = spokenNumber(digits, locale) + ordinalEnding(place, locale.base);
  return { written, spoken: ORDINALS[locale.base]?.[place - 1] ?? written };
}

function ordinalEnding(place: number, language: string): string {
  if (language === 'en') {
    const teen = Math.floor(place / 10) % 10 === 1;
    return (teen ? undefined : ['th', 'st', 'nd', 'rd'][place % 10]) ?? 'th';
  }
  if (language === 'fr') return place === 1 ? 'er' : 'e';
  if (language === 'nl') return 'e';
  if (language === 'it') return 'º';
  if (['es', 'pt', 'gl'].includes(language)) return '.º';
  return ['de', 'da', 'nb', 'no', 'fi', 'is', 'pl', 'cs', 'sk', 'hu', 'tr'].includes(language) ? '.' : '';
}
