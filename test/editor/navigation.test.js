import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complete } from '../../src/editor/completion.js';
import { format } from '../../src/editor/format.js';
import { hover } from '../../src/editor/hover.js';
import { definition, references, rename } from '../../src/editor/navigation.js';
import { folds, outline } from '../../src/editor/outline.js';
import { ROOT } from '../support/project.js';
import { editing } from '../support/workspace.js';

const places = (workspace, locations) =>
  locations.map(
    ({ file, range: { start } }) => `${workspace.pathOf(file)}:${start.line + 1}:${start.character + 1}`,
  );

/** The files that a rename changes, as they would then be. */
async function renamed(files, name = 'NEW') {
  const { workspace, file, position } = editing(files);
  const texts = {};
  for (const { file: changed, range } of (await rename(workspace, file, position, name)).toReversed()) {
    const path = workspace.pathOf(changed);
    const lines = (texts[path] ?? workspace.source(changed).typed).split('\n');
    const line = lines[range.start.line];
    lines[range.start.line] = line.slice(0, range.start.character) + name + line.slice(range.end.character);
    texts[path] = lines.join('\n');
  }
  return texts;
}

test('goes to a target as the compiler finds it, and to a file', async () => {
  const at = async (files) => {
    const { workspace, file, position } = editing({ '_b.ws': '[[section x B.]]', ...files });
    return places(workspace, await definition(workspace, file, position));
  };
  expect(await at({ 'a.ws': '[[include _b]] [[go ‸x]] [[! X]]' })).toEqual(['a.ws:1:29']);
  expect(await at({ 'a.ws': '[[import _b]] [[detour b.‸x]]' })).toEqual(['_b.ws:1:11']);
  expect(await at({ 'a.ws': '[[include ‸b]]' })).toEqual(['_b.ws:1:1']);
  expect(await at({ 'a.ws': '[[include _c]]\n[[! x]]', '_c.ws': '[[go x‸]]' })).toEqual(['a.ws:2:5']);
  expect(await at({ 'a.ws': '[[set v 1]] [[$ ‸v]] [[go nowhere]] [[prompt' })).toEqual(['a.ws:1:7']);
});

test('lists references, with or without the definition', async () => {
  const { workspace, file, position } = editing('[[! ‸a]] a [[a a a]]\n[[action go a]] [[# [[go a]] ]]');
  expect(places(workspace, await references(workspace, file, position))).toEqual([
    'main.ws:1:5',
    'main.ws:1:15',
    'main.ws:2:13',
  ]);
  expect(await references(workspace, file, position, false)).toHaveLength(2);
});

test.each([
  '[[prompt Which n? [[@ save: §]] [[response n]] ]] [[$ ‸§]] n',
  '[[set ‸§ = 1]] [[if  not   §  and "n \\]" !=  §.n\n [[set m =  § +\n §]] ]] [[each  x  in   §\n[[$ x]] ]]',
  '[[@ expects: all]] [[prompt Who? [[choose ‸§ in all [[@ key: §.n]] [[label [[$ §.n]] ]] ]] ]] [[$ §]]',
  '[[@ expects: all]] [[find ‸§ in all where §.n = 1]] [[if §\n n]]',
  '[[prompt Card? [[collect ‸§ digits]] ]] [[request r https://x.example/n/[[$ §]]]]',
  '[[@ ‸§: x]] [[$ @§]] [[if @§ = "n" [[ n ]] ]] [[set n 1]]',
  'Cafe\u0301\u200b 😀 [[go "§"]] [[section ‸§ n]]',
])('renames every § of %j, and nothing else', async (text) => {
  expect(await renamed(text.replaceAll('§', 'n'))).toEqual({
    'main.ws': text.replace('‸', '').replaceAll('§', 'NEW'),
  });
});

test('renames through a partial in every flow that shares it', async () => {
  const files = {
    'a.ws': '[[include _p]] [[section ‸end A.]]',
    'b.ws': '[[include _p]] [[section end B.]]',
    'c.ws': '[[import a]] [[go a.end]]',
    'd.ws': '[[go end]] [[! end]]',
    '_p.ws': '[[go end]]',
  };
  expect(await renamed(files)).toEqual({
    'a.ws': '[[include _p]] [[section NEW A.]]',
    'b.ws': '[[include _p]] [[section NEW B.]]',
    'c.ws': '[[import a]] [[go a.NEW]]',
    '_p.ws': '[[go NEW]]',
  });
});

test.each([
  ['[[! ‸a]] [[section b]]', 'B', 'already in use'],
  ['[[set ‸a 1]] [[set b 2]]', 'b', 'already in use'],
  ['[[set ‸a 1]]', 'a b', 'cannot be the name'],
  ['[[set ‸a 1]]', 'call', 'would cause a fault'],
  ['[[set ‸a 1]] [[if a\nx]]', 'not', 'would cause a fault'],
  ['[[$ ‸call.from]]', 'b', 'not named by this script'],
  ['[[@ ‸title: x]]', 'b', 'not named by this script'],
  ['[[@ expects: a]] [[$ ‸a]]', 'b', 'given from outside'],
  ['[[set ‸a 1]] [[request r https://x.example [[@ send: a]] ]]', 'b', 'sent to a service'],
  ['Hel‸lo', 'b', 'There is no'],
])('refuses to rename in %j to %s', async (text, name, reason) => {
  await expect(renamed(text, name)).rejects.toThrow(reason);
});

test('judges a partial by the flows that include it, with unsaved text and what changes on disk', async () => {
  const { workspace, path, write } = editing({
    'a.ws': '[[include _p]]',
    '_p.ws': '[[go end]]',
    '_lone.ws': '[[go x]] [[$ y]] [[promt]]',
  });
  const ids = async (within, file) => (await within.diagnostics(path(file))).map(({ id }) => id);
  expect(await ids(workspace, '_lone.ws')).toEqual(['unknown-tag']);
  expect(await ids(workspace, '_p.ws')).toEqual(['unknown-target']);
  expect(await ids(workspace.with([[path('a.ws'), '[[include _p]] [[! end]]']]), '_p.ws')).toEqual([]);
  expect(await ids(workspace, 'a.ws')).toEqual(['unknown-target']);
  write('_p.ws', 'Hello.');
  expect(await ids(workspace, 'a.ws')).toEqual([]);
});

test('outlines and folds', async () => {
  const { workspace, file } = editing(
    '[[# a\nb]]\n[[section s\n  [[! l]]\n  [[prompt Go on? Say so.\n    [[response yes]]\n  ]]\n]]',
  );
  const names = (headings) =>
    headings.map(({ kind, name, children }) => [`${kind} ${name}`, ...names(children)]);
  expect(names(await outline(workspace, file))).toEqual([['section s', ['location l'], ['prompt Go on?']]]);
  expect(folds(workspace, file)).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 2, endLine: 6 },
    { startLine: 4, endLine: 5 },
  ]);
});

test('answers anywhere in a script that is half typed', async () => {
  const whole = readFileSync(join(ROOT, 'flows/menu.ws'), 'utf8');
  const { workspace: saved, file } = editing('');
  await fc.assert(
    fc.asyncProperty(
      fc.nat(whole.length),
      fc.nat(60),
      fc.constantFrom('', '[[', ']]', '[[$ ', '"', '[[@'),
      async (at, cut, typed) => {
        const before = whole.slice(0, at) + typed;
        const workspace = saved.with([[file, before + whole.slice(at + cut)]]);
        const position = workspace.source(file).positionAt(before.length);
        expect((await complete(workspace, file, position)).range.end).toEqual(position);
        for (const feature of [hover, definition, references]) await feature(workspace, file, position);
        for (const { range, selectionRange } of await outline(workspace, file))
          expect(selectionRange.end.line).toBeLessThanOrEqual(range.end.line);
        folds(workspace, file);
        await format(workspace, file);
      },
    ),
    { seed: 17, numRuns: 60 },
  );
});
