import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { TAG } from '../../language/scanner.js';

const OPENING = new RegExp(`^\\[\\[(?!\\[)(${TAG.source})?`, 'u');

/** The tags of the elements that are open, from the outermost. */
type Open = string[];

function token(stream: StringStream, open: Open, rawTags: readonly string[]): string | null {
  const raw = open.find((tag) => rawTags.includes(tag));
  const inside = raw === '#' ? 'comment' : raw ? 'string' : open.at(-1) === '$' ? 'variableName' : null;
  if (stream.match(/^\\[[\]\\]/)) return inside ?? 'escape';
  const opening = stream.match(OPENING) as RegExpMatchArray | null;
  if (opening) {
    open.push(opening[1]?.toLowerCase() ?? '');
    return raw ? inside : open.at(-1) === '#' ? 'comment' : 'tagName';
  }
  if (stream.match(']]')) {
    if (open.pop() === undefined) return 'invalid';
    return raw === '#' || open.some((tag) => rawTags.includes(tag)) ? inside : 'tagName';
  }
  if (!stream.match(/^[^[\]\\]+/)) stream.next();
  return inside;
}

const STYLE = HighlightStyle.define([
  { tag: tags.tagName, color: 'var(--info)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
  { tag: [tags.string, tags.escape], color: 'var(--warn)' },
  { tag: tags.variableName, color: 'var(--accent)' },
  { tag: tags.invalid, color: 'var(--bad)' },
]);

/** Colour, and the indentation of a new line. */
export function colours(rawTags: readonly string[]): Extension {
  const language = StreamLanguage.define<Open>({
    startState: () => [],
    copyState: (open) => [...open],
    token: (stream, open) => token(stream, open, rawTags),
    indent: (open, after, { unit }) => unit * Math.max(0, open.length - Number(after.startsWith(']]'))),
    languageData: {
      indentOnInput: /^\s*\]\]$/,
      closeBrackets: { brackets: ['['], before: '].,;:!?' },
      commentTokens: { block: { open: '[[#', close: ']]' } },
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
