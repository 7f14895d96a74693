import type { Diagnostic } from './diagnostic.js';
import { Scanner } from './scanner.js';
import type { Element, Node, Place, Syntax, Word } from './tree.js';
import { closesSomethingElse, intendedEnd } from './unclosed.js';

export const MAX_NESTING = 100;
const MAX_RECOVERIES = 5;

const TAG = /[#!@$*]|[\p{L}\p{N}_-]+(?:,[\p{L}\p{N}_-]+)*/uy;
const SPACE = /\s*/y;
const QUOTES: Readonly<Record<string, RegExp>> = { '"': /["\n]/, '“': /[”“\n]/ };

export type SyntaxOf = (tag: string) => Syntax | undefined;

export interface Parsed {
  /** The whole file, as a group. */
  readonly tree: Element;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reads a script. It never throws: what is wrong comes back as diagnostics, beside the best tree there is. */
export function parse(text: string, file: string, syntaxOf: SyntaxOf): Parsed {
  const leftOpen = new Set<number>();
  for (;;) {
    const parser = new Parser(new Scanner(text, file), syntaxOf, leftOpen);
    const tree = parser.file();
    if (parser.culprit === undefined || leftOpen.size >= MAX_RECOVERIES) {
      return { tree, diagnostics: parser.diagnostics };
    }
    leftOpen.add(parser.culprit);
  }
}

const unescaped = (text: string): string => text.replace(/\\([[\]\\])/g, '$1');
const collapsed = (text: string): string => unescaped(text.replace(/\s+/g, ' '));

/** Drops the white space at the edges of an element's content. */
function trimmed(nodes: Node[]): Node[] {
  const blank = (node: Node): boolean =>
    node.type === 'paragraph' || (node.type === 'text' && node.text === ' ');
  const kept = nodes.slice(
    nodes.findIndex((node) => !blank(node)),
    nodes.findLastIndex((node) => !blank(node)) + 1,
  );
  const first = kept[0];
  if (first?.type === 'text') kept[0] = { ...first, text: first.text.trimStart() };
  const last = kept.at(-1);
  if (last?.type === 'text') kept[kept.length - 1] = { ...last, text: last.text.trimEnd() };
  return kept;
}

function wordOf(nodes: readonly Node[], at: Place): Word {
  return { text: nodes.map((node) => (node.type === 'text' ? node.text : '')).join(''), nodes, at };
}

class Parser {
  readonly diagnostics: Diagnostic[] = [];
  /** The element most likely to lack its closing brackets. */
  culprit: number | undefined;
  private suspect: number | undefined;
  private rawBracketsBalance = true;
  private abandoned = false;
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly syntaxOf: SyntaxOf,
    /** Elements that an earlier pass found unclosed. They end where their indentation does. */
    private readonly leftOpen: ReadonlySet<number>,
  ) {}

  file(): Element {
    const { scanner } = this;
    const nodes: Node[] = [];
    for (this.content(nodes, scanner.text.length); !scanner.ended; this.content(nodes, scanner.text.length)) {
      const message = 'These brackets close nothing. Remove them, or write \\]\\] to say them.';
      this.report('unexpected-bracket', message, scanner.place(scanner.offset, 2));
      scanner.offset += 2;
    }
    return { type: 'element', tag: '', words: [], children: trimmed(nodes), at: scanner.place(0, 1) };
  }

  private content(nodes: Node[], limit: number): Node[] {
    const { scanner } = this;
    while (scanner.offset < limit && !scanner.atClosing) {
      if (scanner.atOpening) nodes.push(this.element());
      else this.text(nodes, limit);
    }
    return nodes;
  }

  private text(nodes: Node[], limit: number): void {
    let offset = this.scanner.offset;
    for (const [index, piece] of this.scanner
      .takeText(limit)
      .split(/(\n[^\S\n]*\n\s*)/)
      .entries()) {
      const at = this.scanner.place(offset + Math.max(0, piece.search(/\S/)), piece.trim().length);
      if (index % 2) nodes.push({ type: 'paragraph', at });
      else if (piece) nodes.push({ type: 'text', text: collapsed(piece), at });
      offset += piece.length;
    }
  }

  private element(): Element {
    const { scanner } = this;
    const open = scanner.offset;
    scanner.offset += 2;
    const name = scanner.take(TAG);
    const at = scanner.place(open, name.length + 2);
    const [tag = '', ...outer] = name.toLowerCase().split(',').reverse();
    if (this.depth + outer.length >= MAX_NESTING) return this.abandon(at);
    if (!name && !scanner.peek(SPACE) && !scanner.atClosing && !scanner.ended) {
      const message = 'A tag or a space must follow "[[". Write \\[\\[ to say the brackets.';
      this.report('missing-tag', message, at);
    }

    this.depth += 1 + outer.length;
    const syntax = this.syntaxOf(tag) ?? {};
    const limit = this.leftOpen.has(open) ? intendedEnd(scanner, open) : scanner.text.length;
    const words = this.words(syntax.words ?? [], limit);
    const head = syntax.raw ? this.raw(limit) : syntax.head ? this.head() : undefined;
    const children = trimmed(this.content([], limit));
    this.depth -= 1 + outer.length;
    this.close(open, at, name);

    return outer.reduce<Element>(
      (inner, wrapper) => ({ type: 'element', tag: wrapper, words: [], children: [inner], at }),
      { type: 'element', tag, words, head, children, at },
    );
  }

  private close(open: number, at: Place, name: string): void {
    const { scanner } = this;
    if (scanner.atClosing) {
      if (this.suspect === undefined && closesSomethingElse(scanner, open, scanner.offset))
        this.suspect = open;
      scanner.offset += 2;
      if (this.depth === 0) this.suspect = undefined;
    } else if (!this.abandoned) {
      if (!this.leftOpen.has(open)) this.culprit ??= this.suspect ?? open;
      this.report('unclosed-bracket', `This "[[${name}" is never closed. Add "]]" where it ends.`, at);
    }
  }

  private abandon(at: Place): Element {
    const message = `Elements nest more than ${MAX_NESTING} deep here. Move the inner part to a section.`;
    this.report('too-deep', message, at);
    this.abandoned = true;
    this.scanner.offset = this.scanner.text.length;
    return { type: 'element', tag: '', words: [], children: [], at };
  }

  private words(names: readonly string[], limit: number): Word[] {
    const { scanner } = this;
    const most = names.at(-1)?.endsWith('...') ? Infinity : names.length;
    const words: Word[] = [];
    while (words.length < most && scanner.offset + scanner.peek(SPACE).length < limit) {
      scanner.take(SPACE);
      const word = this.word();
      if (!word) break;
      words.push(word);
    }
    return words;
  }

  private word(): Word | undefined {
    const { scanner } = this;
    const start = scanner.offset;
    const quote = QUOTES[scanner.text.charAt(start)];
    if (quote) scanner.offset++;
    const nodes: Node[] = [];
    for (;;) {
      const from = scanner.offset;
      const text = scanner.takeText(undefined, quote ?? /\s/);
      if (text) nodes.push({ type: 'text', text: collapsed(text), at: scanner.place(from, text.length) });
      if (!scanner.atOpening) break;
      if (!this.syntaxOf(scanner.peek(TAG, scanner.offset + 2).toLowerCase())?.inWord) break;
      nodes.push(this.element());
    }
    if (quote && !scanner.take(/["”“]/y)) {
      this.report('unclosed-quote', 'This quotation mark is never closed. Add one.', scanner.place(start, 1));
    }
    return scanner.offset > start ? wordOf(nodes, scanner.place(start, scanner.offset - start)) : undefined;
  }

  private head(): Word | undefined {
    const { scanner } = this;
    scanner.take(SPACE);
    const start = scanner.offset;
    if (scanner.peek(/\[\[\s/y)) {
      const group = this.element();
      return wordOf(group.children, group.children[0]?.at ?? group.at);
    }
    let line = scanner.takeText(undefined, /\n/);
    while (line.trimEnd().endsWith(',') && scanner.take(/\n\s*/y)) line = scanner.takeText(undefined, /\n/);
    const text = scanner.text.slice(start, scanner.offset).trimEnd();
    const at = scanner.place(start, text.length);
    return text ? wordOf([{ type: 'text', text: collapsed(text), at }], at) : undefined;
  }

  /** Brackets that pair up inside raw text belong to it, so a comment can hold an element. */
  private raw(limit: number): Word {
    const { scanner } = this;
    scanner.take(SPACE);
    const start = scanner.offset;
    let firstClosing: number | undefined;
    let open = 0;
    for (scanner.takeText(limit); scanner.offset < limit; scanner.takeText(limit)) {
      if (scanner.atClosing) {
        firstClosing ??= scanner.offset;
        if (open-- === 0 || !this.rawBracketsBalance) break;
      } else open++;
      scanner.offset += 2;
    }
    if (scanner.ended && firstClosing !== undefined) {
      this.rawBracketsBalance = false;
      scanner.offset = firstClosing;
    }
    const text = unescaped(scanner.text.slice(start, scanner.offset).trimEnd());
    const at = scanner.place(start, text.length);
    return { text, nodes: [], at };
  }

  private report(id: string, message: string, at: Place): void {
    this.diagnostics.push({ id, severity: 'error', message, ...at });
  }
}
