import { readdirSync, readFileSync, statSync } from 'node:fs';
import { sql } from 'kysely';
import { describe, expect, it } from 'vitest';
import { copyStore } from '../../src/store/copy.js';
import { client, people, script, twilio, until } from '../campaigns/campaign.js';
import { dump, FLOWS } from '../operations/stored.js';
import { begin, newCall, open, turn } from '../store/turns.js';
import { freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project } from '../support/project.js';
import { ring } from '../support/sockets.js';

const FILE = '.wordscript/wordscript.db';

/** Every row of every table, in an order that does not depend on the database. */
async function contentsOf(url) {
  const store = await open(url);
  const tables = Object.entries(await dump(store.db));
  await store.close();
  return Object.fromEntries(
    tables.map(([name, rows]) => [name, rows.map((row) => JSON.stringify(row)).sort()]),
  );
}

it('backs up a store that is being written to, for its owner alone, and over no other file', async () => {
  const { path, run } = project();
  expect((await run(['store', 'backup', 'a.db'])).stderr).toContain('There is no database');
  const store = await open(`file:${path(FILE)}`);
  let done;
  await begin(store, 50);
  const backing = run(['store', 'backup', 'old/a.db']).then((result) => {
    done = result;
  });
  for (let count = 0; !done && count < 50_000; count++) await store.commit(turn(newCall(`more${count}`), 1));
  await backing;
  expect(done).toMatchObject({ code: 0, stdout: expect.stringContaining('WORDSCRIPT_SECRET') });
  expect(readdirSync(path('old'))).toEqual(['a.db']);
  expect(statSync(path('old/a.db')).mode & 0o777).toBe(0o600);

  const bytes = readFileSync(path('old/a.db'));
  expect(await run(['store', 'backup', 'old/a.db'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('exists'),
  });
  expect(readFileSync(path('old/a.db')).equals(bytes)).toBe(true);
  const { calls, turns } = await contentsOf(`file:${path('old/a.db')}`);
  expect(calls.length).toBeGreaterThanOrEqual(50);
  expect(turns).toHaveLength(calls.length);
});

describe.runIf(await hasPostgres())('copying into PostgreSQL', () => {
  it('takes every row along, and a call in progress and a campaign go on', async () => {
    const url = await freshDatabase();
    const { carrier, env } = await twilio();
    const files = project({ 'flows/visit.ws': script(), 'flows/card.ws': FLOWS['card.ws'] });
    const before = await files.serve(env);
    const call = await ring(before, 'card');
    const { next } = await call.hook(call.next, { Digits: '4711' });
    const old = client(before.url);
    const id = await old.start(people(20), { rate: 8, concurrency: 1 });
    await until(() => expect(carrier.placed.length).toBeGreaterThan(2));
    await old.api('POST', `/campaigns/${id}/pause`);
    await old.reaches(id, ({ contacts }) => !contacts.calling && contacts.waiting);
    await old.api('GET', '/reports/visit');
    await expect(copyStore(files.path(FILE), url)).rejects.toThrow('is in use');
    await before.stop();

    const { stdout } = await files.run(['store', 'copy', url]);
    expect(stdout).toMatch(/1 campaign.*same WORDSCRIPT_SECRET.*\.wordscript\/secret/s);
    expect(await contentsOf(url)).toEqual(await contentsOf(`file:${files.path(FILE)}`));
    await expect(copyStore(files.path(FILE), url)).rejects.toThrow('has data already');

    const WORDSCRIPT_SECRET = readFileSync(files.path('.wordscript/secret'), 'utf8');
    const after = await files.serve({ ...env, WORDSCRIPT_SECRET, DATABASE_URL: url, PORT: before.port });
    expect((await call.hook(next, { Digits: '2025550199' })).xml).toContain('We will call');
    const { api, reaches } = client(after.url);
    await api('POST', `/campaigns/${id}/resume`);
    expect((await reaches(id, 'completed', 30_000)).contacts.done).toBe(20);
    expect(carrier.placed).toHaveLength(20);
  }, 90_000);

  it('copies all or nothing, and never gives a key out again', async () => {
    const url = await freshDatabase();
    const file = project().path(FILE);
    let store = await open(`file:${file}`);
    await begin(store, 2500);
    await store.db.deleteFrom('calls').where('key', '>', 2400).execute();
    await store.db
      .updateTable('calls')
      .set({ outcome: 'a\0b', updated_at: 1.5 })
      .where('key', '=', 1)
      .execute();
    await store.db
      .insertInto('assets')
      .values({ id: 'a', bytes: Buffer.of(0, 92, 255) })
      .execute();
    await sql`create table zebras (name text)`.execute(store.db);
    await store.close();
    await expect(copyStore(file, url)).rejects.toThrow(/Nothing was copied.*zebras/);
    expect(await query(url, 'select 1 from calls')).toEqual([]);

    await query(url, 'create table zebras (name text)');
    expect(await copyStore(file, url)).toMatchObject({ calls: 2400, turns: 2500, zebras: 0 });
    expect(await query(url, 'select bytes from assets')).toEqual([{ bytes: Buffer.of(0, 92, 255) }]);
    store = await open(url);
    expect(await store.commit(turn(newCall('next'), 1))).toBe(2501);
  });
});
