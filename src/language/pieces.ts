// A script as it was typed: the tree's elements with their own spelling, and the white space between them.

import type { Parsed } from './parse.js';
import { Scanner, SPACE } from './scanner.js';
import type { Element, Node, Syntax, SyntaxOf, Word } from './tree.js';

/** The white space before a piece: none, a space, a line break or a blank line. */
export type Gap = '' | ' ' | '\n' | '\n\n';

export interface TextPiece {
  readonly gap: Gap;
  /** Words of one line, still escaped. */
  readonly text: string;
}

export interface ElementPiece {
  readonly gap: Gap;
  /** The tag, or several with commas between. */
  readonly name: string;
  readonly syntax: Syntax;
  readonly words: readonly (readonly Piece[])[];
  /** The lines of a head. One that is a group is among the words. */
  readonly head: readonly string[];
  /** All between the tag and the closing brackets, when that is raw text. */
  readonly raw?: string;
  readonly content: readonly Piece[];
  /** The white space before the closing brackets. */
  readonly lastGap: Gap;
}

export type Piece = TextPiece | ElementPiece;

/** A no-break space between two words is the author's choice, so it stays in its text. */
const TEXT = /(\s*)(\S+(?:[^\S\n]+\S+)*)/g;
const spaced = (text: string): string => text.replace(/\s{2,}|\t/g, ' ');
const elementsIn = (nodes: readonly Node[]): Element[] => nodes.filter((node) => node.type === 'element');

function gapOf(space: string): Gap {
  if (!space.includes('\n')) return space ? ' ' : '';
  return space.indexOf('\n') === space.lastIndexOf('\n') ? '\n' : '\n\n';
}

/** The pieces of a text that parsed without a fault. */
export function piecesOf(text: string, { tree, ends }: Parsed, syntaxOf: SyntaxOf): Piece[] {
  const scanner = new Scanner(text, '');

  function between(start: number, end: number, nodes: readonly Node[]): { content: Piece[]; lastGap: Gap } {
    const content: Piece[] = [];
    let from = start;
    const textUpTo = (to: number): Gap => {
      const stretch = text.slice(from, to);
      const words = stretch.trimEnd();
      for (const [, space = '', line = ''] of words.matchAll(TEXT))
        content.push({ gap: gapOf(space), text: spaced(line) });
      return gapOf(stretch.slice(words.length));
    };
    for (const element of elementsIn(nodes)) {
      const open = scanner.offsetOf(element.at);
      const gap = textUpTo(open);
      content.push(pieceOf(element, gap));
      from = ends.get(open) ?? end;
    }
    return { content, lastGap: textUpTo(end) };
  }

  function extentOf({ at }: Word | Element): [start: number, end: number] {
    const start = scanner.offsetOf(at);
    return [start, start + (at.length ?? 0)];
  }

  function pieceOf(outermost: Element, gap: Gap): ElementPiece {
    const element = innermost(outermost);
    const syntax = syntaxOf(element.tag) ?? {};
    const [open, afterTag] = extentOf(element);
    const close = (ends.get(open) ?? text.length) - 2;
    const name = text.slice(open + 2, afterTag).toLowerCase();
    const words = element.words.map((word) => wordOf(word));
    const last = element.words.at(-1);
    let from = last ? extentOf(last)[1] : afterTag;
    if (syntax.raw)
      return { gap, name, syntax, words, head: [], raw: text.slice(from, close), content: [], lastGap: '' };

    let head: string[] = [];
    if (element.head) {
      const start = from + scanner.peek(SPACE, from).length;
      from = ends.get(start) ?? extentOf(element.head)[1];
      if (ends.has(start)) words.push([{ gap: '', text: text.slice(start, from) }]);
      else
        head = text
          .slice(start, from)
          .split(/\s*\n\s*/)
          .map(spaced);
    }
    return { gap, name, syntax, words, head, ...between(from, close, element.children) };
  }

  function wordOf(word: Word): Piece[] {
    const [start, end] = extentOf(word);
    const typed = text.slice(start, end);
    // Only an element inside a word can hold a line break, and there it may have a meaning.
    return typed.includes('\n') ? [{ gap: '', text: typed }] : between(start, end, word.nodes).content;
  }

  return between(0, text.length, tree.children).content;
}

/** `[[b,i …]]` is one element inside another, both at the same place. */
export function innermost(element: Element): Element {
  const [child] = element.children;
  return child?.type === 'element' && child.at === element.at ? innermost(child) : element;
}
