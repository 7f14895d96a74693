import { plainDigits } from '../../../language/written/numbers.js';
import { fold, type Heard } from '../normalize.js';
import { cardinalAt, NUMERALS } from '../numerals.js';
import type { Code } from '../vocabulary.js';
import { qualifiersOf } from './qualifiers.js';

const TOKEN =
  /\d[\p{L}\d]*(?:[.,:/-]\d[\p{L}\d]*)*|\p{L}[\p{L}\d]*|[$€£₹¥¢+%<>±]|(?<![\p{L}\d])-(?=[$€£.]?\d)|(?<![\p{L}\d.])\.\d+|[,.;!?]/gu;

/** Leaves out what only looks like a value: "good morning", "thanks a million". */
export const withoutIdioms = (text: string, code: Code): string =>
  text.replace(qualifiersOf(code).idioms, '');

/** Splits an answer like `hear`, but keeps signs, and figures such as `42.50` and `3/4/27` whole. */
export function hearFigures(speech: string, code: Code): Heard {
  let text = withoutIdioms(plainDigits(fold(speech)), code).replaceAll('−', '-');
  // German writes a number as one word.
  if (code === 'de') text = text.replace(/hundert|tausend/g, ' $& ');
  const words: string[] = [];
  const clauses: number[] = [];
  let clause = 0;
  for (const token of text.match(TOKEN) ?? []) {
    if (',.;!?'.includes(token)) {
      clause++;
    } else {
      words.push(token.startsWith('.') ? `0${token}` : token);
      clauses.push(clause);
    }
  }
  return { words, clauses };
}

/** `sources[i]` is where word `i` began among the words as they were heard. */
export interface Figures extends Heard {
  readonly sources: readonly number[];
}

/** Writes number words as figures. A number ends at punctuation, unless that follows "thousand" or more. */
export function inFigures({ words, clauses }: Heard, code: Code): Figures {
  const { cardinals } = NUMERALS[code];
  const result = { words: [] as string[], clauses: [] as number[], sources: [] as number[] };
  const stretch = words.flatMap((word, i) => {
    const stops = clauses[i + 1] !== clauses[i] && (cardinals.get(word) ?? 0) < 1000;
    return stops ? [word, ''] : [word];
  });
  for (let i = 0, source = 0; i < stretch.length; ) {
    const found = cardinalAt(stretch, i, code);
    const end = found?.end ?? i + 1;
    if (stretch[i] !== '') {
      result.words.push(found ? String(found.value) : (stretch[i] ?? ''));
      result.clauses.push(clauses[source] ?? 0);
      result.sources.push(source);
      source += end - i;
    }
    i = end;
  }
  return result;
}

const NOT_A_NUMBER: Readonly<Record<Code, RegExp>> = {
  en: /\b(?:no|the|this|that|which|any|some) one$|\b(?:no|which|first|second|third|fourth|fifth|last|next|other|right|wrong) one\b|\b(?:one|1) (?:moment|sec|second|minute$|of)\b/,
  es: /\buna? (?!y |con |mil|dolar|peso|euro|centavo|\d)[a-z]/,
  fr: /\bune? (?!virgule|mill|euro|dollar|centime|\d)[a-z]/,
  de: /\bein(?:en?)? (?!hundert|tausend|million|euro|cent|\d)[a-z]/,
};

/** Whether the answer's "one" is an article or a figure of speech: "one moment", "un agente". */
export function isFigureOfSpeech({ words }: Heard, code: Code): boolean {
  const numbers = words.filter((word) => /\d/.test(word) || NUMERALS[code].cardinals.has(word));
  return numbers.length === 1 && NOT_A_NUMBER[code].test(words.join(' '));
}
