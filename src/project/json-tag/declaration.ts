import { parseJson } from '../../built-in/import/json.js';
import { parseXml, type XmlElement } from '../../files/xml.js';
import { cleanText } from '../../language/decode.js';
import { didYouMean } from '../../language/suggest.js';
import { textOfHtml } from '../../plugins/text/html.js';
import { checkHtml } from './html.js';
import { withSlots } from './slots.js';

const KEYS = ['tagname', 'description', 'attr', 'optattr', 'html', 'ssml'];
const NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u;

/** What a JSON plugin says, with its templates read. */
export interface Declaration {
  readonly name: string;
  readonly description?: string;
  readonly required: readonly string[];
  readonly optional: readonly string[];
  readonly html: string;
  /** What a reader of the HTML would see. */
  readonly written: XmlElement;
  readonly spoken: XmlElement;
}

function textAt(key: string, value: unknown, example: string): string {
  if (typeof value === 'string' && value.trim()) return value;
  throw new Error(
    `"${key}" ${value === undefined ? 'is missing' : 'must be text'}. Write "${key}": "${example}".`,
  );
}

function namesAt(key: string, value: unknown = []): string[] {
  if (!Array.isArray(value) || !value.every((name) => typeof name === 'string' && NAME.test(name))) {
    throw new Error(`"${key}" must be a list of attributes' names. Write "${key}": ["author", "year"].`);
  }
  const names = value.map((name) => name.toLowerCase());
  if (names.includes('value'))
    throw new Error(`$value is the element's content. Rename "value" in "${key}".`);
  return names;
}

const readSsml = (ssml: string): Promise<XmlElement> =>
  parseXml(`<speak>${ssml}</speak>`).catch((error) => {
    const cause = error.message.replace(/^\d+:\d+: /, '');
    throw new Error(
      `"ssml" is not well formed: ${cause} Close each tag, quote each value, and write & as &amp;.`,
    );
  });

/** Throws an error that says what is wrong, and the mend. */
export async function readDeclaration(json: string): Promise<Declaration> {
  const given = parseJson(cleanText(json));
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new Error('It must hold one object, like { "tagname": "note", "html": "<aside>$value</aside>" }.');
  }
  const stray = Object.keys(given).find((key) => !KEYS.includes(key) && key !== '$schema');
  if (stray !== undefined) {
    throw new Error(
      `A tag has no "${stray}". ${didYouMean(stray, KEYS, `It may have: ${KEYS.join(', ')}.`)}`,
    );
  }
  const { tagname, description, attr, optattr, html: markup, ssml } = given as Record<string, unknown>;
  const name = textAt('tagname', tagname, 'note');
  if (!NAME.test(name)) throw new Error(`No script can write the tag "${name}". Use letters, digits and -.`);
  const [required, optional] = [namesAt('attr', attr), namesAt('optattr', optattr)];
  const attributes = [...required, ...optional];
  const html = withSlots(textAt('html', markup, '<aside>$value</aside>'), attributes);
  checkHtml(html);
  const written = { name: 'speak', attributes: {}, children: [await textOfHtml(html)] };
  return {
    name: name.toLowerCase(),
    description: description ? textAt('description', description, 'A note.') : undefined,
    required,
    optional,
    html,
    written,
    spoken: ssml ? await readSsml(withSlots(textAt('ssml', ssml, 'Note: $value'), attributes)) : written,
  };
}
