// Lays a script out. White space moves only where the parser gives it no meaning, and the author's own line
// breaks in prose stay. Tags are known only by their declarations.

import { parse } from './parse.js';
import { type ElementPiece, type Gap, type Piece, piecesOf } from './pieces.js';
import type { SyntaxOf } from './tree.js';

const INDENT = '  ';
const WIDTH = 110;

const isElement = (piece: Piece | undefined): piece is ElementPiece => piece !== undefined && 'name' in piece;
const isBreak = (gap: Gap): boolean => gap.startsWith('\n');

/** A clause or a handler, which reads as one case of the element around it. */
const isCase = (piece: Piece | undefined): boolean =>
  isElement(piece) && Boolean(piece.syntax.clause || (piece.syntax.silent && !piece.syntax.raw));

/** The text laid out, with `\n` ending each line; or undefined when it does not parse. */
export function layOut(text: string, syntaxOf: SyntaxOf): string | undefined {
  const parsed = parse(text, '', syntaxOf);
  if (parsed.diagnostics.length) return undefined;
  const pieces = piecesOf(text, parsed, syntaxOf);
  return pieces.length ? `${lines(pieces, '', [], true)}\n` : '';
}

const blocks = new WeakMap<ElementPiece, boolean>();

/** Whether an element takes several lines, whatever its width. `first` says that it opens the file. */
function isBlock(piece: Piece | undefined, first = false): boolean {
  if (!isElement(piece)) return false;
  const { gap, head, raw, content, lastGap } = piece;
  const decide = (): boolean => {
    if (raw !== undefined) return (piece.syntax.clause ? raw.trimEnd() : raw.trim()).includes('\n');
    if (head.length > 1) return true;
    const cases = content.filter(isCase).length;
    const broken = isBreak(lastGap) || content.some((inner) => isBreak(inner.gap));
    return (
      cases > 1 ||
      (broken && content.length > 0 && (first || isBreak(gap) || cases > 0 || isCase(piece))) ||
      (head.length > 0 && content.length > 0 && !isElement(content[0])) ||
      content.some((inner, index) => (index > 0 && inner.gap === '\n\n') || isBlock(inner))
    );
  };
  if (!blocks.has(piece)) blocks.set(piece, decide());
  return blocks.get(piece) === true;
}

/** The content of a file or a block. The caller has indented its first line, which is fresh if `opens`. */
function lines(pieces: readonly Piece[], indent: string, clauses: readonly string[], opens: boolean): string {
  const isClause = (piece: Piece | undefined): boolean => isElement(piece) && clauses.includes(piece.name);
  const ownsLine = (piece: Piece | undefined): boolean =>
    isCase(piece) || isBlock(piece, indent === '' && piece === pieces[0]);
  const gaps = pieces.map((piece, index): Gap => {
    const pair = [pieces[index - 1], piece];
    if (index === 0) return opens ? '\n' : ' ';
    // Words never run together across a clause, so only there may a break be added where no space was.
    if (piece.gap === '') return pair.some(isClause) ? '\n' : '';
    return piece.gap === ' ' && pair.some(ownsLine) ? '\n' : piece.gap;
  });
  return pieces
    .map((piece, index) => {
      const [gap = '', next = '\n'] = [gaps[index], gaps[index + 1]];
      const lead = index === 0 ? '' : isBreak(gap) ? gap + indent : gap;
      if (!isElement(piece)) return lead + piece.text;
      if (isBlock(piece, indent === '' && index === 0)) return lead + block(piece, indent);
      const line = inline(piece);
      const tooWide = isBreak(gap) && isBreak(next) && indent.length + line.length > WIDTH;
      const divisible = piece.content.some((inner) => isElement(inner) && !inner.syntax.inWord);
      return lead + (tooWide && divisible ? block(piece, indent) : line);
    })
    .join('');
}

function opening({ name, words, head }: ElementPiece, indent: string): string {
  const parts = [
    name,
    ...words.map(joined),
    ...(head.length ? [head.join(`\n${indent}${INDENT}${INDENT}`)] : []),
  ];
  return `[[${parts.join(' ')}`;
}

const joined = (pieces: readonly Piece[]): string =>
  pieces
    .map((piece, index) => (index && piece.gap ? ' ' : '') + (isElement(piece) ? inline(piece) : piece.text))
    .join('');

/** A last bracket or backslash would run into the closing brackets. */
const closed = (text: string): string => `${text}${/[\]\\]$/.test(text) ? ' ' : ''}]]`;

function inline(piece: ElementPiece): string {
  const content = piece.raw === undefined ? joined(piece.content) : rawText(piece).trim();
  if (!piece.name) return content ? `[[ ${content} ]]` : '[[ ]]';
  return closed(content ? `${opening(piece, '')} ${content}` : opening(piece, ''));
}

function block(piece: ElementPiece, indent: string): string {
  if (piece.raw !== undefined) return rawBlock(piece, indent);
  const { name, syntax, words, head, content } = piece;
  const [first] = content;
  if (!first) return closed(opening(piece, indent));
  // A message may start beside its tag, as a prompt's does.
  const beside = name && !words.length && !head.length && !isElement(first) && !isBreak(first.gap);
  const inner = indent + INDENT;
  const body = lines(content, inner, syntax.clauses ?? [], !beside);
  return `${opening(piece, indent)}${beside ? ' ' : `\n${inner}`}${body}\n${indent}]]`;
}

const rawText = ({ name, raw = '' }: ElementPiece): string =>
  name === '@' ? raw.replace(/^(\s*[\p{L}\p{N}_-]+)[ \t]*:[ \t]*(?=\S)/u, '$1: ') : raw;

/** Raw text that is output, such as HTML, stays as it is. Other lines are indented together, keeping their shape. */
function rawBlock(piece: ElementPiece, indent: string): string {
  const start = opening(piece, indent);
  if (!piece.syntax.silent && !piece.syntax.clause) return `${start}${piece.raw}]]`;
  const [beside = '', ...rest] = rawText(piece)
    .replace(/^[^\S\n]*\n\s*\n/, '\n')
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd().replace(/^\s+/, (space) => space.replaceAll('\t', INDENT)));
  const least = rest.reduce((most, line) => (line ? Math.min(most, line.search(/\S/)) : most), Infinity);
  const below = rest.map((line) => line && indent + INDENT + line.slice(least)).join('\n');
  return beside ? closed(`${start} ${beside.trim()}\n${below}`) : `${start}\n${below}\n${indent}]]`;
}
