import type { Scalar } from 'yaml';
import { messageOf } from '../../contracts/logger.js';
import { type DataError, faultAt, MAX_NESTING, TOO_DEEP } from './data-error.js';

/** What aliases may add to a file, in characters; a value counts for a few more than its own. */
const MAX_REPEATED = 2_000_000;
const VALUE_SIZE = 10;
/** The library searches the document anew for each alias. */
const MAX_ALIASES = 2000;
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)?(?:\.\d+)?$/;
const QUOTE_IT = 'Check the indentation, and put text in quotes if it holds ": " or starts with a sign.';
const MESSAGES: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: 'A data file holds one YAML document. Remove this "---", or split the file.',
  TAB_AS_INDENT: 'YAML cannot be indented with tabs. Use spaces.',
  NON_STRING_KEY: 'A key must be plain text. Put it in quotes.',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

/** YAML 1.2, in which codes such as `0472` and `+12025550100`, dates and times all stay text. */
export async function parseYaml(text: string): Promise<unknown> {
  const { isAlias, isCollection, isMap, isNode, isPair, isScalar, parseDocument } = await import('yaml');
  const document = parseDocument(text, {
    schema: 'core',
    merge: true,
    stringKeys: true,
    resolveKnownTags: false,
    prettyErrors: false,
    // The library's own check takes quadratic time.
    uniqueKeys: false,
  });
  const [error] = document.errors;
  if (error) throw faultAt(text, error.pos[0], MESSAGES[error.code] ?? `${error.message}. ${QUOTE_IT}`);

  const fault = (node: unknown, message: string): DataError =>
    faultAt(text, (isNode(node) && node.range?.[0]) || 0, message);
  const anchors = new Map<string, number>();
  let repeated = 0;
  let aliases = 0;

  /** Checks a node and gives its size with every alias written out. */
  function check(node: unknown, depth: number): number {
    if (isPair(node)) return check(node.key, depth) + check(node.value, depth);
    if (isAlias(node)) {
      const size = anchors.get(node.source);
      if (size === undefined) {
        throw fault(
          node,
          `"*${node.source}" repeats nothing that ends above it. If it is text, put it in quotes.`,
        );
      }
      if (++aliases > MAX_ALIASES)
        throw fault(node, `A file may use ${MAX_ALIASES} aliases. Write some out.`);
      repeated += size;
      if (repeated > MAX_REPEATED)
        throw fault(node, 'Aliases repeat more than 2 MB of data. Use fewer of them.');
      return size;
    }
    if (!isScalar(node) && !isCollection(node)) return 0;
    if (node.anchor) anchors.delete(node.anchor);
    let size = VALUE_SIZE;
    if (isScalar(node)) size += keepCodeAsText(node).length;
    else if (depth >= MAX_NESTING) throw fault(node, TOO_DEEP);
    else for (const item of node.items) size += check(item, depth + 1);
    if (isMap(node)) checkKeys(node.items.map((pair) => pair.key));
    if (node.anchor) anchors.set(node.anchor, size);
    return size;
  }

  function checkKeys(keys: unknown[]): void {
    const seen = new Set<string>();
    for (const key of keys) {
      const name = String(key);
      if (seen.has(name) && name !== '<<')
        throw fault(key, `The key "${name}" is given twice. Remove or rename one.`);
      seen.add(name);
    }
  }

  check(document.contents, 0);
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    throw fault(document.contents, `${messageOf(cause)}. Check each "<<" key.`);
  }
}

/** Undoes the reading of a code as a number, and gives the scalar's text. */
function keepCodeAsText(scalar: Scalar): string {
  const { value, source = '' } = scalar;
  if (
    typeof value === 'number' &&
    (!PLAIN_NUMBER.test(source) || Math.abs(value) > Number.MAX_SAFE_INTEGER)
  ) {
    scalar.value = source;
  }
  return source;
}
