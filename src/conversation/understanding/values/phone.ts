import type { Vocabulary } from '../vocabulary.js';
import { spokenDigits } from './digits.js';
import type { Readings } from './reading.js';

const PLUS = new Set(['+', 'plus', 'mas']);

/** A phone number in E.164. One without a country code belongs to the language's country. */
export async function phoneReadings(language: string, vocabulary: Vocabulary): Promise<Readings> {
  const { parsePhoneNumberFromString, isSupportedCountry } = await import('libphonenumber-js');
  const region = new Intl.Locale(language).maximize().region ?? '';
  const country = isSupportedCountry(region) ? region : undefined;
  const read = (digits: string): string[] => {
    const phone = parsePhoneNumberFromString(digits, country);
    return phone?.isValid() ? [phone.number] : [];
  };
  read('2025550100');
  return {
    // A keypad has no plus sign, so a star stands for it.
    keys: (keys) => (/^\*?\d+$/.test(keys) ? read(keys.replace('*', '+')) : []),
    speech(heard) {
      const plus = heard.words.some((word) => PLUS.has(word)) ? '+' : '';
      return spokenDigits(heard, vocabulary).flatMap((digits) => read(plus + digits));
    },
  };
}
