import { request } from 'node:http';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toCsv } from '../../src/campaigns/spreadsheet.js';
import { addToDnc, REAL } from '../../src/store/dnc.js';
import { project } from '../support/project.js';
import { ADMIN_TOKEN } from '../support/server.js';
import { csvOf, dialing, HOUR, people, phone, script, setClock, until, zoneAt } from './campaign.js';

const START = '/campaigns?flow=visit&consent=signed';

describe('the API', () => {
  it('refuses bad input with its cause, keeps nothing and calls nobody', async () => {
    const { api, db, placed, server } = await dialing();
    const good = csvOf(people(1));
    for (const [path, body, cause] of [
      ['/campaigns?flow=visit', good, /consent/],
      ['/campaigns?flow=visit&consent=no', good, /consent/],
      ['/campaigns?flow=vist&consent=signed', good, /Did you mean "visit"/],
      [START, '', /empty/],
      [START, 'name,town\nAda,Leeds', /phone/i],
      [START, `${csvOf(people(1100))}\n${'x'.repeat(200_000)}`, /row/i],
      [`${START}&rate=0`, good, /rate must be a number/],
      [`${START}&retry-after=30`, good, /retry-after .* unit/],
      [`${START}&startAt=soon`, good, /start-at must be a time/],
      [`${START}&simulat=true`, good, /Did you mean "simulate"/],
      [START, { contacts: [1] }, /list of objects/],
      [START, [], /must be an object/],
    ])
      expect(await api('POST', path, body)).toEqual({
        code: 400,
        body: { error: expect.stringMatching(cause) },
      });
    expect((await api('POST', START, '{', { 'content-type': 'application/json' })).code).toBe(400);
    expect((await api('GET', '/campaigns/none')).code).toBe(404);
    expect((await fetch(`${server.url}/api/campaigns`)).status).toBe(401);
    const oversized = await new Promise((resolve) => {
      const headers = { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-length': 2 ** 28 };
      const upload = request(`${server.url}/api${START}`, { method: 'POST', headers }, ({ statusCode }) => {
        resolve(statusCode);
        upload.destroy();
      });
      upload.flushHeaders();
    });
    expect(oversized).toBe(413);
    expect((await api('GET', '/campaigns')).body).toEqual({ campaigns: [] });
    expect(await db.selectFrom('contacts').select('key').execute()).toEqual([]);
    expect(placed).toEqual([]);
  });

  it('plans without calling, and exports refused rows and formulas as text', async () => {
    const { api, reaches, results, placed } = await dialing();
    const list = `${csvOf(people(1).map((contact) => ({ ...contact, outcome: '=1+1' })))}\n12,Bo,UTC,x`;
    const { body: plan } = await api('POST', '/campaigns/plan?flow=visit', list);
    expect(plan).toMatchObject({ counts: { accepted: 1, refused: 1 }, refused: [{ row: 3 }] });
    expect(placed).toEqual([]);
    const { code, body } = await api('POST', START, list);
    expect([code, body.simulated, body.consent]).toEqual([201, false, 'signed']);
    await reaches(body.id, 'completed');
    expect(await results(body.id)).toMatchObject([
      { row: '2', phone: `'${phone(0)}`, outcome: 'confirmed', 'contact.outcome': "'=1+1" },
      { row: '3', outcome: 'refused', reason: plan.refused[0].reason },
    ]);
    const { body: json } = await api('GET', `/campaigns/${body.id}/export?format=json`);
    expect(json.contacts[0]).toMatchObject({ phone: phone(0), answers: { coming: 'yes' } });
  });

  it('plans who must wait for calling hours and what is said first, and tells no plugin of a call', async () => {
    const { api, server } = await dialing();
    const told = [];
    server.runtime.flows
      .get('visit')
      .flow.registry.hooks.speech.didSpeak.for('test')
      .tap((said) => told.push(said));
    const [awake, asleep] = people(2);
    const contacts = [awake, { ...asleep, timezone: zoneAt(3) }];
    const { body: plan } = await api('POST', '/campaigns/plan', { flow: 'visit', contacts });
    expect(plan.counts).toEqual({ accepted: 2, refused: 0, deferred: 1 });
    expect(plan.accepted[0].deferredUntil).toBeNull();
    expect(Date.parse(plan.accepted[1].deferredUntil) - Date.now()).toBeGreaterThan(4 * HOUR);
    expect(plan.opening).toMatch(/Riverside Dental.*Hello Person 0.*Will you come/s);
    expect(told).toEqual([]);
  });

  it('pauses, resumes and cancels', async () => {
    const { api, start, reaches, results, placed } = await dialing();
    const startAt = new Date(Date.now() + HOUR).toISOString();
    const [paused, cancelled] = [await start(people(2), { startAt }), await start(people(3), { startAt })];
    await api('POST', `/campaigns/${paused}/pause`);
    await api('POST', `/campaigns/${cancelled}/cancel`);
    setClock(Date.now() + HOUR);
    await reaches(await start(people(9).slice(8)), 'completed');
    expect(placed).toHaveLength(1);
    expect((await api('POST', `/campaigns/${cancelled}/resume`)).code).toBe(409);
    await api('POST', `/campaigns/${paused}/resume`);
    await reaches(paused, 'completed');
    expect(placed).toHaveLength(3);
    expect((await results(cancelled)).map(({ outcome }) => outcome)).toEqual(Array(3).fill('cancelled'));
    const [newest] = (await api('GET', '/campaigns?limit=1')).body.campaigns;
    expect((await api('GET', `/campaigns?before=${newest.id}`)).body.campaigns).toHaveLength(2);
  });

  it('places a single call once for each Idempotency-Key', async () => {
    const { api, reaches, db, placed } = await dialing();
    const call = {
      flow: 'visit',
      to: phone(0),
      consent: 'asked',
      contact: { name: 'Ada', timezone: zoneAt(12) },
    };
    const send = (body, key) => api('POST', '/calls', body, key && { 'idempotency-key': key });
    const replies = await Promise.all([1, 2, 3].map(() => send(call, 'a')));
    expect(replies.map(({ code }) => code).sort()).toEqual([200, 200, 201]);
    expect(new Set(replies.map(({ body }) => body.id)).size).toBe(1);
    await reaches(replies[0].body.id, 'completed');
    expect((await send({ ...call, to: phone(1) }, 'a')).code).toBe(409);
    expect((await send(call)).body.error).toMatch(/Idempotency-Key/);
    expect((await send({ ...call, consent: undefined }, 'b')).body.error).toMatch(/consent/);
    await addToDnc(db, [{ phone: phone(0), carrier: REAL, reason: 'asked', call: null }]);
    expect((await send(call, 'c')).body.error).toMatch(/do-not-call/);
    expect(placed).toHaveLength(1);
  });

  it('says what real calls lack, and simulates on request', async () => {
    const { start, reaches, placed } = await dialing({ env: { TWILIO_FROM_NUMBER: '' } });
    await expect(start(people(1))).rejects.toThrow(/TWILIO_FROM_NUMBER/);
    expect(
      (await reaches(await start(people(1), { simulate: true, attempts: 1 }), 'completed')).simulated,
    ).toBe(true);
    expect(placed).toEqual([]);
  });

  it('never dials a list whose loader died, and removes it', async () => {
    const { api, start, db, placed } = await dialing();
    await start(people(3), { startAt: new Date(Date.now() + HOUR).toISOString() });
    await db.updateTable('campaigns').set({ status: 'loading' }).execute();
    setClock(Date.now() + HOUR);
    await until(async () => expect((await api('GET', '/campaigns')).body.campaigns).toEqual([]));
    expect(placed).toEqual([]);
  });
});

it('writes any cell so that it reads back as text and starts no formula', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",;a1') });
  fc.assert(
    fc.property(cell, (text) => {
      const [[, read]] = parse(toCsv([['a', text]]));
      expect([text, `'${text}`]).toContain(read);
      expect(read).not.toMatch(/^\s*[=+\-@]/);
    }),
    { seed: 5 },
  );
});

describe('the commands', () => {
  it('run a simulated campaign with no account', async () => {
    const files = project({ 'flows/visit.ws': script(), 'list.csv': csvOf(people(4)) });
    const env = { WORDSCRIPT_URL: (await files.serve()).url };
    const run = (...args) => files.run(['campaign', ...args], { env });
    await files.run(['dnc', 'add', phone(3)]);
    expect(await run('start', 'visit', 'list.csv')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/list.csv .*consent/),
    });
    const started = await run(
      'start',
      'flows/visit.ws',
      'list.csv',
      ...'--consent signed --rate 50 --attempts 1 --json'.split(' '),
    );
    const { id } = JSON.parse(started.stdout);
    expect((await run('status', id, '--watch')).stdout).toMatch(/#\] 3\/3.*is completed.*simulated/s);
    const rows = parse((await run('export', id)).stdout, { columns: true });
    expect(rows.map(({ attempts, calls }) => `${attempts} ${calls}`)).toEqual(
      [1, 1, 1, 0].map((count) => `${count} simulated`),
    );
  }, 60_000);

  it('keep the do-not-call list with no server', async () => {
    const { run } = project({ 'stop.csv': `${phone(1)}\n${phone(2)}\n12\n` });
    expect((await run(['dnc', 'add', '(212) 555-0100', '--country', 'US'])).stdout).toContain(phone(0));
    expect(await run(['dnc', 'import', 'stop.csv'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/row 3/),
    });
    await run(['dnc', 'remove', phone(1)]);
    expect(JSON.parse((await run(['dnc', 'list', '--json'])).stdout).map((entry) => entry.phone)).toEqual([
      phone(0),
      phone(2),
    ]);
  }, 60_000);
});
