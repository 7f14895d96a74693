import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { project } from '../support/project.js';
import { diagnosticsOf, engineWith, faults, heard } from '../support/script.js';

const registering =
  (filters) =>
  ({ register }) => {
    for (const [name, filter] of Object.entries(filters)) register.filter(name, filter);
  };
const engineOf = (filters) => engineWith(registering(filters)).engine;
const adding = (word, more) => ({ source: (text) => `${text} ${word}`, ...more });

test('only the filters that a script names run: by priority, then in its order', async () => {
  const engine = engineOf({ a: adding('a'), b: adding('b'), first: adding('first', { priority: 1 }) });
  expect(await heard('Hi', [], engine)).toEqual(['Hi']);
  expect(await heard('[[@ plugin: b, A, b]] Hi', [], engine)).toEqual(['Hi b a']);
  expect(await heard('[[@ plugin: a, first]] Hi', [], engine)).toEqual(['Hi first a']);
});

test("an included file gets the script's filters, and keeps its own to itself", async () => {
  const files = { 'main.ws': '[[@ plugin: a]] [[include part]] Main', '_part.ws': '[[@ plugin: b]] Part' };
  expect(await heard(files, [], engineOf({ a: adding('a'), b: adding('b') }))).toEqual(['Part a b Main a']);
});

test('a tree filter may add nodes that have no place', async () => {
  const bold = { type: 'element', tag: 'b', children: [{ type: 'text', text: ' there' }] };
  const engine = engineOf({ more: { tree: (tree) => ({ ...tree, children: [...tree.children, bold] }) } });
  expect(await heard('[[@ plugin: more]] Hi', [], engine)).toEqual(['Hi there']);
});

test('init runs once, on first use, and again after it has failed', async () => {
  let starts = 0;
  const init = async () => {
    if (++starts === 1) throw new Error('not yet');
  };
  const engine = engineOf({ a: adding('a', { init }) });
  await heard('Hi', [], engine);
  expect(starts).toBe(0);
  expect(await faults('[[@ plugin: a]] Hi', engine)).toEqual(['1:13 plugin-failed']);
  await Promise.all([1, 2, 3].map(() => heard('[[@ plugin: a]] Hi', [], engine)));
  expect(starts).toBe(2);
});

test.each([
  ['a, lexicn', '1:16 unknown-filter', /"lexicn".*Did you mean "lexicon"/],
  ['a,\n  gone', '2:3 unavailable-filter', /"gone" cannot run here. Install it./],
  ['no', '1:13 unavailable-filter', /"no".*Install/],
  ['a, rival', '1:16 conflicting-filters', /"a" and "rival".*Remove one/],
  ['rival, a', '1:20 conflicting-filters', /"rival" and "a"/],
  ['number', '1:13 plugin-failed', /"number" failed: its source\(\) must give text/],
  ['stump', '1:13 plugin-failed', /"stump" failed: its tree holds something/],
])('plugin: %s is refused at the name', async (list, fault, message) => {
  const engine = engineOf({
    a: adding('a'),
    gone: adding('', { available: async () => 'Install it.' }),
    no: adding('', { available: () => false }),
    rival: adding('', { conflicts: ['A'] }),
    number: { source: () => 3 },
    stump: { tree: (tree) => ({ ...tree, children: ['text'] }) },
  });
  const script = `[[@ plugin: ${list}]] Hi`;
  expect(await faults(script, engine)).toEqual([fault]);
  expect((await diagnosticsOf(script, engine))[0].message).toMatch(message);
});

test('a filter list inside an element, a malformed filter and a swollen script are all told of', async () => {
  const engine = engineOf({ swell: { source: () => 'a'.repeat(11e6) } });
  expect(await faults('[[section s [[@ plugin: swell]] Hi]]', engine)).toEqual(['1:25 misplaced-attribute']);
  expect(await faults('[[@ plugin: swell]]', engine)).toEqual(['1:1 too-large']);
  expect(() => engineOf({ idle: { version: 1 } })).toThrow(/"Mine 1": the filter "idle" needs a source/);
});

test("diagnostics show the author's line, however many a filter adds and removes", async () => {
  const rewrite = (text) =>
    `Welcome.\n\n${text}`
      .replace(/^%.*\n/gm, '')
      .replaceAll('ACME', 'Acme\nWater and\nSewage')
      .replaceAll('Line', 'A row numbered');
  const engine = engineOf({ rewrite: { source: rewrite } });
  const line = fc.constantFrom('% [[go nowhere]]', '', 'This is ACME.', 'Line one.', 'Yes.', '[[pause 1s]]');
  const lines = fc.array(line, { maxLength: 12 });
  const lead = fc.constantFrom('', '  ', 'Line two from ACME. ');
  const property = fc.asyncProperty(lines, lead, lines, async (above, before, below) => {
    const source = `${before}[[shuot Hey]]`;
    const script = ['[[@ plugin: rewrite]]', ...above, source, ...below, ''].join('\n');
    expect(await diagnosticsOf(script, engine)).toMatchObject([
      { id: 'unknown-tag', line: above.length + 2, column: before.length + 3, source },
    ]);
  });
  await fc.assert(property, { seed: 8, numRuns: 150 });
});

test('a fault in what a filter wrote points at what it replaced, as do the states of a call', async () => {
  const source = (text) =>
    `\n\n${text.replace(/^-> (\w+)$/gm, '[[pause 1s]]\n[[go\n$1]]').replace('BEEP', '\n[[oops]]')}`;
  const engine = engineOf({ arrows: { source } });
  expect(
    await diagnosticsOf('[[@ plugin: arrows]]\nHello.\nBEEP\nWell.\n-> nowhere\n', engine),
  ).toMatchObject([
    { id: 'unknown-tag', line: 3, source: 'BEEP' },
    { id: 'unknown-target', line: 5, column: 4, source: '-> nowhere' },
  ]);
  const { definition } = await engine.compile('[[@ plugin: arrows]]\n-> end\n[[! end]]');
  expect(Object.values(definition.states).find(({ meta }) => meta.kind === 'location').meta.at.line).toBe(3);
});

test('results are kept across engines until the version or the text changes', async () => {
  const cache = project().path('cache');
  let runs = 0;
  const say = async (text, version) => {
    const filter = { version, source: (given) => `${given} ${++runs}` };
    const plugins = [...standardPlugins(), { manifest: { name: 'Mine' }, install: registering({ filter }) }];
    return (await heard(`[[@ plugin: filter]] ${text}`, [], createWordscriptEngine({ plugins, cache })))[0];
  };
  expect([await say('Hi', 1), await say('Hi', 1), await say('Hi', 2), await say('Ho', 2)]).toEqual([
    'Hi 1',
    'Hi 1',
    'Hi 2',
    'Ho 3',
  ]);
  expect([await say('Ho'), await say('Ho')]).toEqual(['Ho 4', 'Ho 5']);
  const [entry, ...others] = readdirSync(cache);
  expect(others).toEqual([]);
  writeFileSync(join(cache, entry), 'damaged');
  expect(await say('Ho', 2)).toBe('Ho 6');
});
