import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../src/importers/markdown/convert.js';
import { diagnosticsOf, heard } from '../support/script.js';

function imported(markdown) {
  const warnings = [];
  const script = convert(markdown, { file: 'notes.md', warn: (message) => warnings.push(message) });
  return { script: script.trimEnd(), warnings };
}

test.each([
  ['# One\n\nTwo\n---', '[[h 1 One]]\n\n[[h 2 Two]]'],
  ['*a* and **b**.', '[[i a]] and [[b b]].'],
  ['- a\n  - b\n- [x] c', '[[* a\n\n  [[* b]] ]]\n[[* Done: c]]'],
  ['3. a\n4. b', '[[* 3. a]]\n[[* 4. b]]'],
  ['[us][1]\n\n[1]: <https://example.org/a b>', '[[a https://example.org/a%20b us]]'],
  ['\ufeff---\r\ntitle: "A: b"\r\n---\r\nHi', '[[@ title: A: b]]\n\nHi'],
  ['+++\ntitle = "T"\n+++\nHi', '[[@ title: T]]\n\nHi'],
  ['Fish &amp; `a &amp; <b>`', 'Fish & a &amp; <b>'],
  ['<p>Hi</p>\n\n<!-- later -->', '[[html <p>Hi</p>]]\n\n[[# later ]]'],
  [
    'A[^z] b[^y].\n[^y]: Why.\n[^z]: *Zed*.',
    'A (note 1) b (note 2).\n\n[[h 2 Notes]]\n\n[[* Note 1: [[i Zed]].]]\n[[* Note 2: Why.]]',
  ],
])('%j maps to elements with no warning', (markdown, script) => {
  expect(imported(markdown)).toEqual({ script, warnings: [] });
});

test.each([
  ['| Day | Open |\n|-|-|\n| Mon | 9 |', '[[* Day: Mon; Open: 9]]', 'table'],
  ['| Day |\n|-|\n| Mon | spare |', 'spare', 'more cells'],
  ['![A map](map.png)', '[[a map.png A map]]', 'map.png'],
  ['```js\na[[0]]\n```', 'a\\[\\[0\\]\\]', 'code'],
  ['> Wise.', 'Wise.', 'quotation'],
  ['~~old~~', '[[ignore old]]', 'Struck'],
  ['[x](ftp://example.org)', 'x[[# Link: ftp://example.org ]]', 'cannot link'],
  ['---\nauthor: Me\n---\nHi', '[[# author: Me ]]', 'front matter'],
  ['Hi[^a]', '\\[^a\\]', 'no text'],
  ['[^a]: Alone.', 'Note 1: Alone.', 'Nothing refers'],
])('%j is kept, and the change is told', (markdown, kept, told) => {
  const { script, warnings } = imported(markdown);
  expect(script).toContain(kept);
  expect(warnings.join('\n')).toContain(told);
});

test('double brackets are said, not run', async () => {
  expect(await heard(imported('Type [[exit]] or **[[go x]]** now.').script)).toEqual([
    'Type [[exit]] or [[go x]] now.',
  ]);
});

test('what is too long or not text is refused, and deep nesting is flattened', async () => {
  expect(() => imported('a'.repeat(1_000_001))).toThrow('notes.md is too long');
  expect(() => imported('PK\0\0')).toThrow('notes.md is not text');
  expect(await heard(imported(`${'- '.repeat(120)}deep`).script)).toEqual(['deep']);
});

test('the result always compiles, and keeps every word', async () => {
  const signs = [
    ...'[[ ]] [ ] \\ * ** _ ` ``` ~~ | ( ) " “ ! <b> </b> <!-- --> [^a] &#91; &#x200b; \u200b [[exit]] ]( javascript: <https://example.org>'.split(
      ' ',
    ),
    ...[
      ' ',
      '\n',
      '\n\n',
      '\n# ',
      '\n- ',
      '\n1. ',
      '\n> ',
      '\n    ',
      '\n[^a]: ',
      '\n---\n',
      '---\ntitle: ',
      '\n|-|-|\n',
      '\n[r]: ',
    ],
  ];
  const check = async (parts) => {
    const markdown = parts.map((part, index) => part ?? `w${index}w`).join('');
    const { script } = imported(markdown);
    expect((await diagnosticsOf(script)).filter(({ severity }) => severity === 'error')).toEqual([]);
    for (const word of markdown.match(/w\d+w/g) ?? []) expect(script).toContain(word);
  };
  const parts = fc.array(fc.option(fc.constantFrom(...signs), { freq: 4 }), { maxLength: 30, size: 'max' });
  await fc.assert(fc.asyncProperty(parts, check), { seed: 5, numRuns: 750 });
}, 30_000);
