import pg from 'pg';
import { describe, expect, it } from 'vitest';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { dialing, people, until } from './campaign.js';

describe.runIf(await hasPostgres())('calls that last, on PostgreSQL', () => {
  it('are checked again at whole times, and leave connections for others while their campaign is locked', async () => {
    const DATABASE_URL = await freshDatabase();
    const ends = [];
    const population = () => ({ talk: () => new Promise((resolve) => ends.push(resolve)) });
    const { server, start, db, attempts } = await dialing({ env: { DATABASE_URL }, population });
    await start(people(8));
    await until(() => expect(ends).toHaveLength(8));

    const other = new pg.Client(DATABASE_URL);
    await other.on('error', () => {}).connect();
    await other.query('begin; select * from campaigns for update');
    const { dialer } = server.runtime.campaigns;
    const settled = Promise.all((await attempts()).map((each) => dialer.settle(each, async () => 'settled')));
    expect(await attempts()).toHaveLength(8);
    await other.end();
    expect(await settled).toEqual(Array(8).fill('settled'));

    // Half of these ages are odd.
    const aged = (row) => ({
      check_at: 0,
      failed_checks: 1,
      started_at: row('key', '+', Date.now() - 30_000),
    });
    await db.updateTable('attempts').set(aged).execute();
    await until(async () => expect((await attempts()).filter((each) => each.failed_checks)).toEqual([]));
    for (const end of ends) end();
  });
});
