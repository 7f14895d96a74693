import { collapsed, type Scanner, SPACE, TAG, unescaped } from './scanner.js';
import type { Element, Node, Place, SyntaxOf, Word } from './tree.js';

const QUOTES: Readonly<Record<string, RegExp>> = { '"': /["\n]/, '“': /[”“\n]/ };

/** What reading a word needs of the parser, since a word may hold elements. */
interface ElementParser {
  element(): Element;
  report(id: string, message: string, at: Place): void;
}

function wordOf(nodes: readonly Node[], at: Place): Word {
  return { text: nodes.map((node) => (node.type === 'text' ? node.text : '')).join(''), nodes, at };
}

/** Reads what stands between a tag and its content: its words, its head, or its raw text. */
export class WordReader {
  /** Some raw text holds a `[[` with no tag, which may be an element's or only a mention. */
  sawLoneBrackets = false;
  private rawBracketsBalance = true;

  constructor(
    private readonly scanner: Scanner,
    private readonly syntaxOf: SyntaxOf,
    /** In raw text, a `[[` with no tag needs no closing brackets of its own. */
    readonly loneBrackets: boolean,
    private readonly parser: ElementParser,
  ) {}

  words(names: readonly string[], limit: number, stop = /\s/): Word[] {
    const { scanner } = this;
    const most = names.at(-1)?.endsWith('...') ? Infinity : names.length;
    const words: Word[] = [];
    while (words.length < most && scanner.offset + scanner.peek(SPACE).length < limit) {
      scanner.take(SPACE);
      const word = this.word(stop);
      if (!word) break;
      words.push(word);
    }
    return words;
  }

  private word(stop: RegExp): Word | undefined {
    const { scanner } = this;
    const start = scanner.offset;
    const quote = QUOTES[scanner.text.charAt(start)];
    if (quote) scanner.offset++;
    const nodes: Node[] = [];
    for (;;) {
      const from = scanner.offset;
      const text = scanner.takeText(undefined, quote ?? stop);
      if (text) nodes.push({ type: 'text', text: collapsed(text), at: scanner.place(from, text.length) });
      if (!scanner.atOpening) break;
      if (!this.syntaxOf(scanner.peek(TAG, scanner.offset + 2).toLowerCase())?.inWord) break;
      nodes.push(this.parser.element());
    }
    if (quote && !scanner.take(/["”“]/y)) {
      this.parser.report(
        'unclosed-quote',
        'This quotation mark is never closed. Add one.',
        scanner.place(start, 1),
      );
    }
    return scanner.offset > start ? wordOf(nodes, scanner.place(start, scanner.offset - start)) : undefined;
  }

  head(): Word | undefined {
    const { scanner } = this;
    scanner.take(SPACE);
    const start = scanner.offset;
    if (scanner.peek(/\[\[\s/y)) {
      const group = this.parser.element();
      return wordOf(group.children, group.children[0]?.at ?? group.at);
    }
    let line = scanner.takeText(undefined, /\n/);
    while (line.trimEnd().endsWith(',') && scanner.take(/\n\s*/y)) line = scanner.takeText(undefined, /\n/);
    const text = scanner.text.slice(start, scanner.offset).trimEnd();
    const at = scanner.place(start, text.length);
    return text ? wordOf([{ type: 'text', text: collapsed(text), at }], at) : undefined;
  }

  /** Brackets that pair up inside raw text belong to it, so a comment can hold an element. */
  raw(limit: number): Word {
    const { scanner } = this;
    scanner.take(SPACE);
    const start = scanner.offset;
    let firstClosing: number | undefined;
    let open = 0;
    for (scanner.takeText(limit); scanner.offset < limit; scanner.takeText(limit)) {
      if (scanner.atClosing) {
        firstClosing ??= scanner.offset;
        if (open-- === 0 || !this.rawBracketsBalance) break;
      } else if (open === 0 && !this.startsElement(scanner.offset)) {
        this.sawLoneBrackets = true;
        if (!this.loneBrackets) open++;
      } else open++;
      scanner.offset += 2;
    }
    // Across lines, brackets that never pair up mean a forgotten `]]`, which would swallow the caller's words.
    if (scanner.ended && firstClosing !== undefined && scanner.lineStart(firstClosing) <= start) {
      this.rawBracketsBalance = false;
      scanner.offset = firstClosing;
    }
    const text = unescaped(scanner.text.slice(start, scanner.offset).trimEnd());
    const at = scanner.place(start, text.length);
    return { text, nodes: [], at };
  }

  private startsElement(offset: number): boolean {
    const [tag] = this.scanner
      .peek(TAG, offset + 2)
      .toLowerCase()
      .split(',', 1);
    return Boolean(tag && this.syntaxOf(tag));
  }
}
