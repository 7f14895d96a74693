import type { Locale, Reading } from '../../language/written/locale.js';
import { spell } from './spelling.js';

const STREETS: Readonly<Record<string, string>> = {
  St: 'Street',
  Ave: 'Avenue',
  Rd: 'Road',
  Dr: 'Drive',
  Blvd: 'Boulevard',
  Ln: 'Lane',
  Ct: 'Court',
  Pl: 'Place',
  Sq: 'Square',
  Hwy: 'Highway',
  Pkwy: 'Parkway',
};
const UNITS: Readonly<Record<string, string>> = { Apt: 'Apartment', Ste: 'Suite', Bldg: 'Building' };
const COMPASS: Readonly<Record<string, string>> = { N: 'North', S: 'South', E: 'East', W: 'West' };

/** A postal address. Only the abbreviations that can mean one thing are said in full. */
export function readAddress(value: string, locale: Locale): Reading {
  const expanded = locale.base === 'en' ? expandEnglish(value) : value;
  const worded = locale.base === 'de' ? expanded.replace(/(s)tr\.(?= ?\d)/gi, '$1traße') : expanded;
  // The French say a postcode as a number; five digits at the very start are a house's.
  const spoken =
    locale.base === 'fr'
      ? worded
      : worded.replace(/(?<= )\d{5}(?:-\d{4})?\b/g, (code) => spell(code.split('-'), locale));
  return { written: value, spoken, interpretAs: 'address' };
}

/** "St" is a street only at the end of a street's name: before a name it is a saint, as "Dr" is a doctor. */
function expandEnglish(address: string): string {
  return address
    .replace(
      /(?<=\w )([A-Z][a-z]+)\.?(?=,|$| (?:[NSEW]{1,2}\b|Apt|Ste|Suite|Unit|#))/g,
      (found, word: string) => STREETS[word] ?? found,
    )
    .replace(/\b(Apt|Ste|Bldg)\.?(?= #?\w?\d| [A-Z]\b)/g, (found, word: string) => UNITS[word] ?? found)
    .replace(/(?<=^\d+ )([NSEW])\.?(?= \w+ \w)/, (found, letter: string) => COMPASS[letter] ?? found);
}
