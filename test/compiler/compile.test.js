import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createActor } from 'xstate';
import { createWordscriptEngine } from '../../src/index.js';
import { project } from '../support/project.js';
import { compiled, diagnosticsOf, faults, heard } from '../support/script.js';

const ids = async (script) => (await diagnosticsOf(script)).map(({ id }) => id);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const nested = (depth, inner) => `${'[[ '.repeat(depth)}${inner}${' ]]'.repeat(depth)}`;

test('an XState actor can run the machine by its readable events', async () => {
  const { machine } = await compiled('Hi. [[prompt Go on? [[response yes [[exit]] ]] ]]');
  const actor = createActor(machine).start();
  expect(actor.getSnapshot().value).toBe('ask go on');
  actor.send({ type: 'nomatch' });
  expect(actor.getSnapshot().status).toBe('active');
  actor.send({ type: 'response yes' });
  expect(actor.getSnapshot().status).toBe('done');
});

test('a partial included twice has its own targets each time, and sees those of its includer', async () => {
  const files = {
    'main.ws': '[[include part]] [[include _part.ws]] [[include leave]] no [[! out]] end',
    '_part.ws': 'a [[go out]] no [[! out]] b',
    '_leave.ws': '[[go out]]',
  };
  expect(await heard(files)).toEqual(['a b a b end']);
});

test('an imported script plays only where it is asked for', async () => {
  const files = {
    'main.ws': '[[import lib.ws]] [[import shop.yaml]] a [[detour lib.hi]] [[$ shop.city]]',
    'lib.ws': 'no [[section hi b]] no',
    'shop.yaml': 'city: Leeds',
  };
  expect(await heard(files)).toEqual(['a b Leeds']);
});

test('two data files cannot take one name, but one may be imported twice', async () => {
  const data = { 'a/shop.json': '1', 'b/shop.json': '2' };
  expect(await ids({ ...data, 'main.ws': '[[import a/shop.json]] [[import b/shop.json]]' })).toEqual([
    'duplicate-import',
  ]);
  expect(await ids({ ...data, 'main.ws': '[[import a/shop.json]] [[import ./a/shop.json]] x' })).toEqual([]);
});

test('a link cannot lead out of the flows folder', async () => {
  const { path } = project({
    'flows/main.ws': '[[include link.ws]] [[include ../other.ws]]',
    'other.ws': 'x',
  });
  symlinkSync(path('other.ws'), path('flows/link.ws'));
  const error = await createWordscriptEngine()
    .load(path('flows/main.ws'))
    .catch((thrown) => thrown);
  expect(error.diagnostics.map(({ id }) => id)).toEqual(['outside-flows', 'outside-flows']);
});

test('includes that multiply are refused before they are expanded', async () => {
  const files = { 'main.ws': '[[include 0]]', '40.ws': '' };
  for (let n = 0; n < 40; n++) files[`${n}.ws`] = `[[include ${n + 1}]] [[include ${n + 1}]]`;
  expect(await ids(files)).toEqual(['too-large']);
});

test('the size limit counts bytes', async () => {
  expect(await ids('é'.repeat(6_000_000))).toEqual(['too-large']);
});

test('the nesting limit is 100, across includes too', async () => {
  expect(await ids(nested(100, 'x'))).toEqual([]);
  expect(await ids(nested(50_000, 'x'))).toEqual(['too-deep']);
  const main = nested(49, '[[include part]]');
  expect(await ids({ 'main.ws': main, '_part.ws': nested(50, 'x') })).toEqual([]);
  expect(await ids({ 'main.ws': main, '_part.ws': nested(51, 'x') })).toEqual(['too-deep']);
});

test('attributes hold for their whole scope, and inner scopes override them', async () => {
  const script =
    '[[$ @x]] [[ [[$ @x @y]] [[@ x: 2]] [[@ timeout: 1s]] [[ [[$ @x @y]] ]] ]] [[@ x: 1]] [[@ y: 3]]';
  expect(await heard(script)).toEqual(['1 2 3 2 3']);
  expect(await faults('[[@ title: [[$ name]] ]] a')).toEqual(['1:5 not-literal']);
});

test("the author's attributes are not copied into every scope", async () => {
  const script = lines(300, (n) => `[[@ a${n}: x]] [[ [[@ timeout: ${n + 1}s]] x ]]`);
  const { scopes } = (await compiled(script)).definition.meta;
  expect(scopes.at(-1)).toEqual({ title: 'script', timeout: '300s' });
});

test('misspellings get a suggestion, and a flood of them is cut short', async () => {
  const found = await diagnosticsOf('[[@ timeuot: 2s]] [[promt a]] [[! menu]] [[go mneu]]');
  expect(found.map(({ message }) => /Did you mean "(\w+)"/.exec(message)[1])).toEqual([
    'timeout',
    'prompt',
    'menu',
  ]);
  const flood = await ids(lines(2000, (n) => `[[go x${n}]]`));
  expect([flood.length, flood.at(-1)]).toEqual([501, 'too-many']);
});

test('hundreds of keywords that each ask a question compile, and come back', async () => {
  const keywords = lines(350, (n) => `[[keyword #${n} [[prompt Inner ${n}? [[response yes]] ]] ]]`);
  const script = `${keywords} [[keyword help [[ Helped. ]] ]] [[prompt Outer? [[response yes]] ]]`;
  const inputs = [{ keys: '#300' }, { speech: 'help' }, { speech: 'yes' }];
  expect(await heard(script, inputs)).toEqual(['Outer?', 'Inner 300?', 'Helped. Inner 300?', 'Outer?']);
}, 60_000);
