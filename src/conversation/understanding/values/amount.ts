import type { Answer } from '../../../contracts/answer-type.js';
import { parseDecimal } from '../../../language/written/numbers.js';
import type { Heard } from '../normalize.js';
import { NUMERALS } from '../numerals.js';
import type { Code } from '../vocabulary.js';
import { CENT, isForeign, CURRENCY as UNIT } from './currency-words.js';
import { inFigures, isFigureOfSpeech } from './figures.js';
import { qualifiersOf } from './qualifiers.js';
import type { Readings } from './reading.js';

const N = String.raw`\d+(?:\.\d+)?`;

type Rewrite = readonly [RegExp, (...groups: string[]) => string];

/** Each brings a way of speaking closer to one figure. */
const NUMBER: readonly Rewrite[] = [
  [/\b(?:oh|o)(?= \d)|(?<=\d |point )(?:oh|o)\b/g, () => '0'],
  [
    /\b(?:(\d+) )?(?:point|dot|punto|coma|virgule|komma)((?: \d+)+)/g,
    (_, a = '0', b) => `${a}.${b?.replaceAll(' ', '')}`,
  ],
  // The half of "dos millones y medio" is half of the million.
  [/\b(\d+?)(0{9}|0{6}) (?:and a half|y medio|et demi)\b/g, (_, a, zeros) => `${a}.5 1${zeros}`],
  [/\banderthalb\b/g, () => '1.5'],
  [/\b(\d+) (?:and a half|y medi[oa]|et demie?)\b/g, (_, a) => `${a}.5`],
  [/\bhalf a dozen\b/g, () => '6'],
  [/\b(?:a|(\d+)) dozen\b/g, (_, a = '1') => String(Number(a) * 12)],
  [/\b(?:half a|medio) (1000+)\b/g, (_, scale) => String(Number(scale) / 2)],
  [new RegExp(`\\b(${N}) ?(?:k|grand)\\b`, 'g'), (_, a) => `${a} 1000`],
  [
    new RegExp(`\\b(${N}) (100|1000|10{5,7}|10{9}|10{12})\\b`, 'g'),
    (_, a, b) => String(Number(`${a}e${Math.log10(Number(b))}`)),
  ],
  [/(?<![\d.] ?)\b\d(?: \d)+\b(?! ?\.?\d)/g, (digits) => digits?.replaceAll(' ', '') ?? ''],
];

const cents = (whole = '0', part = '') => `${whole}.${part.padStart(2, '0')}`;

const MONEY: readonly Rewrite[] = [
  [new RegExp(`\\ba (?=${UNIT})`, 'g'), () => '1 '],
  [new RegExp(`(?<![\\d.])(\\d+) ${UNIT} and a half`, 'g'), (_, a) => `${a}.5`],
  [
    new RegExp(
      `(?<![\\d.])(\\d+) (?:${UNIT} (?:(?:and|y|con|et|und) )?|con )(\\d\\d?)\\b(?: ${CENT}(?![a-z]))?`,
      'g',
    ),
    (_, a, b) => cents(a, b),
  ],
  [
    new RegExp(`(?<![\\d.])(?:(\\d+) (?:and |y |et |und )?)?(\\d\\d?) ?${CENT}(?![a-z])`, 'g'),
    (_, a, b) => cents(a, b),
  ],
  [/(?<![\d.])(\d+) (\d\d)\b/g, (_, a, b) => cents(a, b)],
];

/** "One fifty" is 150, "nineteen eighty five" is 1985, and "twenty oh three" is 2003. */
const PAIRS: readonly Rewrite[] = [
  [/(?<![\d.])(\d\d) 0 (\d)\b(?! ?\.?\d)/g, (_, a, b) => `${a}0${b}`],
  [/(?<![\d.])(\d\d?) (\d\d)\b/g, (_, a, b) => `${a}${b}`],
];

const PERCENT = /%|\b(?:per ?cent|por 100|pour 100|prozent)\b/;
/** A time of day is no amount. */
const CLOCK = /\d (?:[ap] m|pm|am$|oclock|o clock|uhr)\b|\d am (?!ende|tag)/;

/** A number, or an amount of money, which has at most two decimals. */
export function amountReadings(money: boolean, language: string, code: Code): Readings {
  const decimalComma = (0.5).toLocaleString(language).includes(',');
  const valid = (figure: string): number[] => {
    // Beyond fifteen digits a number is no longer held exactly.
    const exact = figure.replace(/\D/g, '').length <= 15;
    return exact && (!money || !/\.\d\d\d*[1-9]/.test(figure)) ? [Number(figure) || 0] : [];
  };

  function speech(heard: Heard, answer: Answer): number[] {
    if (isFigureOfSpeech(heard, code)) return [];
    const { words, clauses } = inFigures(decimalComma ? closeGroups(heard) : heard, code);
    const [first = ''] = words;
    const soundalike = words.length === 1 && first !== 'oh' && NUMERALS[code].soundalikes.get(first);
    if (soundalike) return valid(soundalike);
    const sighs = first === 'oh' && clauses[1] !== clauses[0];
    let text = words
      .slice(sighs ? 1 : 0)
      .map((word) => pointed(word, decimalComma))
      .join(' ');
    if (qualifiersOf(code).number.test(text) || (qualifiersOf(code).oneself.test(text) && !money)) return [];
    if (money && (isForeign(text, answer) || PERCENT.test(text))) return [];
    if (CLOCK.test(text)) return [];
    if (money) text = text.replace(/^(\D*\d+) (?:oh|o) (\d)(?=\D*$)/, '$1.0$2');
    for (const [pattern, rewrite] of [...NUMBER, ...(money ? MONEY : PAIRS)])
      text = text.replace(pattern, rewrite);

    const [figure, ...others] = text.split(' ').filter((word) => /\d/.test(word));
    if (!figure || others.length > 0 || !/^\d+(?:\.\d+)?$/.test(figure)) return [];
    if (
      /\b(?:half|quarters?|thirds?|hundreds|thousands|medio|demi|halfte|mitad|moitie|[a-z]+einhalb)\b/.test(
        text,
      )
    )
      return [];
    const negative = /(?:^| )(?:-|minus|negative|menos|moins) (?:[$€£₹¥] )?\d/.test(text);
    return valid(negative ? `-${figure}` : figure);
  }

  return {
    speech,
    keys: (keys) => (/^(?:\d+\*?\d*|\*\d+)$/.test(keys) ? valid(keys.replace('*', '.')) : []),
  };
}

/** Rewrites `1,234.5` or `1.234,5` with a point and no grouping. */
function pointed(word: string, decimalComma: boolean): string {
  if (!/^\d+[.,][\d.,]+$/.test(word)) return word;
  // A recogniser writes the marks of its language, so three digits after the decimal one are thousandths.
  return (
    parseDecimal(decimalComma ? word.replace(/^(\d+),(\d{3})$/, '$1,$20') : word, decimalComma ? '.' : ',') ??
    word
  );
}

/** Where a space sets off thousands, `1 250` is one figure. */
function closeGroups({ words }: Heard): Heard {
  const closed = words
    .join(' ')
    .replace(/(?<=(?:^| )\d{1,3}) (?=\d{3}\b)/g, '')
    .split(' ');
  return { words: closed, clauses: closed.map(() => 0) };
}
