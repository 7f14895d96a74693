import type { Scanner } from './scanner.js';
import type { Syntax } from './tree.js';

const INDENT = /[ \t]*/y;

// One missing `]]` makes every enclosing element take its parent's brackets, so the parser sees only
// the outermost as unclosed. Indentation tells which element the author really left open.

/** Whether the closing brackets at `close` are laid out like those of an element further out. */
export function closesSomethingElse(
  scanner: Scanner,
  open: number,
  close: number,
): 'surely' | 'perhaps' | 'no' {
  const line = scanner.lineStart(close);
  if (line <= open) return 'no';
  const indent = scanner.peek(INDENT, line).length;
  if (line + indent !== close) return 'no';
  const openLine = scanner.lineStart(open);
  const openIndent = scanner.peek(INDENT, openLine).length;
  if (indent < openIndent) return 'surely';
  return open > openLine + openIndent ? 'perhaps' : 'no';
}

/** False for a child that is a sign of its parent's missing brackets, such as a response in a response. */
export function mayHold(parent: Syntax, tag: string, child: Syntax): boolean {
  if (parent.clauses?.includes(tag)) return true;
  if (child.clause) return false;
  return parent.body !== false || Boolean(child.silent || child.inWord);
}

/** Where an unclosed element was meant to end: before the next line that is not indented under it. */
export function intendedEnd(scanner: Scanner, open: number): number {
  const { text } = scanner;
  const depth = scanner.peek(INDENT, scanner.lineStart(open)).length;
  for (let end = text.indexOf('\n', open); end >= 0; end = text.indexOf('\n', end + 1)) {
    const indent = scanner.peek(INDENT, end + 1).length;
    const first = end + 1 + indent;
    if (text[first] === '\n') continue;
    if (indent < depth || (indent === depth && !text.startsWith(']]', first))) return end;
  }
  return text.length;
}
