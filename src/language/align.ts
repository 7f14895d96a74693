// Finds the author's words again in a text that a filter has rewritten, as a diff does.

import { Scanner } from './scanner.js';
import type { Place } from './tree.js';

interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the rewritten text, and the same one in the author's. */
interface Match {
  readonly now: Range;
  readonly was: Range;
}

const LINE = /\S(?:.*\S)?/g;
const WORD = /(?:\[\[)?[\p{L}\p{N}]+|\[\[|\]\]|\S/gu;
/** Each pass looks only between the matches of those before it. A fixed number keeps the work near linear. */
const PASSES = [LINE, LINE, WORD, WORD, WORD];

function piecesOf(text: string, { start, end }: Range, pattern: RegExp): Map<string, Range[]> {
  const pieces = new Map<string, Range[]>();
  for (const { 0: piece, index } of text.slice(start, end).matchAll(pattern)) {
    const key = piece.toLowerCase();
    const same = pieces.get(key) ?? [];
    same.push({ start: start + index, end: start + index + piece.length });
    pieces.set(key, same);
  }
  return pieces;
}

/** How many of the matches pass a test that holds for the first ones only. */
function count(matches: readonly Match[], passes: (match: Match) => boolean): number {
  let [low, high] = [0, matches.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(matches[middle] as Match)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The most matches that are in the same order in both texts. */
function inOrder(matches: Match[]): Match[] {
  const tails: Match[] = [];
  const before = new Map<Match, Match | undefined>();
  for (const match of matches.sort((a, b) => a.now.start - b.now.start)) {
    const length = count(tails, ({ was }) => was.start < match.was.start);
    before.set(match, tails[length - 1]);
    tails[length] = match;
  }
  const kept: Match[] = [];
  for (let match = tails.at(-1); match; match = before.get(match)) kept.push(match);
  return kept.reverse();
}

function matchesOf(rewritten: string, original: string): Match[] {
  const found: Match[] = [];
  const search = ({ now, was }: Match, pass: number): void => {
    const pattern = PASSES[pass];
    if (!pattern || now.start === now.end || was.start === was.end) return;
    const old = piecesOf(original, was, pattern);
    const pairs = [...piecesOf(rewritten, now, pattern)].flatMap(([key, ranges]) => {
      const others = old.get(key) ?? [];
      // A piece that was also added or removed somewhere is a doubtful guide, so it waits for the last pass.
      if (others.length !== ranges.length && pass < PASSES.length - 1) return [];
      return others.slice(0, ranges.length).map((was, index) => ({ now: ranges[index] as Range, was }));
    });
    let [from, source] = [now.start, was.start];
    for (const pair of inOrder(pairs)) {
      search(
        { now: { start: from, end: pair.now.start }, was: { start: source, end: pair.was.start } },
        pass + 1,
      );
      found.push(pair);
      [from, source] = [pair.now.end, pair.was.end];
    }
    search({ now: { start: from, end: now.end }, was: { start: source, end: was.end } }, pass + 1);
  };
  search({ now: { start: 0, end: rewritten.length }, was: { start: 0, end: original.length } }, 0);
  return found;
}

/** Gives the author's place for one in the rewritten text. New words stand where the ones that they replace did. */
export function align(rewritten: string, original: string, file: string): (at: Place) => Place {
  const matches = matchesOf(rewritten, original);
  const [filtered, author] = [new Scanner(rewritten, file), new Scanner(original, file)];
  return (at) => {
    const offset = filtered.offsetOf(at);
    const index = count(matches, ({ now }) => now.start <= offset);
    const [last, next] = [matches[index - 1], matches[index]];
    if (last && offset < last.now.end)
      return author.place(
        Math.min(last.was.start + offset - last.now.start, last.was.end - 1),
        at.length ?? 1,
      );
    const start = last?.was.end ?? 0;
    const word = start + author.peek(/\s*/y, start).length;
    const replaced = word < (next?.was.start ?? original.length);
    // Words that replace none belong with the match on their own line, if there is one.
    const leads = next && (!last || filtered.lineStart(next.now.start) <= offset);
    const end = Math.max(0, start - 1);
    if (last && filtered.lineStart(offset) < last.now.end && author.lineStart(word) > end)
      return author.place(end, 1);
    return replaced || leads ? author.place(word, author.peek(/\S*/y, word).length) : author.place(end, 1);
  };
}
