import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { client, people, script, twilio } from '../campaigns/campaign.js';
import { needs, onPath } from '../support/needs.js';
import { faultyLink, freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project } from '../support/project.js';
import { CALLER, listen, startServer } from '../support/server.js';
import { ring } from '../support/sockets.js';
import { APOLOGY, FALLBACK, metric, readiness, until } from './trouble.js';

const ASK = '[[prompt First? [[response 1]] ]] [[prompt Second? [[response 1]] ]]';
const EVERYWHERE = `[[@ channels: phone, sms, chat]] ${ASK}`;

/** Sends a chat's first frame, and gives the answer. */
async function startChat({ url }, flow) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/chat/${flow}`);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.send('{"type":"start"}');
  return JSON.parse((await once(socket, 'message'))[0]);
}

describe.runIf(needs('prlimit', onPath('prlimit')))('a full disk', () => {
  it('sends callers to the fallback number, holds dialing, says little, and is got over', async () => {
    const { carrier, env } = await twilio();
    const files = project({ 'flows/x.ws': EVERYWHERE, 'flows/visit.ws': script() });
    const server = await files.serve({ ...env, FALLBACK_NUMBER: FALLBACK });
    const limitFiles = (bytes) => execFileSync('prlimit', [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
    const { api, start, reaches } = client(server.url);
    const [asked, leaving] = [await ring(server, 'x'), await ring(server, 'x')];
    const campaign = await start(people(12), { rate: 4 });
    await until(() => expect(carrier.placed.length).toBeGreaterThan(0));

    limitFiles(0);
    const toFallback = expect.stringContaining(`<Number>${FALLBACK}</Number>`);
    expect((await asked.hook(asked.next, { Digits: '1' })).xml).toEqual(toFallback);
    expect(await readiness(server)).toBe('503 no-database');
    const [dialed, logged] = [carrier.placed.length, server.output.length];
    const crowd = await Promise.all(Array.from({ length: 50 }, () => ring(server, 'x')));
    expect(crowd.map(({ xml }) => xml)).toEqual(crowd.map(() => toFallback));
    expect((await ring(server, 'x', { To: FALLBACK })).xml).toContain(APOLOGY);
    expect((await ring(server, 'x', { Direction: 'outbound-api' })).xml).toContain(APOLOGY);
    const withheld = await ring(server, 'x', { From: 'anonymous', To: '+12025550100' });
    expect(withheld.xml).toContain('callerId="+12025550100"');
    expect((await asked.hook(`${server.url}/voice/x?turn=2&queued=1`)).xml).toContain('<Response><Leave/>');
    const text = (body) => carrier.text({ url: `${server.url}/sms/x`, from: CALLER, body });
    expect((await text('hello')).replies).toEqual([expect.stringContaining(APOLOGY)]);
    await text('STOP');
    expect(await startChat(server, 'x')).toMatchObject({ type: 'error', code: 'failed' });
    expect((await leaving.hook(`${server.url}/status`, { CallStatus: 'completed' })).status).toBe(503);
    expect(await metric(server, 'turned_away_total{cause="database"}')).toBeGreaterThanOrEqual(53);
    expect(await metric(server, 'degraded{cause="database"}')).toBe(1);
    expect(carrier.placed).toHaveLength(dialed);
    expect(server.output.slice(logged).split('\n').length).toBeLessThan(10);

    limitFiles('unlimited');
    await until(async () => expect(await readiness(server)).toBe('200 ok'));
    expect((await ring(server, 'x')).xml).toContain('First?');
    await until(async () =>
      expect(JSON.stringify(await api('GET', `/calls/${leaving.sid}`))).toContain('"status":"hangup"'),
    );
    await until(async () => expect(JSON.stringify(await api('GET', '/dnc'))).toContain(CALLER));
    await reaches(campaign, ({ status, contacts }) => status !== 'paused' && contacts.waiting === 0);
    expect(server.output.match(/The database (cannot be written|works again)/g)).toHaveLength(2);
  });
});

describe.runIf(await hasPostgres())('PostgreSQL', () => {
  async function paying(flows) {
    const database = await freshDatabase();
    const link = await faultyLink(database);
    const payments = [];
    const service = await listen((_request, response) => {
      payments.push(() => response.writeHead(200, { 'content-type': 'text/plain' }).end('ok'));
    });
    const pay = `[[prompt Pay? [[response 1]] ]] [[request r ${service} [[else Not sure. [[exit]] ]] ]] Paid.`;
    const server = await startServer({ 'pay.ws': pay, ...flows }, { env: { DATABASE_URL: link.url } });
    const paid = (count) => until(() => expect(payments).toHaveLength(count));
    return { server, database, link, payments, paid };
  }

  it('costs nobody anything when it is away for a second', async () => {
    const { server, link, payments, paid } = await paying({
      'x.ws': EVERYWHERE,
      'talk.ws': `[[@ transport: relay]] [[@ timeout: 60s]] ${ASK}`,
    });
    const [call, talk, payer] = await Promise.all(['x', 'talk', 'pay'].map((flow) => server.call(flow)));
    const payment = payer.press('1');
    await paid(1);
    link.refuse();
    payments[0]();
    const [fresh, text, chat] = await Promise.all([
      server.call('x'),
      server.carrier.text({ url: `${server.url}/sms/x`, body: 'hello' }),
      startChat(server, 'x'),
      call.press('1'),
      talk.press('1'),
      payment,
      sleep(1000).then(link.mend),
    ]);
    expect([fresh.heard, call.heard, talk.heard]).toEqual(['First?', 'Second?', 'Second?']);
    expect([text.replies[0], chat.messages[0].text]).toEqual([expect.stringContaining('First?'), 'First?']);
    expect([payer.heard, payments.length]).toEqual([expect.stringContaining('Paid.'), 1]);
  });

  it("runs an effect once when the answer to its turn's commit is lost", async () => {
    const { server, link, payments, paid } = await paying();
    const call = await server.call('pay');
    const lost = link.loseAnswerTo(/kind\\*":\\*"hold/);
    const payment = call.press('1');
    await Promise.all([lost, paid(1)]);
    payments[0]();
    await payment;
    expect([call.heard, payments.length]).toEqual([expect.stringContaining('Paid.'), 1]);
  });

  it('gives an apology when it hangs, before Twilio gives up, and keeps a result for afterwards', async () => {
    const { server, link, payments, paid } = await paying({
      'es.ws': `[[@ language: es-MX]] ${ASK}`,
      'talk.ws': `[[@ transport: relay]] [[@ timeout: 60s]] ${ASK}`,
    });
    const [early, late, talk] = await Promise.all(['pay', 'pay', 'talk'].map((flow) => server.call(flow)));
    const payment = early.press('1');
    await paid(1);
    link.hang();
    payments[0]();
    const [fresh] = await Promise.all([server.call('es'), late.press('1'), talk.press('1'), payment]);
    expect(fresh.heard).toContain('Lo siento');
    for (const call of [early, late, talk]) expect(call.heard).toContain(APOLOGY);
    expect(await readiness(server)).toBe('503 no-database');

    link.mend();
    await until(async () => expect(await readiness(server)).toBe('200 ok'));
    await until(async () => expect((await server.row(late.sid)).status).toBe('hangup'));
    expect(await server.events(early.sid)).toContainEqual(expect.objectContaining({ result: 'done' }));
    expect([(await server.call('pay')).heard, payments.length]).toEqual(['Pay?', 1]);
  });

  it('is out of use when it has no room for a turn, though it has some for a probe', async () => {
    const { server, database } = await paying();
    await query(
      database,
      `create function full_disk() returns trigger language plpgsql as 'begin raise disk_full; end';
       create trigger full_disk before insert on turns execute function full_disk()`,
    );
    expect((await server.call('pay')).heard).toContain(APOLOGY);
    expect(await readiness(server)).toBe('503 no-database');
  });
});

it('does not run the effect of a commit that hung until its caller had been sent away', async () => {
  let payments = 0;
  const service = await listen((_request, response) => response.end(`${++payments}`));
  const server = await startServer(
    { 'x.ws': `[[prompt Pay? [[response 1]] ]] [[request r ${service}]] Paid.` },
    {
      env: { DATABASE_URL: `file:${project().path('calls.db')}` },
    },
  );
  const call = await ring(server, 'x');
  const other = new Database(server.runtime.settings.DATABASE_URL.slice('file:'.length));
  other.exec('begin immediate');
  const { xml } = await call.hook(call.next, { Digits: '1' });
  other.close();
  expect(xml).toContain(APOLOGY);
  await until(async () => expect(await readiness(server)).toBe('200 ok'));
  await server.runtime.exchange.drain();
  expect(payments).toBe(0);
});
