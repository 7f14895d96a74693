import { SaxesParser } from 'saxes';
import { Fault } from './fault.js';

const MAX_DEPTH = 100;

/** An element of a TwiML document. */
export interface Tag {
  name: string;
  attributes: Record<string, string | undefined>;
  content: (Tag | string)[];
}

/** The elements directly inside a tag. */
export function childrenOf(tag: Tag): Tag[] {
  return tag.content.filter((part) => typeof part !== 'string');
}

/** The text directly inside a tag, trimmed. */
export function textOf(tag: Tag): string {
  return tag.content
    .filter((part) => typeof part === 'string')
    .join('')
    .trim();
}

/** Parses a document, refusing what a conforming XML parser would refuse. */
export function parseXml(xml: string): Tag {
  const parser = new SaxesParser();
  const open: Tag[] = [];
  let root: Tag = { name: '', attributes: {}, content: [] };
  parser.on('error', ({ message }) => {
    throw new Fault(12100, `The TwiML is not well-formed XML, at ${message}`);
  });
  parser.on('doctype', () => parser.fail('it has a DOCTYPE.'));
  parser.on('opentag', ({ name, attributes }) => {
    const tag = { name, attributes: { ...attributes }, content: [] };
    open.at(-1)?.content.push(tag);
    if (open.push(tag) > MAX_DEPTH) parser.fail(`elements nest more than ${MAX_DEPTH} deep.`);
  });
  parser.on('closetag', () => {
    root = open.pop() ?? root;
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => open.at(-1)?.content.push(text));
  parser.write(xml).close();
  return root;
}
