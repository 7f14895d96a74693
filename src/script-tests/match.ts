import { fold } from '../conversation/understanding/normalize.js';

const WILDCARD = /\*+|\.{3,}|…/;
// A figure keeps its decimal point: 42.50 is neither 42 nor 4250. Scripts without spaces have a word a character.
const WORD =
  /\d+(?:,\d{3})*(?:\.\d+)*|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\d])[\p{L}\p{M}\p{N}])+/gu;

const wordsOf = (text: string): string[] =>
  (fold(text).match(WORD) ?? []).map((word) => word.replaceAll(',', ''));

export const hasWords = (text: string): boolean => wordsOf(text).length > 0;

/**
 * Looks for whole words in a text, whatever their case, accents, punctuation and spacing. `*` and `...` stand
 * for anything. Gives where they end, to go on from; or undefined.
 */
export function find(expected: string, text: string, from = 0): number | undefined {
  const words = wordsOf(text);
  const letters = words.join('');
  let length = 0;
  const edges = new Set([0]);
  for (const word of words) {
    length += word.length;
    edges.add(length);
  }

  const pieces = expected.split(WILDCARD);
  let end = from;
  for (const [index, piece] of pieces.entries()) {
    const sought = wordsOf(piece).join('');
    if (!sought) continue;
    // A wildcard that touches a word may stand for the rest of it.
    const openStart = index > 0 && /^\S/.test(piece);
    const openEnd = index < pieces.length - 1 && /\S$/.test(piece);
    let at = letters.indexOf(sought, end);
    while (at >= 0 && !((openStart || edges.has(at)) && (openEnd || edges.has(at + sought.length))))
      at = letters.indexOf(sought, at + 1);
    if (at < 0) return undefined;
    end = at + sought.length;
  }
  return end;
}
