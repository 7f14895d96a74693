import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { tableOf } from '../../src/store/dialects.js';
import { addToDnc, listedInDnc } from '../../src/store/dnc.js';
import { openStore } from '../../src/store/open.js';
import { Seal } from '../../src/store/seal.js';
import { readAsset, readDefinition, saveVersion } from '../../src/store/versions.js';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { project } from '../support/project.js';
import { begin, newCall, open, turn } from './turns.js';

const DATABASES = [
  ['SQLite', async () => `file:${project().path('a/calls.db')}`],
  ...((await hasPostgres()) ? [['PostgreSQL', freshDatabase]] : []),
];
const AWKWARD = [
  '\0',
  '\ud83d',
  '\udc00',
  '😀',
  '\\',
  '\\u0000',
  '\\ud8',
  '"',
  "'",
  '{',
  ',',
  'NULL',
  'é',
  '\n',
];
const awkward = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 6 });
/** What is left of a text where NUL and half a character cannot be kept. */
const plain = (text) => text.replace(/[\0\p{Cs}\ufffd]+/gu, '?');

describe.each(DATABASES)('on %s', (_name, database) => {
  it('lets only one of two writers take a turn', async () => {
    const url = await database();
    const [store, other] = [await open(url), await open(url)];
    const first = turn(newCall('CA1'), 1);
    const [key, loser] = (await Promise.all([store.commit(first), other.commit(first)])).sort();
    expect([typeof key, loser]).toEqual(['number', undefined]);
    const stored = await other.call('CA1');
    const second = (reply) => store.commit(turn(stored, 2, { reply }));
    expect(await Promise.all([second('first'), second('second')])).toEqual([key, undefined]);
    expect(await store.commit(turn(stored, 4))).toBeUndefined();
    expect([await store.reply(stored, 1), await store.reply(stored, 2)]).toEqual(['r1', 'first']);
    expect(await store.call('CA1')).toEqual({ ...newCall('CA1'), key, turn: 2, snapshot: 's2' });
    expect([await store.call('CA2'), await store.reply(stored, 3)]).toEqual([undefined, undefined]);
  });

  it("keeps a call's length among other calls' turns, from its own carrier only", async () => {
    const store = await open(await database());
    const [first, second] = await begin(store, 2);
    const [, key] = await Promise.all([
      store.time(first, 42),
      store.commit(turn(second, 2)),
      store.time({ ...second, carrier: 'other' }, 7),
    ]);
    expect(key).toBe(second.key);
    const rows = await store.db.selectFrom('calls').select(['id', 'duration']).execute();
    expect(Object.fromEntries(rows.map(Object.values))).toEqual({ [first.id]: 42, [second.id]: null });
  });

  it('gives each turn to one writer when they race for many calls in opposite orders', async () => {
    const url = await database();
    const stores = [await open(url), await open(url), await open(url)];
    const calls = await begin(stores[0], 60);
    for (let number = 2; number <= 8; number++) {
      const turns = calls.flatMap((call) => [turn(call, number), turn(newCall(`${call.id}-${number}`), 1)]);
      const keys = await Promise.all(stores.flatMap((store) => turns.reverse().map(store.commit)));
      const won = keys.filter(Boolean);
      expect([won.length, new Set(won).size]).toEqual([120, 120]);
    }
    const { rows } = await sql`select count(*) as turns, sum(at) as total from turns`.execute(stores[1].bulk);
    expect(rows).toEqual([{ turns: 60 * 15, total: 60 * (36 + 7) }]);
  });

  it('dates the end of a call by the first turn that ends it', async () => {
    const store = await open(await database());
    const [call] = await begin(store, 1);
    const at = Date.UTC(2030, 0, 1);
    await store.commit(turn(call, 2, { at, status: 'hangup' }));
    await store.commit(turn(call, 3, { at: at + 5, status: 'hangup', outcome: 'left' }));
    expect(await store.db.selectFrom('calls').selectAll().execute()).toMatchObject([
      { started_at: 1, updated_at: at + 5, ended_at: at, outcome: 'left' },
    ]);
  });

  it('takes any text, and keeps it exactly where it is JSON', async () => {
    const store = await open(await database());
    let count = 0;
    const property = fc.asyncProperty(awkward, async (text) => {
      const call = newCall(`${count++}${text}`, { from: text });
      const json = JSON.stringify({ text });
      const key = await store.commit(turn(call, 1, { outcome: text, snapshot: json, reply: json }));
      const stored = await store.call(call.id);
      expect([stored.key, plain(stored.from), stored.snapshot]).toEqual([key, plain(text), json]);
      expect(await store.reply(stored, 1)).toBe(json);
      await addToDnc(store.db, [{ phone: `+${count}`, carrier: 'local', reason: text, call: null }]);
      expect((await listedInDnc(store.db, [`+${count}`, text], 'local')).size).toBe(1);
      const table = tableOf(store.dialect, [{ text }], { text: 'text' });
      const { rows } = await sql`select * from ${table} as given`.execute(store.bulk);
      expect(plain(rows[0].text)).toBe(plain(text));
    });
    await fc.assert(property, { seed: 9, numRuns: 60 });
  });

  it('keeps a version with its audio', async () => {
    const store = await open(await database());
    const bytes = Uint8Array.of(0, 255, 92, 0);
    const definition = { meta: { name: 'x' } };
    const version = { definition, sources: new Map(), assets: new Map([['a.wav', bytes]]) };
    const id = await saveVersion(store, version);
    expect(await saveVersion(store, version)).toBe(id);
    expect(await readDefinition(store, id)).toEqual(definition);
    expect([...(await readAsset(store, 'a.wav')).bytes]).toEqual([...bytes]);
  });

  it('refuses a database from a newer version', async () => {
    const url = await database();
    await (await open(url)).db
      .insertInto('migrations')
      .values({ name: '999-later', applied_at: 1 })
      .execute();
    await expect(openStore(url)).rejects.toThrow('A newer Wordscript');
  });
});

it('refuses a file that is no database', async () => {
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
