import { inspect } from 'node:util';
import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, it } from 'vitest';
import { openStore } from '../../src/store/open.js';
import { faultyLink, freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { begin, newCall, open, turn } from './turns.js';

const statuses = async (work) => (await Promise.allSettled(work)).map(({ status }) => status);

describe.runIf(await hasPostgres())('PostgreSQL', () => {
  it('commits turns that come together in one transaction, and leaves the parsers of pg alone', async () => {
    const url = await freshDatabase();
    await begin(await open(url.replace(/^postgres:/, 'postgresql:')), 100);
    expect(await query(url, 'select count(distinct xmin::text) from turns')).toEqual([{ count: '1' }]);
    expect(pg.types.getTypeParser(pg.types.builtins.INT8)('1')).toBe('1');
  });

  it('fails only the turn that is refused, or whose call is locked', async () => {
    const store = await open(await freshDatabase());
    const [good, bad, locked] = await begin(store, 3);
    const fresh = turn(newCall('new'), 1);
    expect(await statuses([turn(good, 2), turn(bad, 2, { state: null }), fresh].map(store.commit))).toEqual([
      'fulfilled',
      'rejected',
      'fulfilled',
    ]);
    await store.bulk.transaction().execute(async (holder) => {
      await holder.selectFrom('calls').select('key').where('key', '=', locked.key).forUpdate().execute();
      expect(await statuses([turn(locked, 2), turn(good, 3)].map(store.commit))).toEqual([
        'rejected',
        'fulfilled',
      ]);
    });
    const calls = await store.db.selectFrom('calls').select('turn').orderBy('id').execute();
    expect(calls.map((call) => call.turn)).toEqual([3, 1, 1, 1]);
  });

  it('takes turns while every other connection is busy', async () => {
    const store = await open(await freshDatabase());
    await store.bulk.transaction().execute(async (holder) => {
      await sql`lock table dnc`.execute(holder);
      for (const db of [store.db, store.bulk])
        for (let count = 0; count < 8; count++) db.selectFrom('dnc').selectAll().execute().catch(String);
      const [call] = await begin(store, 1);
      expect(await store.call(call.id)).toMatchObject(call);
    });
    await Promise.all([store.db, store.bulk].map((db) => sql`select 1`.execute(db)));
  });

  it('loses and fails no turn when connections are cut, even in the middle of a transaction', async () => {
    const link = await faultyLink(await freshDatabase());
    const store = await open(link.url);
    const calls = await begin(store, 20);
    for (let number = 2; number <= 12; number++) {
      const commits = Promise.all(calls.map((call) => store.commit(turn(call, number))));
      if (number % 2) await new Promise(setImmediate).then(() => new Promise(setImmediate));
      link.cut();
      await commits;
      expect(await store.reply(calls[0], number)).toBe(`r${number}`);
    }
    const interrupted = store.db.transaction().execute(async (transaction) => {
      await transaction.deleteFrom('turns').execute();
      link.cut();
      await transaction.deleteFrom('calls').execute();
    });
    await expect(interrupted).rejects.toThrow();
    expect(await store.db.selectFrom('turns').select('number').execute()).toHaveLength(240);
  });

  it('gives up on connections that hang, and then makes new ones', async () => {
    const link = await faultyLink(await freshDatabase());
    const store = await open(link.url);
    const [call] = await begin(store, 1);
    const read = () => store.db.selectFrom('calls').select('turn').execute();
    await Promise.all([read(), read(), read(), store.call('a'), store.call('b'), store.call('c')]);
    link.hang();
    const results = await Promise.allSettled([store.commit(turn(call, 2)), read()]);
    expect(results.map(({ reason }) => reason.message)).toEqual(
      Array(2).fill('PostgreSQL did not answer in 3 seconds.'),
    );
    link.mend();
    expect(await store.commit(turn(call, 2))).toBe(call.key);
    expect(await read()).toEqual([{ turn: 2 }]);
  });

  it('refuses a database that cannot hold every character', async () => {
    const url = await freshDatabase({ options: "template template0 encoding 'LATIN1' locale 'C'" });
    await expect(openStore(url)).rejects.toThrow('Its encoding is LATIN1');
  });

  it('names no password when it cannot open a database', async () => {
    const url = new URL(await freshDatabase());
    const link = await faultyLink(url.href);
    link.refuse();
    const { host } = new URL(link.url);
    for (const wrong of [
      `postgres://nobody:hunter2@${url.host}${url.pathname}`,
      `postgres://nobody:hunter2@${host}/x`,
      `postgres://${host}/x?password=hunter2`,
      `postgres://nobody:hunter2@127.0.0.1:port/x`,
      `postgres://${url.host}/hunter2@${host}/x`,
      `mysql://nobody:hunter2@${host}/x`,
    ]) {
      const error = await openStore(wrong).catch((error) => error);
      expect(error.name).toBe('StoreError');
      expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
    }
  });
});
