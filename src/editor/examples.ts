import { layOut } from '../language/layout.js';
import type { Place } from '../language/tree.js';
import { type Extent, elementsAround } from './outline.js';
import type { Workspace } from './workspace.js';

/** The response or keyword whose head is at a place, if it is one that can hold examples. */
export function holderAt(workspace: Workspace, at: Place): Extent | undefined {
  const source = workspace.source(at.file);
  return elementsAround(workspace, source, source.offsetOf(at)).findLast(
    ({ element: { tag, head } }) =>
      head?.at.line === at.line &&
      head.at.column === at.column &&
      workspace.syntaxOf(tag)?.clauses?.includes('examples'),
  );
}

/** A file's text with one more example in `holder`. Its lines end with `\n`, before and after. */
export function withExample(workspace: Workspace, { element, start }: Extent, sentence: string): string {
  const source = workspace.source(element.at.file);
  const { text, typed } = source;
  const { ends } = workspace.parsed(source);
  const line = sentence
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[[\]\\]/g, '\\$&');
  const indentAt = (offset: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
  const replaced = (from: number, to: number, inserted: string): string =>
    typed.slice(0, source.typedOffset(from)) + inserted + typed.slice(source.typedOffset(to));

  let changed: string;
  const examples = element.children.findLast((node) => node.type === 'element' && node.tag === 'examples');
  if (examples) {
    const open = source.offsetOf(examples.at);
    const close = (ends.get(open) ?? 0) - 2;
    const indent = indentAt(open);
    changed = replaced(text.slice(0, close).trimEnd().length, close, `\n${indent}  ${line}\n${indent}`);
  } else {
    // They go first in the body, where the head has ended whatever form it has.
    const [first] = element.children;
    const body = first ? source.offsetOf(first.at) : (ends.get(start) ?? 0) - 2;
    const [outer, indent] = [indentAt(start), `${indentAt(start)}  `];
    const block = `\n${indent}[[examples\n${indent}  ${line}\n${indent}]]\n${first ? indent : outer}`;
    changed = replaced(text.slice(0, body).trimEnd().length, body, block);
  }
  // A script that was laid out stays so. In any other, nothing else moves.
  return (layOut(typed, workspace.syntaxOf) === typed && layOut(changed, workspace.syntaxOf)) || changed;
}
