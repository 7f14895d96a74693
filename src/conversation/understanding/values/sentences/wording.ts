// What the words around a piece say of it.

import { NUMERALS } from '../../numerals.js';
import { has } from './patterns.js';
import type { Piece, Sentence } from './sentence.js';

const LONGEST_TAIL = 4;
const BETWEEN = /\b(?:between|entre|zwischen)(?: \w+)?$/;
const NO = /^(?:no|non|nein|nope)(?: |$)/;

/** A piece with the words that bear on it. */
export interface Mention {
  readonly piece: Piece;
  /** What its type is given to read. */
  readonly text: string;
  /** The words between the piece before and this one. */
  readonly gap: string;
  /** It is named as what is not wanted: "not Friday", "move it from Friday". */
  readonly refused: boolean;
  /** It takes the place of what was said before: "no wait, Friday". */
  readonly replaces: boolean;
  /** It is one end of a range, or one of two alternatives. */
  readonly paired: boolean;
}

export function mentionsOf(sentence: Sentence): Mention[] {
  const { pieces, words, clauses, patterns, vocabulary } = sentence;
  const changing = has(sentence.text(), patterns.changing);
  const gapBefore = (index: number): string =>
    sentence.text(pieces[index - 1]?.end ?? 0, pieces[index]?.start);
  const scopesIn = (text: string) => vocabulary.scope.scan(text.split(' ')).map(({ value }) => value);

  function isPair(index: number): boolean {
    const [first, second] = [pieces[index - 1]?.shape, pieces[index]?.shape];
    if (!first || !second || (first !== second && first !== 'bare' && second !== 'bare')) return false;
    const gap = gapBefore(index);
    const between = BETWEEN.test(gapBefore(index - 1));
    return between || scopesIn(gap).includes('or') || gap === '-' || (patterns.to.test(gap) && !changing);
  }

  /** Some words without the numbers that are about something else. The one at `beside` may bear on the piece. */
  const plain = (start: number, end: number, beside: number): string =>
    words
      .slice(start, end)
      .filter(
        (word, index) =>
          start + index === beside || !(/\d/.test(word) || NUMERALS[vocabulary.code].ordinals.has(word)),
      )
      .join(' ');

  function leadOf({ start }: Piece, from: number): string {
    let first = start;
    while (first > from && clauses[first - 1] === clauses[start]) first--;
    const marks = vocabulary.correction.scan(words.slice(first, start));
    const lead = plain(first + (marks.at(-1)?.end ?? 0), start, start - 1);
    return `${lead} `.replace(patterns.restart, '').replace(NO, '').trim();
  }

  function tailOf({ end }: Piece, next: Piece | undefined): string {
    const until = next?.start ?? words.length;
    const goesOn = scopesIn(words[end] ?? '').includes('or');
    let last = end;
    while (last < until && (goesOn || clauses[last] === clauses[end - 1])) last++;
    const tail = plain(end, last, end);
    const own = next && last === until ? tail.replace(patterns.leading, '') : tail;
    return own.split(' ').slice(0, LONGEST_TAIL).join(' ');
  }

  return pieces.map((piece, index) => {
    const from = pieces[index - 1]?.end ?? 0;
    const gap = gapBefore(index);
    const lead = leadOf(piece, from);
    const time = piece.shape === 'time' || piece.shape === 'bare';
    const partOfDay = time ? (sentence.text().match(patterns.partOfDay) ?? []) : [];
    const said = piece.text ?? sentence.said(piece.start, piece.end);
    const negated = scopesIn(lead).some(
      (scope) => scope === 'not' || scope === 'without' || scope === 'trouble',
    );
    const corrected =
      vocabulary.correction.scan(gap.split(' ')).length > 0 || NO.test(gap) || patterns.restart.test(gap);
    const moved =
      changing &&
      sentence
        .text(0, piece.start)
        .split(' ')
        .some((word) => patterns.to.test(word));
    const worded =
      piece.shape === 'name' ? [said] : [lead, said, tailOf(piece, pieces[index + 1]), ...partOfDay];
    return {
      piece,
      text: said && worded.join(' ').trim(),
      gap,
      refused: negated || (changing && patterns.from.test(lead)),
      replaces: index > 0 && (corrected || moved),
      paired: isPair(index) || isPair(index + 1),
    };
  });
}

/** Whether the caller ends by taking back what they said: "Friday at eight, no wait". */
export function isRetracted({ pieces, words, vocabulary }: Sentence): boolean {
  const rest = words.slice(pieces.at(-1)?.end);
  return vocabulary.correction.scan(rest).some(({ value }) => value === 'retract');
}
