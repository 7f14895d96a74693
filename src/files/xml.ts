const MAX_DEPTH = 100;

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: (XmlElement | string)[];
}

/** The root of a well-formed document. Entities that the document defines are never expanded. */
export async function parseXml(xml: string): Promise<XmlElement> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let root: XmlElement = { name: '', attributes: {}, children: [] };
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [] };
    open.at(-1)?.children.push(element);
    if (open.push(element) > MAX_DEPTH) parser.fail(`elements nest more than ${MAX_DEPTH} deep.`);
  });
  parser.on('closetag', () => {
    root = open.pop() ?? root;
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (text) => open.at(-1)?.children.push(text));
  parser.write(xml).close();
  return root;
}

export const childrenNamed = ({ children }: XmlElement, name: string): XmlElement[] =>
  children.filter((child): child is XmlElement => typeof child !== 'string' && child.name === name);

export const textIn = (node: XmlElement | string): string =>
  typeof node === 'string' ? node : node.children.map(textIn).join('');
