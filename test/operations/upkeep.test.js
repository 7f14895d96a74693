import { describe, expect, it } from 'vitest';
import { OpenCalls } from '../../src/operations/open-calls.js';
import { readSettings } from '../../src/project/settings.js';
import { addToDnc } from '../../src/store/dnc.js';
import { client, dialing, HOUR, people, setClock, until, zoneAt } from '../campaigns/campaign.js';
import { CALLER, startServer } from '../support/server.js';
import { age, DAY, dump, FLOWS, fill } from './stored.js';

const env = { RETENTION_DAYS: '2' };

describe('RETENTION_DAYS', () => {
  it('removes old finished calls, and keeps young ones, live ones and the do-not-call list', async () => {
    const { runtime, call } = await startServer(FLOWS, { env });
    const { db } = runtime.store;
    await (await call('ask')).say('yes');
    const long = await call('ask');
    await addToDnc(db, [{ phone: CALLER, carrier: 'twilio', reason: 'asked', call: null }]);
    await age(db, 3 * DAY);
    await long.say('what?');
    const young = await call('ask');
    await young.say('yes');
    await runtime.upkeep.pass();
    const { calls, turns, dnc } = await dump(db);
    expect(calls.map(({ id }) => id)).toEqual([long.sid, young.sid]);
    expect(new Set(turns.map((turn) => turn.call))).toEqual(new Set(calls.map(({ key }) => key)));
    expect(dnc).toHaveLength(1);
    await long.say('yes');
    expect(long.heard).toBe('Done.');
  });

  it('keeps everything when it is not set, and must be a whole number of days', async () => {
    const { runtime } = await startServer();
    await fill(runtime.store.db, 3);
    await age(runtime.store.db, 9000 * DAY);
    await runtime.upkeep.pass();
    expect((await dump(runtime.store.db)).calls).toHaveLength(3);
    for (const RETENTION_DAYS of ['0', '0.5', '-1', '30d'])
      expect(() => readSettings({ RETENTION_DAYS })).toThrow('RETENTION_DAYS must be a whole number from 1');
  });

  it('removes the old contacts of a standing campaign, which never ends', async () => {
    const { server, db, api, start, reaches, results } = await dialing({ env });
    const [first, second] = people(2);
    const id = await start([first, { ...first, phone: '12' }]);
    await reaches(id, 'completed');
    setClock(Date.now() + 3 * DAY);
    await api('POST', `/campaigns/${id}/contacts`, { contacts: [second] });
    await reaches(id, ({ contacts }) => contacts.done === 2);
    await server.runtime.upkeep.pass();
    expect(await results(id)).toMatchObject([{ row: '4', outcome: 'confirmed' }]);
    const { attempts, calls } = await dump(db);
    expect([...attempts, ...calls].map(({ to }) => to)).toEqual([second.phone, second.phone]);
  });

  it("empties a finished campaign but for its counts, and keeps all of an unfinished one's", async () => {
    const { server, db, start, reaches, status, results } = await dialing({ env });
    const [first, second, third] = people(3);
    const finished = await start([first]);
    const unfinished = await start([second, { ...third, timezone: zoneAt(3) }]);
    const { contacts, outcomes } = await reaches(finished, 'completed');
    await reaches(unfinished, (campaign) => campaign.contacts.done === 1 && campaign.nextCallAt);
    const exported = await results(unfinished);
    await age(db, 2 * DAY - HOUR);
    await server.runtime.upkeep.pass();
    expect(await results(finished)).toHaveLength(1);
    await age(db, 2 * HOUR);
    await server.runtime.upkeep.pass();
    expect(await results(finished)).toEqual([]);
    expect(await status(finished)).toMatchObject({ contacts, outcomes });
    expect(await results(unfinished)).toEqual(exported);
    const { attempts, calls } = await dump(db);
    expect([...attempts, ...calls].map(({ to }) => to)).toEqual([second.phone, second.phone]);
  });

  it('removes versions and audio only once nothing serves or needs them', async () => {
    const script = (name) => `[[play ${name}.mp3]] [[play both.mp3]] ${FLOWS['ask.ws']}`;
    const audio = { 'old.mp3': 'old', 'new.mp3': 'new', 'both.mp3': 'both' };
    const { runtime, files, call } = await startServer({ 'x.ws': script('old'), ...audio }, { env });
    const { db } = runtime.store;
    const kept = async () => {
      await runtime.upkeep.pass();
      const { versions, assets } = await dump(db);
      return [versions.length, ...assets.map(({ bytes }) => String(bytes)).sort()];
    };
    const caller = await call('x');
    files.write('flows/x.ws', script('new'));
    await until(async () => expect((await dump(db)).assets).toHaveLength(3));
    await age(db, 3 * DAY);
    await caller.say('yes');
    expect(await kept()).toEqual([2, 'both', 'new', 'old']);
    await age(db, 3 * DAY);
    expect(await kept()).toEqual([1, 'both', 'new']);
  });

  it('is safe when two servers share the store, and one serves a flow that the other lacks', async () => {
    const one = await startServer(FLOWS, { env });
    const shared = { ...env, DATABASE_URL: one.runtime.settings.DATABASE_URL };
    const two = await startServer({ 'other.ws': 'Hello.' }, { env: shared });
    const { db } = one.runtime.store;
    await fill(db, 600);
    await age(db, 3 * DAY);
    await db
      .updateTable('versions')
      .set({ loaded_at: Date.now() - HOUR })
      .execute();
    await Promise.all([one, two].map(({ runtime }) => runtime.upkeep.pass()));
    const { calls, versions } = await dump(db);
    expect([calls.length, versions.length]).toEqual([0, 4]);
  });
});

describe('the idle sweep', () => {
  it('ends a call that has been idle for longer than any call lasts, dated by its last turn', async () => {
    const { runtime, call, row, events } = await startServer(FLOWS);
    const lost = await call('ask');
    await age(runtime.store.db, 2 * HOUR);
    const transferred = await call('ask');
    await runtime.upkeep.pass();
    await age(runtime.store.db, DAY);
    const { updated_at } = await row(lost.sid);
    await Promise.all([runtime.upkeep.pass(), runtime.upkeep.pass()]);
    expect(await row(lost.sid)).toMatchObject({ status: 'hangup', ended_at: updated_at });
    expect((await events(lost.sid)).filter(({ type }) => type === 'end')).toHaveLength(1);
    expect((await row(transferred.sid)).status).toBe('in-progress');
  });

  it('shows in the reports, which have been counting meanwhile', async () => {
    const { url, runtime, call } = await startServer(FLOWS);
    const statuses = async () => (await client(url).api('GET', '/reports/ask')).body.statuses;
    await call('ask');
    setClock(Date.now() + DAY + HOUR / 2);
    expect(await statuses()).toEqual([{ status: 'in-progress', count: 1 }]);
    setClock(Date.now() + HOUR);
    await runtime.upkeep.pass();
    await until(async () => expect(await statuses()).toEqual([{ status: 'hangup', count: 1 }]), 5000);
  });

  it('ends conversations of any medium, even when their script is gone', async () => {
    const { runtime } = await startServer();
    const { db } = runtime.store;
    await fill(db, 2, (nth) => ({ medium: ['sms', 'chat'][nth], status: 'in-progress', ended_at: null }));
    await age(db, 2 * DAY);
    await runtime.upkeep.pass();
    expect((await dump(db)).calls.map(({ status }) => status)).toEqual(['hangup', 'hangup']);
  });

  it('reads old finished calls only once, and still follows the live ones among them', async () => {
    const { db } = (await startServer()).runtime.store;
    await fill(db, 10_000, (nth) => ({ status: nth % 5000 === 1 ? 'in-progress' : 'completed' }));
    await age(db, HOUR);
    let queries = 0;
    const counted = db.withPlugin({
      transformQuery: ({ node }) => node,
      transformResult: async ({ result }) => {
        queries++;
        return result;
      },
    });
    const open = new OpenCalls(counted, new AbortController().signal);
    const ids = async () => (await open.list()).map(({ id }) => id);
    expect(await ids()).toEqual(['filled-1', 'filled-5001']);
    await db.updateTable('calls').set({ status: 'hangup' }).where('id', '=', 'filled-1').execute();
    await fill(db, 1, () => ({ id: 'new', status: 'in-progress' }));
    const first = queries;
    expect(await ids()).toEqual(['filled-5001', 'new']);
    expect(queries - first).toBeLessThan(first / 2);
    expect(await ids()).toEqual(['filled-5001', 'new']);
  });
});
