import { describe, expect, it } from 'vitest';
import { migrateJobs } from '../../src/campaigns/dialer/job-queue.js';
import { dump } from '../operations/stored.js';
import { open } from '../store/turns.js';
import { faultyLink, freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project } from '../support/project.js';
import { ADMIN_TOKEN, CALLER, newSid, post, startServer } from '../support/server.js';
import { eventually, openSocket, ring } from '../support/sockets.js';

const COUNT = `[[@ channels: phone, sms, chat]] [[set n = 0]] [[! top]] [[set n = n + 1]]
[[prompt Round [[$ n]]. [[response more [[go top]] ]] [[response enough [[ Bye. ]] ]] ]]`;

it('starts on PostgreSQL only with keys that every process can share', async () => {
  const env = { DATABASE_URL: 'postgres://nobody:hunter2@127.0.0.1:1/none' };
  const { code, stderr } = await project({ 'flows/a.ws': 'Hi.' }).run(['serve'], { env });
  expect([code, stderr.includes('hunter2')]).toEqual([1, false]);
  expect(stderr).toContain('WORDSCRIPT_ADMIN_TOKEN and WORDSCRIPT_SECRET must be set');
});

describe.runIf(await hasPostgres())('servers that share PostgreSQL', () => {
  it("migrate together, BullMQ's schema too", async () => {
    const url = await freshDatabase();
    await Promise.all(Array.from({ length: 5 }, () => [open(url), migrateJobs(url)]).flat());
    for (const table of ['migrations', 'bullmq.migration'])
      expect(await query(url, `select count(*) from ${table} group by name`)).toSatisfy(
        (rows) => rows.length > 0 && rows.every(({ count }) => count === '1'),
      );
  });

  it('go on with a call, texts and a chat where the flow has no file, but begin none there', async () => {
    const env = { DATABASE_URL: await freshDatabase() };
    const [one, bare] = await Promise.all([
      startServer({ 'main.ws': COUNT }, { env }),
      startServer({}, { env }),
    ]);

    const call = await ring(one, 'main');
    expect((await call.hook(`${bare.url}/voice/main`)).xml).toContain('Round 1.');
    expect((await call.hook(call.next.replace(one.url, bare.url), { SpeechResult: 'more' })).xml).toContain(
      'Round 2.',
    );
    expect((await ring(bare, 'main')).status).toBe(404);

    const text = ({ url }, Body, MessageSid = newSid()) =>
      post(`${url}/sms/main`, { MessageSid, From: CALLER, To: '+12025550100', Body });
    expect((await text(bare, 'hi')).status).toBe(404);
    await text(one, 'hi', 'SM1');
    expect((await text(bare, 'hi', 'SM1')).xml).toContain('Round 1.');
    expect((await text(bare, 'enough')).xml).toContain('Bye.');
    expect((await text(bare, 'hi')).status).toBe(404);

    async function chat({ url }, ...frames) {
      const socket = await openSocket(`${url.replace('http', 'ws')}/chat/main`, { token: null });
      for (const [index, frame] of frames.entries()) {
        socket.send(frame);
        await eventually(() => expect(socket.frames.length).toBeGreaterThan(index));
      }
      return socket.frames.at(-1);
    }
    const { token } = await chat(one, { type: 'start' });
    expect(
      await chat(bare, { type: 'start', token }, { type: 'answer', turn: 2, text: 'more' }),
    ).toMatchObject({
      messages: [{ text: 'Round 2.' }],
    });
    expect(await chat(bare, { type: 'start' })).toMatchObject({ type: 'error' });
  });

  it('store, report and erase words that PostgreSQL would refuse', async () => {
    const server = await startServer({ 'main.ws': COUNT }, { env: { DATABASE_URL: await freshDatabase() } });
    const api = async (path, body) => {
      const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' };
      const init = body && { method: 'POST', body: JSON.stringify(body) };
      return (await fetch(`${server.url}/api/${path}`, { headers, ...init })).text();
    };
    const call = await ring(server, 'main');
    expect((await call.hook(call.next, { SpeechResult: 'zebra\0\\ud8' })).xml).toContain('<Gather');
    for (const path of ['reports/main', `calls/${call.sid}`, 'events'])
      expect(await api(path)).toContain('zebra');
    expect(JSON.parse(await api('erase', { phone: CALLER }))).toMatchObject({ calls: 1, purged: false });
    expect(JSON.stringify(await dump(server.runtime.store.db))).not.toMatch(/zebra|2025550123/);
  });

  it('answer a webhook while the database hangs, and take its turn once it is back', async () => {
    const link = await faultyLink(await freshDatabase());
    const call = await ring(
      await startServer({ 'main.ws': COUNT }, { env: { DATABASE_URL: link.url } }),
      'main',
    );
    link.hang();
    expect((await call.hook(call.next, { SpeechResult: 'more' })).xml).not.toContain('Round');
    link.mend();
    await eventually(async () =>
      expect((await call.hook(call.next, { SpeechResult: 'more' })).xml).toContain('Round 2.'),
    );
  });
});
