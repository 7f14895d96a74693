import { type Format, MOST_DOUBT } from './code.js';

const BRITISH = 'A9 9AA,A99 9AA,A9A 9AA,AA9 9AA,AA99 9AA,AA9A 9AA';
const BY_SHAPES: readonly (readonly [shapes: string, countries: string])[] = [
  [BRITISH, 'GB GG IM JE'],
  ['99999,99999-9999', 'US PR'],
  ['A9A 9A9', 'CA'],
  ['A9X XXXX', 'IE'],
  ['9999', 'AT AU BE CH DK HU LI LU NO NZ PH VE ZA'],
  ['99999', 'CR DE DO ES FI FR GT ID IT KE KR MA MC MX MY PE PK TH TR UA UY'],
  ['999999', 'CN CO EC IN NG RO RU SG'],
  ['9999999', 'CL IL'],
  ['9999,A9999AAA', 'AR'],
  ['9999 AA', 'NL'],
  ['999 99', 'CZ GR SE SK'],
  ['99-999', 'PL'],
  ['999-9999', 'JP'],
  ['9999-999', 'PT'],
  ['99999-999', 'BR'],
];

/** The format of the postcodes in a language's country, where it is known. */
export function postcodeFormat(locale: string): Format | undefined {
  const { region = '' } = new Intl.Locale(locale).maximize();
  const [shapes] = BY_SHAPES.find(([, countries]) => countries.split(' ').includes(region)) ?? [];
  return shapes
    ? { shapes: shapes.split(','), ...(shapes === BRITISH && { doubt: britishDoubt }) }
    : undefined;
}

/** Royal Mail's postcode areas, with those of the Crown Dependencies and the forces. */
const BRITISH_AREAS = new Set(
  `AB AL B BA BB BD BF BH BL BN BR BS BT BX CA CB CF CH CM CO CR CT CV CW DA DD DE DG DH DL DN DT DY E EC EH EN EX FK
  FY G GL GU GY HA HD HG HP HR HS HU HX IG IM IP IV JE KA KT KW KY L LA LD LE LL LN LS LU M ME MK ML N NE NG NN NP NR
  NW OL OX PA PE PH PL PO PR RG RH RM S SA SE SG SK SL SM SN SO SP SR SS ST SW SY TA TD TF TN TQ TR TS TW UB W WA WC
  WD WF WN WR WS WV YO ZE`.split(/\s+/),
);
const BRITISH_DISTRICT = /^(?:[A-Z]\d[\dA-HJKPSTUW]?|[A-Z]{2}\d[\dABEHMNPRVWXY]?) /;

/** How much a postcode of the right shape is still to be doubted. British ones leave out many letters. */
function britishDoubt(postcode: string): number {
  if (!BRITISH_AREAS.has(postcode.replace(/\d.*/, '')) || !BRITISH_DISTRICT.test(postcode)) return Infinity;
  if (/[IO]/.test(postcode.slice(-2))) return Infinity;
  // No real one ends in these either, but those that people make up do: AB1 2CD passes when it is plainly spelled.
  return /[CKMV]/.test(postcode.slice(-2)) ? MOST_DOUBT : 0;
}
