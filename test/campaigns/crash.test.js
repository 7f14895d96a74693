import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect, it } from 'vitest';
import { project } from '../support/project.js';
import { client, people, phone, script, twilio, until } from './campaign.js';

/** A server in a process of its own, which can be killed and started again at the same address. */
async function mortal(options) {
  const { carrier, env } = await twilio(options);
  const files = project({ 'flows/visit.ws': script() });
  let server = await files.serve(env);
  const { url, port } = server;
  function query(sql) {
    const database = new Database(files.path('.wordscript/wordscript.db'));
    try {
      const statement = database.prepare(sql);
      return statement.reader ? statement.all() : statement.run();
    } finally {
      database.close();
    }
  }
  async function restart(meanwhile) {
    await server.stop('SIGKILL');
    await meanwhile?.();
    server = await files.serve({ ...env, PORT: port });
  }
  return { ...client(url), placed: carrier.placed, query, restart };
}

it('frees the line of a call that ended while the server was down, and dials neither again', async () => {
  const ends = new Map();
  const population = (to) => ({ talk: () => new Promise((resolve) => ends.set(to, resolve)) });
  const { start, reaches, restart, placed } = await mortal({ population });
  const id = await start(people(5), { concurrency: 2 });
  await until(() => expect(ends.size).toBe(2));
  await restart(async () => {
    ends.get(phone(0))();
    await until(() => expect(placed[0].status).toBe('completed'));
  });
  await until(() => expect(ends.size).toBe(3));
  await reaches(id, ({ contacts }) => contacts.done === 1 && contacts.calling === 2);
  expect(placed.map(({ to }) => to)).toEqual([0, 1, 2].map(phone));
  for (const end of ends.values()) end();
}, 30_000);

it('gives 1,000 contacts one result each, and dials no attempt twice, through faults and kill -9', async () => {
  const MISHAPS = [
    '429',
    '500',
    'drop-after-accept',
    'drop-before-accept',
    '500-after-accept',
    'lose-callbacks',
    'repeat-callbacks',
    'reorder-callbacks',
  ];
  const KINDS = [
    'person',
    'busy',
    'machine',
    'person',
    'no-answer',
    'bad-number',
    'fax',
    'person',
    'opt-out',
  ];
  const { start, status, reaches, results, restart, query, placed } = await mortal({
    population: (to, nth) => KINDS[(Number(to) + (nth - 1) * 3) % KINDS.length],
    faults: ({ count }) => (count % 23 ? undefined : MISHAPS[(count / 23) % MISHAPS.length]),
  });
  const contacts = people(1000);
  const id = await start(contacts, { rate: 500, concurrency: 100, retryAfter: '100ms' });
  for (let kill = 1; kill <= 8; kill++) {
    await until(() => expect(placed.length).toBeGreaterThan(kill * 115), 60_000);
    await restart();
  }
  // Spares the test the minute for which an attempt that no list shows stays unknown.
  for (let tries = 0; tries < 200 && (await status(id)).status === 'running'; tries++) {
    query(`update attempts set started_at = started_at - 60000, check_at = 0
           where ended_at is null and started_at between ${Date.now() - 59_000} and ${Date.now() - 3000}`);
    await sleep(500);
  }

  const campaign = await reaches(id, 'completed');
  expect(campaign.contacts).toEqual({ total: 1000, waiting: 0, calling: 0, done: 1000, refused: 0 });
  const attempts = placed.map(({ url }) => new URL(url).searchParams.get('attempt'));
  expect(new Set(attempts).size).toBe(attempts.length);
  const stored = query("select id from attempts where status != 'not-placed'").map((attempt) => attempt.id);
  expect(stored.sort()).toEqual(attempts.sort());

  const rows = await results(id);
  expect(rows.map((row) => row.phone)).toEqual(contacts.map((contact) => `'${contact.phone}`));
  const counted = {};
  for (const row of rows) {
    const calls = placed.filter(({ to }) => `'${to}` === row.phone);
    expect(calls).toHaveLength(Number(row.attempts));
    expect(row.call).toBe(calls.at(-1).sid);
    for (const { status } of calls.slice(0, -1)) expect(['busy', 'no-answer']).toContain(status);
    counted[row.outcome] = (counted[row.outcome] ?? 0) + 1;
  }
  expect(counted).toEqual(campaign.outcomes);
  expect(counted.unknown).toBeUndefined();
  expect(counted.confirmed).toBeGreaterThan(200);
}, 240_000);
