import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { dialing, people } from '../campaigns/campaign.js';
import { project } from '../support/project.js';
import { ACCOUNT, ADMIN_TOKEN, startServer } from '../support/server.js';
import { ring } from '../support/sockets.js';
import { FALLBACK, metric, until } from './trouble.js';

const LOOP = '[[! top]] [[prompt Again? [[response 1 [[go top]] ]] ]]';
const TURNED_AWAY = 'turned_away_total{cause="overload"}';

/** Callers who answer as fast as they are asked. Gives a way to stop them, which fails if any was not served. */
async function crowd(server, count) {
  const calls = await Promise.all(Array.from({ length: count }, () => ring(server, 'loop')));
  let going = true;
  const lines = Promise.all(
    calls.map(async ({ hook, next }) => {
      for (let turns = 0; going && turns < 400; turns++) {
        const reply = await hook(next, { Digits: '1' });
        expect(reply.xml).toContain('Again?');
        next = reply.next;
      }
    }),
  );
  return () => {
    going = false;
    return lines;
  };
}

it('gives new calls a busy signal while the processor is behind, and serves those in progress', async () => {
  const files = project({
    'flows/loop.ws': LOOP,
    'wordscript.config.mjs': `const stall = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
      const install = ({ hooks }) => hooks.prompt.didMatch.tap(stall);
      export default { plugins: [{ manifest: { name: 'Slow' }, install }] };`,
  });
  const server = await files.serve({
    TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
    WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
  });
  const disperse = await crowd(server, 3);
  await until(async () => expect((await ring(server, 'loop')).xml).toContain('<Reject reason="busy"/>'));
  await disperse();
  await until(async () => expect((await ring(server, 'loop')).xml).toContain('Again?'));
  expect(await metric(server, TURNED_AWAY)).toBeGreaterThan(0);
  expect(server.output.match(/is overloaded/g)).toHaveLength(1);
});

it('turns away only new calls while the store is behind, and dials none', async () => {
  let pickUp;
  const { server, start, reaches, placed, db } = await dialing({
    env: { FALLBACK_NUMBER: FALLBACK },
    intercept(request, response) {
      if (pickUp || request.method !== 'POST') return false;
      pickUp = () => response.destroy();
      return true;
    },
  });
  server.files.write('flows/loop.ws', LOOP);
  await until(() => expect(server.runtime.flows.has('loop')).toBe(true));
  const begun = await ring(server, 'loop');
  await start(people(1));
  await until(() => expect(pickUp).toBeDefined());
  const attempt = await db.selectFrom('attempts').select('id').executeTakeFirst();

  const { store, load } = server.runtime;
  const { commit } = store;
  const disperse = await crowd(server, 80);
  let disk = Promise.resolve();
  let slow = true;
  store.commit = (turn) => {
    disk = disk.then(() => slow && sleep(40));
    return disk.then(() => commit(turn));
  };
  await until(() => expect(load.overloaded).toBe(true));
  const campaign = await start(people(3).slice(1));
  const [fresh, repeated, answered] = await Promise.all([
    ring(server, 'loop'),
    begun.hook(`${server.url}/voice/loop`),
    ring(server, `visit?attempt=${attempt.id}`),
  ]);
  expect(fresh.xml).toContain(`<Number>${FALLBACK}</Number>`);
  expect(await server.row(fresh.sid)).toBeUndefined();
  expect([repeated.xml, answered.xml]).toEqual([begun.xml, expect.stringContaining('Will you come?')]);
  expect([placed.length, await metric(server, TURNED_AWAY)]).toEqual([0, 1]);

  slow = false;
  pickUp();
  await disperse();
  await reaches(campaign, 'completed');
});

it('takes a burst of calls, and one long stall in it, for no overload', async () => {
  const server = await startServer({ 'loop.ws': LOOP });
  const burst = (length) => Promise.all(Array.from({ length }, () => ring(server, 'loop')));
  const first = burst(100);
  await until(() => expect(server.runtime.load.offered).toBeGreaterThan(0));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);
  const calls = [...(await burst(200)), ...(await first)];
  expect(calls.filter(({ xml }) => xml.includes('Again?'))).toHaveLength(300);
});
