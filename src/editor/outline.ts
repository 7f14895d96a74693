import type { Range } from 'vscode-languageserver';
import { innermost } from '../language/pieces.js';
import type { Element } from '../language/tree.js';
import type { Source } from './source.js';
import type { Workspace } from './workspace.js';

/** An element, with where it starts and ends. */
export interface Extent {
  readonly element: Element;
  readonly start: number;
  readonly end: number;
}

/** The elements directly inside one, or inside the file. Those in its words are among them. */
function extentsIn(workspace: Workspace, source: Source, parent?: Element): Extent[] {
  const { tree, ends } = workspace.parsed(source);
  const { words, children } = parent ?? tree;
  return [...words.flatMap(({ nodes }) => nodes), ...children]
    .filter((node) => node.type === 'element')
    .map((element) => {
      const start = source.offsetOf(element.at);
      return { element: innermost(element), start, end: ends.get(start) ?? start };
    });
}

/** The elements around an offset, from the outermost. */
export function elementsAround(
  workspace: Workspace,
  source: Source,
  offset: number,
  parent?: Element,
): Extent[] {
  const found = extentsIn(workspace, source, parent).find(
    ({ start, end }) => start <= offset && offset < end,
  );
  return found ? [found, ...elementsAround(workspace, source, offset, found.element)] : [];
}

export interface Heading {
  readonly kind: 'section' | 'location' | 'prompt';
  readonly name: string;
  readonly range: Range;
  /** Its name, or else its tag. */
  readonly selectionRange: Range;
  readonly children: Heading[];
}

/** A file's sections, locations and prompts. */
export async function outline(workspace: Workspace, file: string): Promise<Heading[]> {
  const source = workspace.source(file);
  const kinds = new Map<number, Heading['kind']>();
  for (const { kind, at } of (await workspace.contextOf(file)).flatMap(({ mentions }) => mentions))
    if (at.file === file && (kind === 'section' || kind === 'location' || kind === 'prompt'))
      kinds.set(source.offsetOf(at), kind);

  const headingsIn = (parent?: Element): Heading[] =>
    extentsIn(workspace, source, parent).flatMap(({ element, start, end }) => {
      const children = headingsIn(element);
      const [word] = element.words;
      const kind = kinds.get(start) ?? (word && kinds.get(source.offsetOf(word.at)));
      if (!kind) return children;
      const words = element.children.map((node) => (node.type === 'text' ? node.text : ' ')).join('');
      const question = /^.*?(?:[.?!](?= )|$)/.exec(words.replace(/\s+/g, ' ').trim())?.[0].slice(0, 80);
      const name = (kind === 'prompt' ? question : word?.text.trim()) || element.tag;
      const selectionRange = source.rangeOf(kind === 'prompt' || !word ? element.at : word.at);
      return { kind, name, range: source.range(start, end), selectionRange, children };
    });
  return headingsIn();
}

export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: 'comment';
}

/** Each element of several lines. Closing brackets that have their own line stay in view. */
export function folds(workspace: Workspace, file: string, parent?: Element): Fold[] {
  const source = workspace.source(file);
  return extentsIn(workspace, source, parent).flatMap(({ element, start, end }) => {
    const content = source.text.slice(start, end).replace(/\]\]$/, '').trimEnd();
    const [startLine, endLine] = [
      source.positionAt(start).line,
      source.positionAt(start + content.length).line,
    ];
    if (endLine === startLine) return [];
    const fold: Fold = element.tag === '#' ? { startLine, endLine, kind: 'comment' } : { startLine, endLine };
    return [fold, ...folds(workspace, file, element)];
  });
}
