/** A spot in a script. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters to underline. */
  readonly length?: number;
}

export interface Text {
  readonly type: 'text';
  /** Escapes are resolved and white space is collapsed; a space next to an element is kept. */
  readonly text: string;
  readonly at: Place;
}

/** A blank line. */
export interface Paragraph {
  readonly type: 'paragraph';
  readonly at: Place;
}

/** One of an element's leading words, or its head. */
export interface Word {
  /** The literal text, without the lookups that `nodes` may hold. */
  readonly text: string;
  readonly nodes: readonly Node[];
  readonly at: Place;
}

export interface Element {
  readonly type: 'element';
  /** In lower case. A plain group has the empty tag. */
  readonly tag: string;
  readonly words: readonly Word[];
  /** The head, or the whole content of a raw element. */
  readonly head?: Word;
  readonly children: readonly Node[];
  readonly at: Place;
  /** A `sub` or `phoneme` that a filter put around the author's words. Translators see only the words. */
  readonly implied?: true;
}

export type Node = Text | Paragraph | Element;

/** How an element's content starts. The parser knows tags only through this. */
export interface Syntax {
  /** Names of the leading words, such as `['NAME', 'TYPE']`. A last name ending in `...` takes any number. */
  readonly words?: readonly string[];
  /** The name of the head: the text up to the first child element or the end of the line. */
  readonly head?: string;
  /** The content is text, with no elements inside. */
  readonly raw?: boolean;
  /** The element may stand inside another element's word, as a lookup does. */
  readonly inWord?: boolean;
  /** False when nothing but attributes, comments and clauses may follow its words. */
  readonly body?: boolean;
  /** The clauses that it may hold, such as `else`. It compiles them itself. */
  readonly clauses?: readonly string[];
  /** It may stand only directly inside a tag that lists it among its `clauses`. */
  readonly clause?: boolean;
  /** It says and does nothing where it stands, so it may stand anywhere. */
  readonly silent?: boolean;
}

/** The child elements that have this tag. */
export function childrenOf(parent: Element, tag: string): Element[] {
  return parent.children.filter((node): node is Element => node.type === 'element' && node.tag === tag);
}

/** A place as text, to look it up by. */
export const keyOf = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

/** A place further along the same line. */
export function within(at: Place, offset: number, length: number): Place {
  return { file: at.file, line: at.line, column: at.column + offset, length };
}

export type SyntaxOf = (tag: string) => Syntax | undefined;
