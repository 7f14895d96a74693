import { DOMParser, type Element, type Node } from '@xmldom/xmldom';
import { Fault } from './fault.js';

const MAX_DEPTH = 100;
const NOT_XML_CHARACTER = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
const UNPARSED = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>/gs;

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

function malformed(cause: string): Fault {
  return new Fault(12100, `The TwiML is not well-formed XML: ${cause}.`);
}

/** Parses a document, refusing what a conforming XML parser would refuse. */
export function parseXml(xml: string): Tag {
  const problems: string[] = [];
  const onError = (_level: string, message: string): void => {
    // xmldom warns of U+FFFD, which XML allows.
    if (!message.startsWith('Unicode replacement')) problems.push(message.split('\n')[0] ?? message);
  };
  let root: Element | null = null;
  try {
    const document = new DOMParser({ onError }).parseFromString(xml, 'text/xml');
    if (document.doctype) problems.push('it has a DOCTYPE');
    root = document.documentElement;
  } catch (error) {
    problems.push(String(error));
  }
  const problem = problems[0] ?? overlooked(xml);
  if (problem || !root) throw malformed(problem ?? 'it is empty');
  return toTag(root, 0);
}

/** The faults that xmldom lets through. */
function overlooked(xml: string): string | undefined {
  if (NOT_XML_CHARACTER.test(xml)) return 'it holds a control character';
  const markup = xml.replace(UNPARSED, ' ');
  if (/&(?!(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/.test(markup)) return 'write & as &amp;';
  if (markup.replace(/<("[^"]*"|'[^']*'|[^>"'])*>/g, ' ').includes(']]>')) return 'write ]]> as ]]&gt;';
  for (const [reference, number] of markup.matchAll(/&#(\w+);/g)) {
    const point = Number(`0${number}`);
    if (point > 0x10ffff || NOT_XML_CHARACTER.test(String.fromCodePoint(point))) {
      return `${reference} is not a character that XML allows`;
    }
  }
  return undefined;
}

function toTag(element: Element, depth: number): Tag {
  if (depth > MAX_DEPTH) throw malformed(`elements nest more than ${MAX_DEPTH} deep`);
  const toContent = (node: Node): (Tag | string)[] => {
    if (node.nodeType === node.ELEMENT_NODE) return [toTag(node as Element, depth + 1)];
    const isText = node.nodeType === node.TEXT_NODE || node.nodeType === node.CDATA_SECTION_NODE;
    return isText ? [node.nodeValue ?? ''] : [];
  };
  return {
    name: element.tagName,
    attributes: Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [name, value])),
    content: Array.from(element.childNodes).flatMap(toContent),
  };
}
