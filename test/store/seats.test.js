import { request as forward } from 'node:http';
import { describe, expect, it, vi } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { cappedTargets, seatsTaken } from '../../src/store/seats.js';
import { setClock, until } from '../campaigns/campaign.js';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { listen, newSid, post, startServer, testDatabase } from '../support/server.js';

const [DESK, BACK] = ['+12025550111', '+12025550112'];
const flows = (attributes = '', targets = DESK, capacity = 1) => ({
  'x.ws': `[[transfer ${targets} [[@ capacity: ${capacity}]] ${attributes}
    [[after [[prompt Happy? [[response 1]] ]] ]]
    [[else [[prompt It is [[$ transfer.result]]. [[response 1]] ]] ]]
  ]]`,
});
const taken = async ({ runtime }, target = DESK) =>
  (await seatsTaken(runtime.store.db, 'twilio', target)).length;

it('a seat is freed however its transfer ends', async () => {
  const server = await startServer(flows('[[@ accept: 1]]'));
  const talking = (call) => call.answer('talking').then(() => call.press('1'));
  const endings = [
    (call) => call.hangUp(),
    (call) => call.answer('busy'),
    (call) => call.answer('voicemail'),
    (call) => call.answer('completed').then(() => call.hangUp()),
    (call) => talking(call).then(() => call.hangUp()),
    (call) => talking(call).then(() => call.answer('completed')),
  ];
  for (const end of endings) {
    const call = await server.call('x');
    expect([call.waiting, (await server.call('x')).heard]).toEqual(['dial', 'It is full.']);
    await end(call);
    expect(await taken(server)).toBe(0);
  }
});

it('a full target is passed over, and those that were not reached keep no seat', async () => {
  const both = `${DESK}, ${BACK}`;
  const server = await startServer({
    ...flows('', both),
    'turn.ws': flows('[[@ order: in turn]]', both)['x.ws'],
  });
  const first = await server.call('x');
  await first.answer('talking', BACK);
  const second = await server.call('x');
  expect(second.ringing).toEqual([DESK]);
  await second.hangUp();
  const third = await server.call('turn');
  await third.answer('no-answer');
  expect([third.heard, await taken(server), await taken(server, BACK)]).toEqual(['It is no-answer.', 0, 1]);
});

it('a seat that never hears of its leg runs out, and one that talks does not', async () => {
  const server = await startServer(flows('', DESK, 2));
  await post(`${server.url}/voice/x`, { CallSid: newSid(), AccountSid: `AC${'1'.repeat(32)}`, From: BACK });
  await (await server.call('x')).answer('talking');
  expect(await taken(server)).toBe(2);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5 * 60_000);
  const left = taken(server);
  clock.mockRestore();
  expect(await left).toBe(1);
});

it('a seat whose hang-up no server heard of is freed once the carrier says that the call is over', async () => {
  let deaf = false;
  const api = await listen((_, response) =>
    response
      .writeHead(200, { 'content-type': 'application/json' })
      .end(JSON.stringify({ status: deaf ? 'completed' : 'in-progress' })),
  );
  const server = await startServer(flows(), { env: { TWILIO_API_URL: api } });
  const url = await listen((request, response) =>
    deaf
      ? response.writeHead(404).end()
      : request.pipe(
          forward(server.url + request.url, { method: 'POST', headers: request.headers }, (reply) =>
            reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
          ),
        ),
  );
  const call = await server.call('x', { url: `${url}/voice/x`, statusUrl: `${url}/status` });
  await call.answer('talking');
  deaf = true;
  await call.hangUp();
  expect(await taken(server)).toBe(1);
  setClock(Date.now() + 60_000);
  await until(async () => expect(await taken(server)).toBe(0));
});

describe.each([
  ['SQLite', true, testDatabase],
  ['PostgreSQL', await hasPostgres(), freshDatabase],
])('on %s', (_, present, database) => {
  it.runIf(present)('servers that share a store never exceed a capacity', async () => {
    const env = { DATABASE_URL: await database() };
    const servers = [
      await startServer(flows('', DESK, 3), { env }),
      await startServer(flows('', DESK, 3), { env }),
    ];
    const calls = await Promise.all(Array.from({ length: 16 }, (_, index) => servers[index % 2].call('x')));
    expect(calls.filter(({ waiting }) => waiting === 'dial')).toHaveLength(3);
    expect(calls.filter(({ heard }) => heard === 'It is full.')).toHaveLength(13);
  });
});

it("a flow's capped targets are spelled as its seats are", async () => {
  const script = '[[transfer +1 (202) 555-0111 x2, client:ann [[@ capacity: 2]] ]] [[transfer +12025550199]]';
  expect(cappedTargets((await createWordscriptEngine().compile(script)).definition)).toEqual([
    { target: `${DESK}x2`, capacity: 2 },
    { target: 'client:ann', capacity: 2 },
  ]);
});
