// Finds the keys that a message tells the caller to press. The patterns are for normalized words.

import { hear } from '../conversation/understanding/normalize.js';
import { cardinalAt } from '../conversation/understanding/numerals.js';
import { type Code, vocabularyOf } from '../conversation/understanding/vocabulary.js';

interface Wording {
  readonly press: RegExp;
  /** Verbs that are also used of telephone numbers, so that only a single key counts. */
  readonly dial: RegExp;
  /** What may stand between the verb and the key. */
  readonly filler: RegExp;
  /** What shows that a number before it counts things: "one of", "six digits". */
  readonly counted: RegExp;
  readonly or: string;
}

const WORDING: Readonly<Record<Code, Wording>> = {
  en: {
    press: /^press(ing)?$/,
    dial: /^(dial|push|hit)$/,
    filler: /^(the|number|key|option|either)$/,
    counted: /^(of|more|digits?|keys|times)$/,
    or: 'or',
  },
  es: {
    press: /^(presion(e|a|ar)|puls(e|a|ar)|oprim(a|e|ir))$/,
    dial: /^(marque|marca|marcar|teclee)$/,
    filler: /^(el|la|numero|tecla|opcion|de|signo)$/,
    counted: /^(de|digitos?|cifras?|numeros?|teclas?|veces)$/,
    or: 'o',
  },
  fr: {
    press: /^(appuye[zr]|presse[zr])$/,
    dial: /^(tape[zr]|compose[zr]|faites)$/,
    filler: /^(sur|le|la|l|touche|numero)$/,
    counted: /^(des?|chiffres?|touches?|fois)$/,
    or: 'ou',
  },
  de: {
    press: /^druck(en?|t)$/,
    dial: /^wahlen?$/,
    filler: /^(sie|bitte|jetzt|nun|die|den|das|taste|nummer|ziffer|auf)$/,
    counted: /^(der|von|ziffern?|tasten|mal)$/,
    or: 'oder',
  },
};

/** These mean "a" far more often than they name a key. */
const ARTICLE = /^(un|una|une|ein|eine[mnrs]?)$/;

export function namedKeys(text: string, language: string): string[] {
  const { code, key: cues } = vocabularyOf(language);
  const { press, dial, filler, counted, or } = WORDING[code];
  const { words, clauses } = hear(text);
  const word = (index: number): string => words[index] ?? '';
  const joined = (index: number): boolean => clauses[index] === clauses[index - 1];

  const pieceAt = (index: number): { key: string; end: number } | undefined => {
    if (/^[\d*#]+$/.test(word(index))) return { key: word(index), end: index + 1 };
    const cue = cues.at(words, index);
    if (cue?.value === 'star' || cue?.value === 'pound')
      return { key: cue.value === 'star' ? '*' : '#', end: cue.end };
    if (ARTICLE.test(word(index)) && joined(index + 1) && !/^(pour|ou|si)$/.test(word(index + 1)))
      return undefined;
    const number = cardinalAt(words, index, code);
    return number && { key: String(number.value), end: number.end };
  };
  const keyAt = (start: number): { key: string; end: number } | undefined => {
    let end = start;
    while (filler.test(word(end))) end++;
    let key = '';
    for (let piece = pieceAt(end); piece; piece = joined(end) ? pieceAt(end) : undefined) {
      key += piece.key;
      end = piece.end;
    }
    return key && !(joined(end) && counted.test(word(end))) ? { key, end } : undefined;
  };
  /** "1", or "1, 2 or 3". Without the "or", what follows a comma is another matter. */
  const listAt = (start: number): string[] => {
    const keys: string[] = [];
    for (let next = keyAt(start); next; next = keyAt(next.end)) {
      keys.push(next.key);
      const last = word(next.end) === or ? keyAt(next.end + 1) : undefined;
      if (last) return [...keys, last.key];
    }
    return keys.slice(0, 1);
  };

  return words.flatMap((verb, index) => {
    if (!press.test(verb) && !dial.test(verb)) return [];
    let keys = joined(index + 1) ? listAt(index + 1) : [];
    // German also puts the verb last: "bitte die 3 drücken".
    if (code === 'de' && !keys.length && filler.test(word(index - 2))) keys = listAt(index - 1);
    return press.test(verb) ? keys : keys.filter((key) => key.length === 1);
  });
}
