import type { Token, TokenizerExtension } from 'marked';

export interface Footnote {
  readonly type: 'footnote';
  readonly name: string;
  readonly tokens: Token[];
}

export interface FootnoteMark {
  readonly type: 'footnoteMark';
  readonly name: string;
  readonly raw: string;
}

/** A note goes on through lines that start nothing else, and through indented paragraphs. */
const NOTE =
  /^ {0,3}\[\^([^\]\s]{1,100})\]:[ \t]*(.*(?:\n(?! {0,3}\[\^|[#>]|[-*+] |```).+|\n+(?: {2}|\t).+)*)/;

/** Teaches the lexer `[^name]` and `[^name]: text`. */
export const FOOTNOTES: TokenizerExtension[] = [
  {
    name: 'footnote',
    level: 'block',
    tokenizer(source) {
      const [raw, name = '', text = ''] = NOTE.exec(source) ?? [];
      if (!raw) return undefined;
      const tokens = this.lexer.blockTokens(text.replace(/^(?: {1,4}|\t)/gm, ''), []);
      return { type: 'footnote', raw, name: name.toLowerCase(), tokens };
    },
  },
  {
    name: 'footnoteMark',
    level: 'inline',
    tokenizer(source) {
      const [raw, name = ''] = /^\[\^([^\]\s]{1,100})\](?!\()/.exec(source) ?? [];
      return raw ? { type: 'footnoteMark', raw, name: name.toLowerCase() } : undefined;
    },
  },
];

/** Puts a blank line before a note that follows text directly, which would otherwise be part of that text. */
export const separateNotes = (text: string): string =>
  text.replace(/^(?= {0,3}\[\^[^\]\s]{1,100}\]:)/gm, '\n');
