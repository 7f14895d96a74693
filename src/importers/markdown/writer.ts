import { decodeHTMLStrict } from 'entities';
import type { MarkedToken, Token, Tokens } from 'marked';
import { MAX_NESTING } from '../../language/parse.js';
import { comment, element, escaped } from './escape.js';
import type { Footnote, FootnoteMark } from './footnotes.js';

type Known = MarkedToken | Footnote | FootnoteMark;

/** A link with no scheme, or one that `a` takes. */
const LINKABLE = /^(?:(?:https?|mailto|tel|sms):|(?![a-z][a-z\d+.-]*:))/i;
const DEEPEST = MAX_NESTING / 2;

const plain = (text: string): string => escaped(decodeHTMLStrict(text).replace(/\s+/g, ' '));

/** Every token, however deep. */
function* everyToken(tokens: readonly Token[]): Generator<Known> {
  for (const token of tokens as Known[]) {
    yield token;
    if (token.type === 'table') {
      for (const cell of [token.header, ...token.rows].flat()) yield* everyToken(cell.tokens);
    } else yield* everyToken(token.type === 'list' ? token.items : ('tokens' in token && token.tokens) || []);
  }
}

/** Writes one document's tokens as a script. */
export class Writer {
  private readonly notes = new Map<string, Footnote[]>();
  /** The notes' numbers, in the order of their first mention. */
  private readonly numbers = new Map<string, number>();
  private readonly linked = new Set<string>();
  private depth = 0;

  constructor(private readonly warn: (message: string) => void) {}

  document(tokens: readonly Token[]): string {
    for (const token of everyToken(tokens)) {
      if (token.type === 'link' || token.type === 'image') this.linked.add(token.href);
      if (token.type === 'footnote' && !this.notes.get(token.name)?.push(token)) {
        this.notes.set(token.name, [token]);
      }
    }
    return [this.blocks(tokens), this.closingNote()].filter(Boolean).join('\n\n');
  }

  private closingNote(): string {
    const items: string[] = [];
    const unmentioned = this.notes.keys();
    // A note may mention another, which then joins the end of this loop.
    const names = this.numbers.keys();
    while (items.length < this.notes.size) {
      while (this.numbers.size === items.length) {
        const name = unmentioned.next().value ?? '';
        if (!this.numbers.has(name))
          this.warn(`Nothing refers to the footnote [^${name}]. It is said with the rest.`);
        this.numberOf(name);
      }
      const tokens = this.notes.get(names.next().value ?? '')?.flatMap((note) => note.tokens) ?? [];
      items.push(this.within('*', () => `Note ${items.length + 1}: ${this.blocks(tokens)}`));
    }
    return items.length ? `[[h 2 Notes]]\n\n${items.join('\n')}` : '';
  }

  private numberOf(name: string): number {
    const number = this.numbers.get(name) ?? this.numbers.size + 1;
    this.numbers.set(name, number);
    return number;
  }

  private blocks(tokens: readonly Token[]): string {
    return tokens
      .map((token) => this.token(token as Known).trim())
      .filter(Boolean)
      .join('\n\n');
  }

  private inline(tokens: readonly Token[]): string {
    return tokens.map((token) => this.token(token as Known)).join('');
  }

  private within(opening: string, content: () => string): string {
    this.depth++;
    const inner = content();
    if (--this.depth < DEEPEST) return element(opening, inner);
    this.warn(`What is nested more than ${DEEPEST} deep is kept as plain text.`);
    return inner;
  }

  private token(token: Known): string {
    switch (token.type) {
      case 'heading':
        return this.within(`h ${token.depth}`, () => this.inline(token.tokens));
      case 'paragraph':
        return this.inline(token.tokens);
      case 'text':
        return token.tokens ? this.inline(token.tokens) : token.text.split('\n').map(plain).join('\n');
      case 'em':
      case 'strong':
        return this.within(token.type === 'em' ? 'i' : 'b', () => this.inline(token.tokens));
      case 'del':
        this.warn('Struck-out text is kept in [[ignore …]], so nobody hears it.');
        return this.within('ignore', () => this.inline(token.tokens));
      case 'link':
        return this.link(token, () => this.inline(token.tokens));
      case 'image':
        this.warn(
          `The image ${token.href.slice(0, 80)} becomes ${token.text ? 'a link with its description' : 'a comment, as it has no description'}.`,
        );
        return token.text
          ? this.link(token, () => this.inline(token.tokens))
          : comment(`Image: ${token.href} ${token.title ?? ''}`);
      case 'list':
        return token.items
          .map((item, index) => this.item(item, token.ordered ? `${Number(token.start) + index}. ` : ''))
          .join('\n');
      case 'blockquote':
        this.warn(
          'A quotation becomes ordinary paragraphs. Add words such as "I quote" if listeners need them.',
        );
        return this.blocks(token.tokens);
      case 'code':
        this.warn(
          'A block of code becomes text, without its layout. Put it in [[ignore …]] if it should not be said.',
        );
        return `${token.lang ? `${comment(`Code: ${token.lang}`)}\n` : ''}${escaped(token.text)}`;
      case 'codespan':
      case 'escape':
        return escaped(token.text);
      case 'table':
        return this.table(token);
      case 'html':
        if (/^<!--(?:(?!-->)[\s\S])*-->\s*$/.test(token.text)) return comment(token.text.trim().slice(4, -3));
        return element('html', escaped(token.text)) + (/^<br\b/i.test(token.text) ? ' ' : '');
      case 'hr':
        return '[[pause 1s]]';
      case 'br':
        return '\n';
      case 'def':
        return this.linked.has(token.href) ? '' : comment(token.raw);
      case 'footnoteMark':
        if (this.notes.has(token.name)) return ` (note ${this.numberOf(token.name)})`;
        this.warn(`The footnote ${token.raw} has no text, so its mark stays as written.`);
        return escaped(token.raw);
      case 'footnote':
      case 'checkbox':
      case 'space':
        return '';
      default:
        return escaped(token.raw);
    }
  }

  private item({ task, checked, tokens }: Tokens.ListItem, number: string): string {
    const state = task ? (checked ? 'Done: ' : 'To do: ') : '';
    return this.within('*', () => `${number}${state}${this.blocks(tokens)}`.replace(/\n(?=.)/g, '\n  '));
  }

  private link({ href, title }: Tokens.Link | Tokens.Image, content: () => string): string {
    // A bare name would be taken for a section of the script.
    const target = decodeHTMLStrict(href)
      .replace(/^[\p{L}\p{N}_-]+$/u, './$&')
      .replace(/[\s\p{Cc}\p{Cf}"“”[\]\\]/gu, encodeURIComponent);
    const aside = title ? comment(title) : '';
    if (target && LINKABLE.test(target)) {
      return (this.within(`a ${target}`, content) || `[[a ${target}]]`) + aside;
    }
    this.warn(
      `A script cannot link to "${href.slice(0, 80)}". The link's text stays, and its target is in a comment.`,
    );
    return content() + comment(`Link: ${href}`) + aside;
  }

  /** A listener cannot look up a column, so each value comes with its heading. */
  private table({ header, rows, raw }: Tokens.Table): string {
    this.warn('A table becomes a list, with an item for each row.');
    // The lexer drops the cells that have no column.
    const cellsIn = (line: string): number =>
      line
        .trim()
        .replace(/\\./g, 'x')
        .replace(/^\||\|$/g, '')
        .split('|').length;
    const long = raw.split('\n').filter((line) => cellsIn(line) > header.length);
    if (long.length)
      this.warn('A row with more cells than its table has columns is kept whole in a comment.');
    const names = header.map(({ tokens }) => this.inline(tokens));
    if (!rows.length) return names.filter(Boolean).join(', ');
    const say = (row: Tokens.TableCell[]): string =>
      row
        .map(({ tokens }, column) =>
          [names[column], this.inline(tokens) || 'none'].filter(Boolean).join(': '),
        )
        .join('; ');
    return [...rows.map((row) => this.within('*', () => say(row))), ...long.map(comment)].join('\n');
  }
}
