import { setTimeout as sleep } from 'node:timers/promises';
import { createPostgresBackend, Queue } from 'bullmq';
import { describe, expect, it, onTestFinished } from 'vitest';
import { AttemptLog } from '../../src/campaigns/dialer/attempt-log.js';
import { takeDueChecks } from '../../src/campaigns/dialer/checks.js';
import { nextCheck } from '../../src/campaigns/dialer/reconciler.js';
import { place } from '../../src/twilio/trunk.js';
import { faultyLink, freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project } from '../support/project.js';
import { client, dialing, people, script, twilio, until } from './campaign.js';

/** Makes a process's clock run ahead. */
const ahead = (ms) => `--import=data:text/javascript,const{now}=Date;Date.now=()=>now()+${ms}`;
const attemptsOf = (placed) => placed.map(({ url }) => new URL(url).searchParams.get('attempt'));

/** A population that stays on the line until it is told to hang up. */
function talkers() {
  const ends = [];
  return { ends, population: () => ({ talk: () => new Promise((resolve) => ends.push(resolve)) }) };
}

it('plans checks for whole milliseconds, which is all that PostgreSQL takes', () => {
  for (const now of [4001, 30_001, 61_001]) expect(nextCheck({ started_at: 0, call: null }, now) % 1).toBe(0);
});

it('sends no request so late that another process may have dialed the contact again', async () => {
  const requests = [];
  const carrier = { calls: { create: async (request) => requests.push(request) } };
  expect(await place(carrier, '', 'visit', { started_at: Date.now() - 30_000 })).toMatchObject({
    kind: 'throttled',
  });
  expect(requests).toEqual([]);
});

describe.runIf(await hasPostgres())('dialing on PostgreSQL', () => {
  it('holds every limit across three processes that start together, whose clocks differ', async () => {
    const database = await freshDatabase();
    const line = { kind: 'talk', ...talkers() };
    const { carrier, env } = await twilio({
      population: () => (line.kind === 'talk' ? line.population() : line.kind),
    });
    const shared = { ...env, DATABASE_URL: database, WORDSCRIPT_SECRET: 'one for all' };
    const servers = await Promise.all([
      project({ 'flows/visit.ws': script() }).serve(shared),
      project({ 'flows/visit.ws': script() }).serve({ ...shared, NODE_OPTIONS: ahead(30) }),
      project({ 'flows/other.ws': 'Hello.' }).serve({ ...shared, NODE_OPTIONS: ahead(15) }),
    ]);
    const [one, two, three] = servers.map(({ url }) => client(url));
    const { placed } = carrier;
    const everyone = people(200);

    // Concurrency, and one campaign for one key.
    const asked = {
      flow: 'visit',
      consent: 'given',
      rate: 200,
      concurrency: 3,
      contacts: everyone.slice(0, 4),
    };
    const made = await Promise.all(
      [one, two, one, two].map(({ api }) => api('POST', '/campaigns', asked, { 'idempotency-key': 'k' })),
    );
    expect(new Set(made.map(({ body }) => body.id)).size).toBe(1);
    await until(() => expect(line.ends).toHaveLength(3));
    await sleep(1200);
    expect(placed).toHaveLength(3);
    line.kind = 'person';
    for (const end of line.ends) end();
    await three.reaches(made[0].body.id, 'completed');

    // Rate, with jobs that come again and again.
    const paced = await one.start(everyone.slice(10, 50), { rate: 20, concurrency: 100 });
    const queue = new Queue('dialer', { connection: database }, createPostgresBackend);
    onTestFinished(() => queue.close());
    await queue.addBulk(Array(100).fill({ name: paced, data: {}, opts: { removeOnComplete: true } }));
    expect((await three.reaches(paced, 'completed')).contacts.done).toBe(40);
    const starts = await query(database, 'select started_at from attempts where campaign = $1 order by key', [
      paced,
    ]);
    const times = starts.map(({ started_at }) => Number(started_at));
    expect(times).toHaveLength(40);
    for (let at = 10; at < 40; at++) expect(times[at] - times[at - 10]).toBeGreaterThanOrEqual(9 * 50);

    // The daily cap and one call at a time, with campaigns that want the same numbers.
    line.kind = 'busy';
    const wanted = everyone.slice(60, 66);
    await Promise.all(
      [one, two, one, two].map(({ start }) => start(wanted, { attempts: 10, retryAfter: '1ms' })),
    );
    const callsTo = ({ phone }) => placed.filter(({ to }) => to === phone).length;
    await until(() => expect(wanted.map(callsTo)).toEqual(Array(6).fill(3)), 30_000);

    // Each process has a local carrier of its own.
    const simulated = await two.start(everyone.slice(100), {
      simulate: true,
      rate: 50,
      concurrency: 50,
      attempts: 1,
    });
    await three.reaches(simulated, ({ contacts }) => contacts.done >= 90, 40_000);
    expect((await three.status(simulated)).outcomes.unknown).toBeUndefined();

    expect(wanted.map(callsTo)).toEqual(Array(6).fill(3));
    expect(new Set(attemptsOf(placed)).size).toBe(4 + 40 + 18);
    expect(placed).toHaveLength(4 + 40 + 18);
    expect(await queue.getJobCountByTypes('completed', 'failed')).toBe(0);
    for (const { stop, output } of servers) {
      expect(output).not.toMatch(/deadlock|duplicate key/);
      expect(await stop()).toEqual([0, null]);
    }
  }, 150_000);

  it('leaves a simulated call to the process that has it, until that process is plainly gone', async () => {
    const { start, db, server } = await dialing({ env: { DATABASE_URL: await freshDatabase() } });
    const id = await start(people(1), { simulate: true, startAt: '2999-01-01T12:00Z' });
    const { store, campaigns } = server.runtime;
    await campaigns.stop();
    const attempt = (name, held_by, overdue) => ({
      ...{ id: name, to: name, held_by, check_at: Date.now() - overdue },
      ...{ campaign: id, contact: 1, row: 1, number: 1, from: '', carrier: 'local', status: 'queued' },
      ...{ started_at: 0, failed_checks: 0 },
    });
    const rows = [
      attempt('a', 'A', 1),
      attempt('b', 'B', 1),
      attempt('gone', 'C', 60_000),
      attempt('real', null, 1),
    ];
    await db.insertInto('attempts').values(rows).execute();
    const taken = await Promise.all(['A', 'A', 'A'].map((dialer) => takeDueChecks(store, dialer, 25)));
    expect(
      taken
        .flat()
        .map(({ id, held_by }) => `${id} ${held_by}`)
        .sort(),
    ).toEqual(['a A', 'gone A', 'real null']);
    expect(await takeDueChecks(store, 'B', 25)).toMatchObject([{ id: 'b' }]);
  });

  it('puts a number off while another campaign is deciding on it', async () => {
    const { start, server, placed, decisions } = await dialing({
      env: { DATABASE_URL: await freshDatabase() },
    });
    const [person] = people(1);
    const other = await start([person], { startAt: '2999-01-01T12:00Z' });
    const { bulk, dialect } = server.runtime.store;
    await AttemptLog.open({ db: bulk, dialect }, other, async (log) => {
      expect(await log.lockNumber(person.phone)).toBe(true);
      const id = await start([person]);
      await until(async () => expect(JSON.stringify(await decisions(id))).toContain('Another call'));
    });
    expect(placed).toEqual([]);
  });

  it('goes on by itself after its connections are refused, and after they hang', async () => {
    const link = await faultyLink(await freshDatabase());
    const { start, placed, server } = await dialing({
      env: { DATABASE_URL: link.url },
      population: () => 'busy',
    });
    await start(people(1000), { rate: 20, concurrency: 1000, attempts: 1 });
    const losses = () => server.log.filter((line) => line.includes('lost its queue')).length;
    const dialsOn = (calls = placed.length) =>
      until(() => expect(placed.length).toBeGreaterThan(calls + 3), 30_000);
    await dialsOn();
    for (const fail of [link.refuse, link.hang]) {
      const lost = losses();
      fail();
      await until(() => expect(losses()).toBeGreaterThan(lost));
      link.mend();
      await dialsOn();
    }
    expect(new Set(placed.map(({ to }) => to)).size).toBe(placed.length);
  }, 90_000);
});
