import { cleanText } from '../../language/decode.js';

export const WIDTH = 100;

/** Text on one line, with whatever could be read as an element's bracket escaped. */
export const escaped = (text: string): string =>
  cleanText(text)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/\\(?=[[\]\\]|\s*$)|^[[\]]|[[\]](?=\s*$)|\[(?=\[)|(?<=\[)\[|\](?=\])|(?<=\])\]/g, '\\$&');

/** Text as an expression. */
export const quoted = (text: string): string => escaped(`"${text.replaceAll('"', '""')}"`);

/** Text as one word of an element. A word cannot hold a quotation mark. */
export function word(text: string): string {
  const content = escaped(text.replace(/["“”]/g, "'")).trim();
  return /^[^\s[\]\\]+$/.test(content) ? content : `"${content}"`;
}

/** An element on one line. */
export function element(...parts: readonly string[]): string {
  const content = parts.filter(Boolean).join(' ');
  return `[[${content}${content.endsWith(']') ? ' ' : ''}]]`;
}

/** An element whose content is elements, on one line while that is short. */
export function clause(opening: string, lines: readonly string[]): string[] {
  const line = element(opening, ...lines);
  return line.length <= WIDTH && !lines.some((inner) => inner.startsWith(' '))
    ? [line]
    : block(opening, lines);
}

/** An element with its content indented below it. */
export const block = (opening: string, lines: readonly string[]): string[] => [
  `[[${opening}`,
  ...lines.map((line) => line && `  ${line}`),
  ']]',
];

export const attribute = (name: string, value: string): string => element(`@ ${name}:`, escaped(value));

export const comment = (text: string): string[] =>
  wrapped(element('#', escaped(text))).map((line, index) => (index ? `    ${line}` : line));

/** Breaks long prose into lines. Elements stay whole, because a head ends with its line. */
export const wrapped = (markup: string): string[] =>
  markup.split('\n').flatMap((line) => {
    const indent = /^ {2,}/.exec(line)?.[0] ?? '';
    return broken(line).map((part) => indent + part);
  });

function broken(markup: string): string[] {
  const lines: string[] = [];
  const floor = markup.startsWith('[[#') ? -1 : 0;
  let depth = floor;
  for (const word of markup.split(' ').filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && (depth > 0 || word === ']]' || last.length + word.length < WIDTH - 6))
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
    for (const [found] of word.matchAll(/\\.|\[\[|\]\]/g))
      depth = Math.max(floor, depth + Number(found === '[[') - Number(found === ']]'));
  }
  return lines;
}
