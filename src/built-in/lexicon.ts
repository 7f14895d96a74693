import { extensionOf } from '../compiler/paths.js';
import type { TreeContext } from '../contracts/filter.js';
import type { Plugin, Registered } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import type { Element, Node, Text } from '../language/tree.js';
import { toText, toValue, type Value } from '../language/value.js';
import { readData } from './import/index.js';

/** How each term is said, and the most tokens that a term has. */
interface Lexicon {
  readonly terms: ReadonlyMap<string, string>;
  readonly longest: number;
}

const TOKEN = /[\p{L}\p{M}\p{N}]+|./gsu;
/** Their text has a reading already. */
const READINGS = ['sub', 'phoneme', 'say-as'];

/** The pairs of a mapping, or the first two columns of a table. */
function pairsOf(data: unknown): Value[][] {
  const cells = (row: unknown): Value[] =>
    (row && typeof row === 'object' ? Object.values(row) : [row]).map(toValue);
  if (Array.isArray(data)) return data.map(cells);
  return data && typeof data === 'object' ? Object.entries(data).map(cells) : data ? [cells(data)] : [];
}

async function load(context: TreeContext): Promise<Lexicon> {
  const path = context.attribute('lexicon') ?? { ...context.name, text: 'lexicon.yaml' };
  const terms = new Map<string, string>();
  let longest = 0;
  for (const [written, spoken] of pairsOf((await readData(path, context))?.data)) {
    const [term = '', said] = [written, spoken].map((cell) => toText(cell).replace(/\s+/g, ' ').trim());
    if (term && said && typeof spoken !== 'object') terms.set(term, said);
    else {
      const example = /sv$/.test(extensionOf(path.text)) ? 'NineElms,Nine Elms' : 'NineElms: Nine Elms';
      context.error(
        'bad-data',
        `${path.text} does not say how "${term}" is spoken. Write it like ${example}`,
        path.at,
      );
    }
    longest = Math.max(longest, term.match(TOKEN)?.length ?? 0);
  }
  return { terms, longest };
}

function reading(written: Text, said: string): Element {
  const { at } = written;
  const [, ipa] = /^\/(.+)\/$/.exec(said) ?? [];
  const word = { text: ipa ?? said, nodes: [], at };
  const element = { type: 'element', children: [written], at, implied: true } as const;
  return ipa
    ? { ...element, tag: 'phoneme', words: [word] }
    : { ...element, tag: 'sub', words: [], head: word };
}

/** Whole words only, the longest term first. A term with no capitals matches in any case. */
function pronounce(node: Text, { terms, longest }: Lexicon): Node[] {
  const tokens = node.text.match(TOKEN) ?? [];
  const nodes: Node[] = [];
  let plain = '';
  for (let index = 0; index < tokens.length; ) {
    let [length, text, said] = [1, tokens[index] ?? '', ''];
    let phrase = '';
    for (const [before, token] of tokens.slice(index, index + longest).entries()) {
      phrase += token;
      const found = terms.get(phrase) ?? terms.get(phrase.toLowerCase());
      if (found) [length, text, said] = [before + 1, phrase, found];
    }
    if (said) nodes.push({ ...node, text: plain }, reading({ ...node, text }, said));
    plain = said ? '' : plain + text;
    index += length;
  }
  return [...nodes, { ...node, text: plain }].filter((each) => each.type !== 'text' || each.text);
}

function apply(element: Element, lexicon: Lexicon, tags: Registered['tag']): Element {
  if (READINGS.includes(element.tag) || tags.get(element.tag)?.silent) return element;
  const children = element.children.flatMap((node) =>
    node.type === 'text'
      ? pronounce(node, lexicon)
      : node.type === 'element'
        ? apply(node, lexicon, tags)
        : node,
  );
  return { ...element, children };
}

export const lexiconPlugin = (): Plugin =>
  standardPlugin(
    'lexicon',
    {
      name: 'Lexicon',
      description: 'A filter: says names and abbreviations as a data file spells them out.',
      usage: '[[@ plugin: lexicon]] [[@ lexicon: words.yaml]]',
    },
    {
      install({ register, registered }) {
        // A script and its includes share a context, and so one reading of the file.
        const loaded = new WeakMap<TreeContext, Lexicon>();
        register.attribute('lexicon', {
          description: 'The data file of the lexicon filter.',
          affects: ['flow'],
          opens(script) {
            if (/\blexicon\b/i.test(script.attribute('plugin') ?? '')) return;
            const message = '"lexicon" does nothing until its filter is on. Add [[@ plugin: lexicon]].';
            script.afterwards(({ states, initial }) => {
              if (states[initial]) script.warn('misplaced-attribute', message, states[initial].meta.at);
            });
          },
        });
        register.filter('lexicon', {
          async tree(tree, context) {
            const lexicon = loaded.get(context) ?? (await load(context));
            loaded.set(context, lexicon);
            return apply(tree, lexicon, registered.tag);
          },
        });
      },
    },
  );
