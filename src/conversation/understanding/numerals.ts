import { expand } from './phrase-table.js';
import type { Code } from './vocabulary.js';

/** The number words of a language. */
export interface Numerals {
  cardinals: ReadonlyMap<string, number>;
  ordinals: ReadonlyMap<string, number>;
  /** What recognisers write for a digit by mistake. They count only where nothing but a number fits. */
  soundalikes: ReadonlyMap<string, string>;
}

/** Numbers the entries of a list from `first` in steps of `step`. */
function count(list: string, first: number, step = 1): [string, number][] {
  return list
    .trim()
    .split(/\s+/)
    .flatMap((variants, i) =>
      expand(variants).map(([word = '']): [string, number] => [word, first + i * step]),
    );
}

const withEndings = (entries: [string, number][], endings: readonly string[]): [string, number][] =>
  entries.flatMap(([stem, value]) => endings.map((ending): [string, number] => [stem + ending, value]));

const GERMAN_TENS = count('zwanzig dreissig vierzig funfzig sechzig siebzig achtzig neunzig', 20, 10);
const GERMAN_COMPOUNDS = GERMAN_TENS.flatMap(([tens, value]) =>
  count('ein zwei drei vier funf sechs sieben acht neun', value + 1).map(([unit, sum]): [string, number] => [
    `${unit}und${tens}`,
    sum,
  ]),
);
const GERMAN_TEENS = count(
  'zehn elf zwolf dreizehn vierzehn funfzehn sechzehn siebzehn achtzehn neunzehn',
  10,
);

/** Number words by language. */
export const NUMERALS: Readonly<Record<Code, Numerals>> = {
  en: {
    cardinals: new Map([
      ...count(
        `zero|nought one two three four five six seven eight nine|niner ten eleven twelve thirteen fourteen
        fifteen sixteen seventeen eighteen nineteen`,
        0,
      ),
      ...count('twenty thirty forty|fourty fifty sixty seventy eighty ninety hundred', 20, 10),
      ['thousand', 1e3],
      ...count('lakh|lakhs|lac|lacs', 1e5),
      ['million', 1e6],
      ...count('crore|crores', 1e7),
      ['billion', 1e9],
      ['trillion', 1e12],
    ]),
    ordinals: new Map([
      ...count(
        `first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
        fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth`,
        1,
      ),
      ['thirtieth', 30],
    ]),
    soundalikes: new Map(
      Object.entries({
        oh: '0',
        o: '0',
        won: '1',
        to: '2',
        too: '2',
        tutu: '22',
        tree: '3',
        for: '4',
        fore: '4',
        ate: '8',
      }),
    ),
  },
  es: {
    cardinals: new Map([
      ...count(
        `cero uno|un|una dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince
        dieciseis diecisiete dieciocho diecinueve veinte veintiuno|veintiun|veintiuna veintidos veintitres
        veinticuatro veinticinco veintiseis veintisiete veintiocho veintinueve`,
        0,
      ),
      ...count('treinta cuarenta cincuenta sesenta setenta ochenta noventa cien|ciento', 30, 10),
      ...withEndings(
        count('doscient trescient cuatrocient quinient seiscient setecient ochocient novecient', 200, 100),
        ['os', 'as'],
      ),
      ['mil', 1e3],
      ...count('millon|millones', 1e6),
      ...count('billon|billones', 1e12),
    ]),
    ordinals: new Map(
      withEndings(count('primer segund tercer cuart quint sext septim octav noven decim', 1), ['o', 'a']),
    ),
    soundalikes: new Map(),
  },
  fr: {
    cardinals: new Map([
      ...count(
        'zero un|une deux trois quatre cinq six sept huit neuf dix onze douze treize quatorze quinze seize',
        0,
      ),
      ...count(
        'vingt|vingts trente quarante cinquante soixante septante huitante nonante cent|cents',
        20,
        10,
      ),
      ['mille', 1e3],
      ...count('million|millions', 1e6),
      ...count('milliard|milliards', 1e9),
    ]),
    ordinals: new Map(
      count(
        'premier|premiere deuxieme|second|seconde troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme',
        1,
      ),
    ),
    soundalikes: new Map(),
  },
  de: {
    cardinals: new Map([
      ...count('null eins|ein|eine|einen zwei|zwo drei vier funf|fuenf sechs sieben acht neun', 0),
      ...GERMAN_TEENS,
      ...GERMAN_TENS,
      ...GERMAN_COMPOUNDS,
      ['hundert', 100],
      ['tausend', 1e3],
      ...count('million|millionen', 1e6),
      ...count('milliarde|milliarden', 1e9),
    ]),
    ordinals: new Map([
      ...withEndings(
        [...count('ers zwei drit vier funf sechs sieb ach neun', 1), ...GERMAN_TEENS],
        ['te', 'ter', 'ten', 'tes'],
      ),
      ...withEndings([...GERMAN_TENS, ...GERMAN_COMPOUNDS], ['ste', 'ster', 'sten']),
    ]),
    soundalikes: new Map(),
  },
};

/** A number among words, which ends before the word at `end`. */
export interface Cardinal {
  value: number;
  end: number;
}

const AND = new Set(['and', 'y', 'et', 'und']);

/** Reads one number in words from `start`: all of "two hundred and six", but only the "two" of "two six". */
export function cardinalAt(words: readonly string[], start: number, code: Code): Cardinal | undefined {
  const { cardinals } = NUMERALS[code];
  let total = 0;
  let group = 0;
  /** The next word must be worth less than this to be part of the same number. */
  let room = Number.POSITIVE_INFINITY;
  let scale = Number.POSITIVE_INFINITY;
  let end = start;
  for (let i = start; i < words.length; i++) {
    const word = words[i] ?? '';
    if (i === end && i > start && AND.has(word) && (room >= 100 || (room > 1 && code !== 'en'))) continue;
    let value = cardinals.get(word);
    if (value === undefined) break;
    if (value === 0) return i === start ? { value, end: i + 1 } : { value: total + group, end };
    if (code === 'fr' && value === 4 && cardinals.get(words[i + 1] ?? '') === 20) {
      if (room < 100) break;
      value = 80;
      i++;
    }
    if (value >= 1000) {
      if (value >= scale) break;
      total += (group || 1) * value;
      [group, room, scale] = [0, value, value];
    } else if (value === 100 && group < 100 && (code !== 'es' || group === 0)) {
      [group, room] = [(group || 1) * 100, 100];
    } else if (value < room) {
      // "Dix-sept" is French for 17, but "dix deux" is two numbers.
      if (words[i - 1] === 'dix' && i > start && value < 7) break;
      group += value;
      room = roomAfter(value, code);
    } else {
      break;
    }
    end = i + 1;
  }
  return end > start ? { value: total + group, end } : undefined;
}

function roomAfter(value: number, code: Code): number {
  if (code === 'fr' && (value === 60 || value === 80)) return 20;
  if (code === 'fr' && value === 10) return 10;
  if (value >= 100) return 100;
  return value >= 20 && value % 10 === 0 && code !== 'de' ? 10 : 0;
}
