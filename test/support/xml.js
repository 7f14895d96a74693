import { SaxesParser } from 'saxes';

/** The elements of a document that have a name, or all of them, in order. It throws for malformed XML. */
export function elementsIn(xml, wanted) {
  const parser = new SaxesParser();
  const all = [];
  const open = [];
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes: { ...attributes }, text: '', parent: open.at(-1)?.name, inner: [] };
    for (const outer of open) outer.inner.push(name);
    all.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata']) {
    parser.on(event, (text) => {
      for (const element of open) element.text += text;
    });
  }
  parser.write(xml).close();
  return all.filter(({ name }) => name === (wanted ?? name));
}
