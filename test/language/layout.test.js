import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.js';
import { layOut } from '../../src/language/layout.js';
import { parse } from '../../src/language/parse.js';
import { ROOT } from '../support/project.js';
import { registryWith } from '../support/workspace.js';

const registry = registryWith(({ register }) => {
  register.tag('lines', { raw: true, clause: true });
  register.tag('pick', { words: ['A', 'B...'], head: 'HEAD', clauses: ['lines', 'else'] });
});
const syntaxOf = (tag) => registry.tag.get(tag);
const laidOut = (text) => layOut(text, syntaxOf);

test.each([
  ['nothing', ' \n\n', ''],
  [
    'spacing',
    '\n\n  Hello,   [[$name]] !\t\n\n\n\n[[ GO ]]  [[GO   a  ]]',
    'Hello, [[$ name]] !\n\n[[ GO ]] [[go a]]\n',
  ],
  ['attributes', '[[@title:Mill  Lane ]][[#  note ]]', '[[@ title: Mill  Lane]][[# note]]\n'],
  [
    'a menu on one line',
    '[[section a Hi. [[prompt Go on?[[response yes[[ Good.]]]][[response no [[exit]]]]]] [[go a]]]]',
    '[[section a\n  Hi.\n  [[prompt Go on?\n    [[response yes [[ Good. ]] ]]\n    [[response no [[exit]] ]]\n  ]]\n  [[go a]]\n]]\n',
  ],
  [
    'a head that goes on',
    '[[keyword a,\nb\n\n\t\tOne.\nTwo.\n\nThree.]]',
    '[[keyword a,\n    b\n  One.\n  Two.\n\n  Three.\n]]\n',
  ],
  [
    'a choice in a sentence',
    'We are [[if a [[ open ]] [[else shut]]]].',
    'We are [[if a [[ open ]] [[else shut]] ]].\n',
  ],
  ['a break in a phrase', 'It is [[b very\n   good]].', 'It is [[b very good]].\n'],
  ['no space around a block', 'Hello[[if a\n, you]].', 'Hello[[if a\n  , you\n]].\n'],
  [
    'brackets and backslashes',
    '[[b a\\ ]] [[b [x] ]] [[i,B \\]\\]]]',
    '[[b a\\ ]] [[b [x] ]] [[i,b \\]\\] ]]\n',
  ],
  [
    'a long comment',
    '[[ \n[[# One\n       two\n     [[go three]]]] ]]',
    '[[\n  [[# One\n      two\n    [[go three]] ]]\n]]\n',
  ],
  ['HTML', '[[\n[[html <pre>\n a\n</pre>]] ]]', '[[\n  [[html <pre>\n a\n</pre>]]\n]]\n'],
  [
    "a plugin's raw clause",
    '[[pick a [[ x ]] [[lines\n\none\ntwo]]]]',
    '[[pick a [[ x ]]\n  [[lines\n    one\n    two\n  ]]\n]]\n',
  ],
  [
    'a line that is too long',
    `[[if a [[ ${'word '.repeat(21)}]] [[go b]] ]]`,
    `[[if a\n  [[ ${'word '.repeat(21)}]] [[go b]]\n]]\n`,
  ],
])('lays out %s', (_, text, expected) => {
  expect(laidOut(text)).toBe(expected);
  expect(laidOut(expected)).toBe(expected);
});

test('gives nothing for a text that does not parse', () => {
  expect(laidOut('[[prompt Go on?')).toBeUndefined();
});

const SPACES = [' ', ' ', ' ', '   ', '\t', '\n', '\n', '\n      ', ' \n\t', '\n\n', '\n \n\n  '];
const space = fc.constantFrom(...SPACES);
const gap = fc.oneof(fc.constant(''), space, space);
const words = fc.constantFrom(
  'Hi',
  'a, b,',
  'two  words.',
  '"x y"',
  '\\]\\]',
  '[1]',
  'c\\',
  '=',
  'é\u00a0?',
  'long '.repeat(12),
);

/** Elements of every declared tag, in any nesting and spacing. */
const { content } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom(...registry.tag.keys(), '', '', 'b,i', 'response', 'else', 'pick'),
      space,
      tie('content'),
    )
    .map(([tag, lead, inside]) => `[[${tag}${lead}${inside}]]`),
  content: fc
    .array(
      fc.tuple(fc.oneof({ maxDepth: 4, depthSize: 'medium' }, words, tie('element'), tie('element')), gap),
      { maxLength: 4 },
    )
    .map((parts) => parts.flat().join('')),
}));

/** A tree without its places, or the spaces beside a clause or a blank line, which parts the words around it anyway. */
function shapeOf({ tag, words, head, children }) {
  const { raw, silent, clause, clauses = [] } = syntaxOf(tag) ?? {};
  const parts = (node) => node?.type === 'paragraph' || clauses.includes(node?.tag);
  const nodes = (list) =>
    list.flatMap((node, index) => {
      if (node.type !== 'text') return node.type === 'element' ? shapeOf(node) : '¶';
      let { text } = node;
      if (parts(list[index - 1])) text = text.trimStart();
      if (parts(list[index + 1])) text = text.trimEnd();
      return text || [];
    });
  const lines =
    raw && (silent || clause)
      ? head.text.replace(/\s*\n\s*|:\s*/g, (found) => found.trim() || '\n')
      : head?.text;
  return {
    tag,
    words: words.map((word) => nodes(word.nodes)),
    head: raw ? lines : head && nodes(head.nodes),
    children: nodes(children),
  };
}

test('keeps the tree of any script, with its comments and paragraphs, and is stable', () => {
  fc.assert(
    fc.property(content, (text) => {
      const before = parse(text, '', syntaxOf);
      fc.pre(!before.diagnostics.length);
      const once = laidOut(text);
      expect(shapeOf(parse(once, '', syntaxOf).tree)).toEqual(shapeOf(before.tree));
      expect(laidOut(once)).toBe(once);
    }),
    { seed: 17, numRuns: 1000 },
  );
}, 60_000);

const FLOWS = readdirSync(join(ROOT, 'flows')).filter((name) => /^[^_].*\.ws$/.test(name));

async function machineOf(path, source) {
  const { definition } = await compile(registry, { root: join(ROOT, 'flows'), path, source });
  return JSON.stringify(definition, (key, value) => (key === 'at' && value.line ? 0 : value)).replace(
    /line \d+( \(\d+\))?/g,
    'line',
  );
}

test.each(FLOWS)(
  '%s compiles to the same machine, however it was spaced before',
  async (path) => {
    const text = readFileSync(join(ROOT, 'flows', path), 'utf8');
    const mess = fc.array(fc.constantFrom('', ' ', '\t', '      '), { minLength: 7, maxLength: 23 });
    await fc.assert(
      fc.asyncProperty(mess, fc.boolean(), async (spaces, joined) => {
        let nth = 0;
        const any = () => spaces[nth++ % spaces.length];
        const indented = text.replace(/\n */g, () => `${any()}\n${any()}`);
        const messy = joined ? indented.replace(/(?<=\]\])[ \t]*\n[ \t]*(?=\S)/g, ' ') : indented;
        const once = laidOut(messy);
        expect(await machineOf(path, once)).toBe(await machineOf(path, messy));
        expect(laidOut(once)).toBe(once);
      }),
      { seed: 17, numRuns: 4 },
    );
  },
  60_000,
);
