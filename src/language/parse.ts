import type { Diagnostic } from './diagnostic.js';
import { collapsed, Scanner, SPACE, TAG } from './scanner.js';
import type { Element, Node, Place, Syntax, SyntaxOf, Word } from './tree.js';
import { closesSomethingElse, intendedEnd, mayHold } from './unclosed.js';
import { WordReader } from './words.js';

export const MAX_NESTING = 100;
export const TOO_DEEP = `Elements and includes nest more than ${MAX_NESTING} deep here. Move the inner part to a section.`;
const MAX_RECOVERIES = 5;
const MAX_DIAGNOSTICS = 1000;

const AFTER_TAG = /[^\s[\]]/y;

export interface Parsed {
  /** The whole file, as a group. */
  readonly tree: Element;
  readonly diagnostics: readonly Diagnostic[];
  /** From the offset at which an element opens to the one just after it. */
  readonly ends: ReadonlyMap<number, number>;
}

/** Reads a script. It never throws: what is wrong comes back as diagnostics, beside the best tree there is. */
export function parse(text: string, file: string, syntaxOf: SyntaxOf): Parsed {
  const leftOpen = new Map<number, number>();
  const read = (loneBrackets: boolean): Parser & Parsed => {
    const parser = new Parser(new Scanner(text, file), syntaxOf, leftOpen, loneBrackets);
    return Object.assign(parser, { tree: parser.file() });
  };
  let pass = read(false);
  if (pass.diagnostics.length && pass.reader.sawLoneBrackets) {
    const lenient = read(true);
    if (lenient.diagnostics.length < pass.diagnostics.length) pass = lenient;
  }
  while (pass.culprit && leftOpen.size < MAX_RECOVERIES) {
    leftOpen.set(pass.culprit.open, pass.culprit.end);
    pass = read(pass.reader.loneBrackets);
  }
  return { tree: pass.tree, diagnostics: pass.diagnostics, ends: pass.ends };
}

/** An element that may lack its closing brackets, and the furthest that it can reach. */
interface Suspect {
  readonly open: number;
  readonly end: number;
}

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

class Parser {
  readonly diagnostics: Diagnostic[] = [];
  readonly ends = new Map<number, number>();
  readonly reader: WordReader;
  /** The element most likely to lack its closing brackets. */
  culprit: Suspect | undefined;
  private suspect: Suspect | undefined;
  /** As `suspect`, on weaker evidence. */
  private hunch: Suspect | undefined;
  private parent: { readonly open: number; readonly syntax: Syntax } | undefined;
  private abandoned = false;
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly syntaxOf: SyntaxOf,
    /** Elements that an earlier pass found unclosed. They end where their indentation does. */
    private readonly leftOpen: ReadonlyMap<number, number>,
    loneBrackets: boolean,
  ) {
    this.reader = new WordReader(scanner, syntaxOf, loneBrackets, this);
  }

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

  element(): Element {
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
    const known = this.syntaxOf(tag);
    if (known && /[\p{L}\p{N}]/u.test(tag) && scanner.peek(AFTER_TAG)) {
      this.report(
        'missing-tag',
        `A space must follow "[[${name}". Tags are joined with none: [[b,i …]].`,
        at,
      );
    }

    const { parent } = this;
    const syntax = known ?? {};
    if (parent && !mayHold(parent.syntax, tag, syntax)) this.suspect ??= { open: parent.open, end: open };
    this.depth += 1 + outer.length;
    this.parent = { open, syntax };
    const end = this.leftOpen.get(open);
    const parts =
      end === undefined ? this.parts(syntax, scanner.text.length) : this.unclosed(syntax, open, end);
    this.parent = parent;
    this.depth -= 1 + outer.length;
    this.close(open, at, name);
    this.ends.set(open, scanner.offset);

    return outer.reduce<Element>(
      (inner, wrapper) => ({ type: 'element', tag: wrapper, words: [], children: [inner], at }),
      { type: 'element', tag, ...parts, at },
    );
  }

  private parts(syntax: Syntax, limit: number): { words: Word[]; head?: Word; children: Node[] } {
    const words = this.reader.words(syntax.words ?? [], limit);
    const head = syntax.raw ? this.reader.raw(limit) : syntax.head ? this.reader.head() : undefined;
    return { words, head, children: trimmed(this.content([], limit)) };
  }

  /** Reads what an unclosed element was most likely meant to hold, so that one slip gives one error. */
  private unclosed(syntax: Syntax, open: number, end: number): ReturnType<Parser['parts']> {
    const { scanner } = this;
    const limit = Math.min(end, intendedEnd(scanner, open));
    if (syntax.body === false && !syntax.clauses) {
      const needed = syntax.words?.filter((name) => !name.endsWith('...')) ?? [];
      return {
        words: this.reader.words(needed, limit, syntax.inWord ? /[\s\],.!?]/ : /[\s\]]/),
        children: [],
      };
    }
    const parts = this.parts(syntax, limit);
    while (
      syntax.clauses?.includes(
        scanner
          .peek(/\s*\[\[[\w-]+/y)
          .trim()
          .slice(2)
          .toLowerCase(),
      )
    ) {
      scanner.take(SPACE);
      parts.children.push(this.element());
    }
    return parts;
  }

  private close(open: number, at: Place, name: string): void {
    const { scanner } = this;
    const self = { open, end: Infinity };
    if (scanner.atClosing && !this.leftOpen.has(open)) {
      const sign = closesSomethingElse(scanner, open, scanner.offset);
      if (sign === 'surely') this.suspect ??= self;
      if (sign === 'perhaps') this.hunch ??= self;
      scanner.offset += 2;
      if (this.depth === 0) [this.suspect, this.hunch] = [undefined, undefined];
    } else if (!this.abandoned) {
      if (!this.leftOpen.has(open)) this.culprit ??= this.suspect ?? this.hunch ?? self;
      if (this.depth === 0) [this.suspect, this.hunch] = [undefined, undefined];
      this.report('unclosed-bracket', `This "[[${name}" is never closed. Add "]]" where it ends.`, at);
    }
  }

  private abandon(at: Place): Element {
    this.report('too-deep', TOO_DEEP, at);
    this.abandoned = true;
    this.scanner.offset = this.scanner.text.length;
    return { type: 'element', tag: '', words: [], children: [], at };
  }

  report(id: string, message: string, at: Place): void {
    if (this.diagnostics.length < MAX_DIAGNOSTICS)
      this.diagnostics.push({ id, severity: 'error', message, ...at });
  }
}
