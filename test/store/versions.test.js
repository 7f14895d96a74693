import { describe, expect, it } from 'vitest';
import { removeVersions } from '../../src/operations/unused-versions.js';
import { readAsset, readDefinition, readSources, saveVersion } from '../../src/store/versions.js';
import { until } from '../server/trouble.js';
import { project } from '../support/project.js';
import { ACCOUNT, testDatabase } from '../support/server.js';
import { ring } from '../support/sockets.js';
import { open } from './turns.js';

const rows = (length) =>
  Array.from({ length }, (_, n) => ({ id: `${n}`, name: `José "${n}" 😀`, due: n / 4 }));
const versionOf = (data, text = 'Hello.', more = {}) => ({
  definition: { states: { text }, meta: { name: 'x', data } },
  sources: new Map(Object.entries({ 'x.ws': text, ...more })),
  assets: new Map(),
});

describe('a large table', () => {
  it.each([
    ['a list', rows(12_000)],
    [
      'lists inside records',
      { before: 1, inner: { rows: rows(6000), gaps: [undefined, 2] }, all: [rows(6000), []] },
    ],
    ['a record', Object.fromEntries(rows(6000).map((row) => [`k${row.id}`, row]))],
    ['a text', 'x'.repeat(300_000)],
  ])('is read back as it was: %s', async (_kind, table) => {
    const store = await open(await testDatabase());
    const version = versionOf({ small: [1], table });
    const read = await readDefinition(store, await saveVersion(store, version));
    expect(JSON.stringify(read) === JSON.stringify(version.definition)).toBe(true);
  });

  it('is stored once for the versions that share it, is served to nobody, and goes with the last', async () => {
    const store = await open(await testDatabase());
    const ids = async () => (await store.db.selectFrom('assets').select('id').execute()).map(({ id }) => id);
    const save = (text) =>
      saveVersion(store, versionOf({ table: rows(6000) }, text, { 't.csv': 'a,b\n'.repeat(50_000) }));
    const first = await save('One.');
    const pieces = await ids();
    const second = await save('Two.');
    expect([await ids(), await readAsset(store, pieces[0])]).toEqual([pieces, undefined]);
    expect(JSON.stringify(await store.db.selectFrom('versions').selectAll().execute()).length).toBeLessThan(
      2000,
    );
    expect((await readSources(store, second))['t.csv']).toMatch(/^a,b\n.*\n…$/s);

    const { signal } = new AbortController();
    await store.db.updateTable('versions').set({ loaded_at: 0 }).where('id', '=', first).execute();
    await removeVersions(store.db, 1, signal);
    expect((await readDefinition(store, second)).meta.data.table).toHaveLength(6000);
    await removeVersions(store.db, Date.now() + 1, signal);
    expect(await ids()).toEqual([]);
  });

  it("is compiled on a thread with the folder's plugins, and its errors keep the last good version", async () => {
    const plugin = `import { isMainThread } from 'node:worker_threads';
      export default { manifest: { name: 'Where' }, install({ register }) {
        register.tag('where', { compile: (_element, script) => script.say(isMainThread ? 'main' : 'thread') });
      } };`;
    const table = (length) => `id\n${Array.from({ length }, (_, n) => n).join('\n')}`;
    const script =
      '[[import t.csv]] [[where]] [[find r in t where r.id = 19999 [[else [[exit]] ]] ]] [[$ r.id]]';
    const files = project({
      'flows/x.ws': script,
      'flows/t.csv': table(3),
      'flows/plugins/where.mjs': plugin,
    });
    const server = await files.serve({ TWILIO_AUTH_TOKEN: ACCOUNT.authToken });
    expect((await ring(server, 'x')).xml).toContain('main');
    files.write('flows/t.csv', table(20_000));
    await until(async () => expect((await ring(server, 'x')).xml).toContain('thread 19999'));
    files.write('flows/x.ws', `${script} [[go nowhere]]`);
    await until(() => expect(server.output).toContain('unknown-target'));
    expect((await ring(server, 'x')).xml).toContain('thread 19999');
  }, 90_000);
});
