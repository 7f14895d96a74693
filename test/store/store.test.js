import { writeFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { openStore } from '../../src/store/open.js';
import { Seal } from '../../src/store/seal.js';
import { project } from '../support/project.js';

const call = {
  id: 'CA1',
  flow: 'x',
  version: 'v',
  medium: 'phone',
  direction: 'inbound',
  from: null,
  to: null,
  carrier: 'local',
};
const turn = (number, more) => ({
  call,
  number,
  at: 1,
  status: 'in-progress',
  outcome: null,
  state: 's',
  snapshot: `s${number}`,
  reply: `r${number}`,
  events: '[]',
  ...more,
});

async function open(url = `file:${project().path('a/calls.db')}`) {
  const store = await openStore(url);
  onTestFinished(store.close);
  return { store, url };
}

it('lets only one of two writers take a turn', async () => {
  const { store, url } = await open();
  const { store: other } = await open(url);
  expect((await Promise.all([store.commit(turn(1)), other.commit(turn(1))])).sort()).toEqual([1, undefined]);
  const stored = await other.call('CA1');
  const second = (reply) => store.commit(turn(2, { call: stored, reply }));
  expect(await Promise.all([second('first'), second('second')])).toEqual([1, undefined]);
  expect([await store.reply(stored, 1), await store.reply(stored, 2)]).toEqual(['r1', 'first']);
  expect(await store.call('CA1')).toMatchObject({ turn: 2, snapshot: 's2' });
});

it('refuses a database from a newer version, and a file that is no database', async () => {
  const { store, url } = await open();
  await store.db.insertInto('migrations').values({ name: '999-later', applied_at: 1 }).execute();
  await expect(openStore(url)).rejects.toThrow('A newer Wordscript');
  const file = project().path('notes.txt');
  writeFileSync(file, 'These are my notes, and not a database at all.');
  await expect(openStore(`file:${file}`)).rejects.toThrow(/notes\.txt cannot be opened/);
});

it('seals what is secret, so that only the same key opens it', () => {
  const text = new Seal('one').write({ pin: '4711' }, true);
  expect(text).not.toContain('4711');
  expect(new Seal('one').read(text)).toEqual({ pin: '4711' });
  expect(() => new Seal('two').read(text)).toThrow('WORDSCRIPT_SECRET');
});
