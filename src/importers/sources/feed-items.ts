import { childrenNamed, parseXml, textIn, type XmlElement } from '../../files/xml.js';
import { escapeHtml } from '../../language/escape.js';
import { textOfHtml } from '../../plugins/text/html.js';

const MAX_ITEMS = 100;
const MAX_CHARACTERS = 2000;

export interface FeedItem {
  readonly title: string;
  readonly summary: string;
  readonly categories: readonly string[];
  readonly link: string;
  readonly published: string;
}

/** The first of these children that holds anything. */
const firstOf = (item: XmlElement, ...names: string[]): XmlElement | undefined =>
  names.flatMap((name) => childrenNamed(item, name)).find((child) => textIn(child).trim());

const markupOf = ({ children }: XmlElement): string =>
  children
    .map((child) =>
      typeof child === 'string' ? escapeHtml(child) : `<${child.name}>${markupOf(child)}</${child.name}>`,
    )
    .join('');

/** RSS holds HTML without saying so. Atom says what it holds, and text is its default. */
async function wordsOf(element: XmlElement | undefined, atom: boolean): Promise<string> {
  if (!element) return '';
  const plain = atom && !element.attributes.type?.includes('html');
  const nested = element.children.some((child) => typeof child !== 'string');
  const text = await textOfHtml(plain || nested ? markupOf(element) : textIn(element));
  if (text.length <= MAX_CHARACTERS) return text;
  return `${text.slice(0, MAX_CHARACTERS).replace(/ \S{0,40}$|\p{Cs}$/u, '')}…`;
}

function linkOf(item: XmlElement): string {
  const link = childrenNamed(item, 'link').find(
    ({ attributes }) => (attributes.rel ?? 'alternate') === 'alternate',
  );
  return link ? (link.attributes.href ?? textIn(link)).trim() : '';
}

async function itemOf(item: XmlElement, atom: boolean): Promise<FeedItem> {
  const published = firstOf(item, 'pubDate', 'published', 'updated', 'dc:date');
  return {
    title: await wordsOf(firstOf(item, 'title'), atom),
    summary: await wordsOf(firstOf(item, 'description', 'summary', 'content', 'content:encoded'), atom),
    categories: childrenNamed(item, 'category').map((each) => each.attributes.term ?? textIn(each).trim()),
    link: linkOf(item),
    published: published ? textIn(published).trim() : '',
  };
}

/** The first items of an RSS 1, RSS 2 or Atom feed. It throws for anything else, and for one that is cut short. */
export async function itemsIn(xml: string): Promise<FeedItem[]> {
  // Many feeds have a bare & or an HTML entity, which XML does not allow.
  const mended = xml.replace(
    /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g,
    (found) => (found === '&' ? '&amp;' : found),
  );
  const root = await parseXml(mended.trimStart()).catch((error) => {
    throw new Error(`it is not an RSS or Atom feed (${error.message})`);
  });
  if (!['rss', 'rdf:RDF', 'feed'].includes(root.name)) throw new Error('it is not an RSS or Atom feed');
  const atom = root.name === 'feed';
  const items = [root, ...childrenNamed(root, 'channel')].flatMap((parent) =>
    childrenNamed(parent, atom ? 'entry' : 'item'),
  );
  return Promise.all(items.slice(0, MAX_ITEMS).map((item) => itemOf(item, atom)));
}
