import { json } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { addToDnc, REAL } from '../../src/store/dnc.js';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { ADMIN_TOKEN, listen, post } from '../support/server.js';
import { csvOf, dialing, people, phone, script, setClock, until } from './campaign.js';

const at = (time, day = 2) => `2027-03-0${day}T${time}-05:00`;
const iso = (time) => new Date(time).toISOString();
const visit = (nth, day, time, more) => ({
  ...{
    phone: phone(nth),
    name: `Person ${nth}`,
    date: `2027-03-0${day}`,
    time,
    timezone: 'America/New_York',
  },
  ...more,
});
const outcomes = (rows) => rows.map(({ outcome, attempts }) => `${outcome} ${attempts}`);
const DATABASES = {
  SQLite: undefined,
  ...((await hasPostgres()) && { PostgreSQL: freshDatabase }),
};

/** A server at 10:00 on the 2nd, whose flow `remind` reports each result to a service and texts the unconfirmed. */
async function clinic({ database, refuses = () => false, ...options } = {}) {
  setClock(at('10:00'));
  const reports = [];
  const settled = [];
  const service = await listen(async (request, response) => {
    const body = await json(request);
    reports.push({
      name: body['contact.name'],
      outcome: body['call.outcome'],
      coming: body.coming,
      key: request.headers['idempotency-key'],
    });
    response.writeHead(refuses(body) ? 400 : 200).end('{}');
  });
  const remind = `[[@ due: contact.date, contact.time]] [[@ lead: 24h]] ${script()}
    [[finally
      [[request saved ${service} [[@ send: contact.name, call.outcome, coming]] [[else]] ]]
      [[if call.outcome != "confirmed" [[sms Please call us, [[$ contact.name]]. [[else]] ]] ]]
    ]]`;
  const plugin = {
    manifest: { name: 'Results', description: 'Keeps results.' },
    install: ({ hooks }) => void hooks.campaign.didSettle.tap((result) => settled.push(result)),
  };
  const env = database && { DATABASE_URL: await database() };
  const line = await dialing({ ...options, env, flows: { 'remind.ws': remind }, plugins: [plugin] });
  const start = (contacts, more) => line.start(contacts, { flow: 'remind', ...more });
  const add = (id, contacts) => line.api('POST', `/campaigns/${id}/contacts?name=night.csv`, csvOf(contacts));
  const finished = (id) =>
    until(async () => {
      const rows = await line.results(id);
      expect(rows.filter((row) => row.outcome !== 'refused' && !/done|failed/.test(row.finally))).toEqual([]);
      return rows;
    });
  return { ...line, start, add, finished, reports, settled };
}

describe.each(Object.entries(DATABASES))('a standing campaign on %s', (_, database) => {
  it('calls each contact at its own time, and reports each result once', async () => {
    const population = (to) => (to === phone(1) ? 'no-answer' : 'person');
    const { start, reaches, finished, reports, settled, placed, texts } = await clinic({
      database,
      population,
    });
    const contacts = [visit(0, 3, '09:30'), visit(1, 2, '10:45'), visit(2, 1, '10:00'), visit(3, 4, '15:00')];
    const id = await start(contacts);
    // The retry, an hour later, would pass the appointment.
    expect(await reaches(id, ({ contacts }) => contacts.done === 3)).toMatchObject({
      outcomes: { confirmed: 1, 'no-answer': 1, expired: 1 },
      nextCallAt: iso(at('15:00', 3)),
    });
    expect(placed.map(({ to }) => to).sort()).toEqual([phone(0), phone(1)]);
    await until(() => expect(texts).toHaveLength(2));
    setClock(at('15:00', 3));
    expect(outcomes(await finished(id))).toEqual(['confirmed 1', 'no-answer 1', 'expired 0', 'confirmed 1']);
    expect(
      reports.map(({ name, outcome, coming }) => `${name} ${outcome} ${coming ?? ''}`.trim()).sort(),
    ).toEqual(['Person 0 confirmed yes', 'Person 1 no-answer', 'Person 2 expired', 'Person 3 confirmed yes']);
    expect(new Set(reports.map(({ key }) => key)).size).toBe(4);
    expect(texts.map(({ to }) => to).sort()).toEqual([phone(1), phone(2)]);
    expect(settled).toHaveLength(4);
    expect(settled.at(-1)).toMatchObject({
      campaign: id,
      row: 5,
      phone: phone(3),
      fields: contacts[3],
      outcome: 'confirmed',
    });
  });

  it('takes the same row once, however it is spelled or sent, and takes up again', async () => {
    const { start, add, reaches, results, placed } = await clinic({ database });
    const id = await start([visit(0, 3, '09:30'), visit(9, 3, '09:30', { phone: '12' })]);
    await reaches(id, 'completed');
    const night = [
      visit(0, 3, '9:30 AM', { phone: '(212) 555-0100', date: '3 March 2027' }),
      visit(9, 3, '09:30', { phone: '12' }),
      visit(1, 3, '09:45'),
      visit(2, 3, 'soon'),
    ];
    const replies = (await Promise.all([add(id, night), add(id, night)])).map(({ body }) => body);
    expect(replies.map(({ added, known, refused }) => [added, known, refused]).sort()).toEqual([
      [0, 4, 0],
      [1, 2, 1],
    ]);
    await reaches(id, ({ status, contacts }) => status === 'completed' && contacts.done === 2);
    expect((await add(id, [visit(2, 3, '09:50')])).body).toMatchObject({ added: 1, status: 'running' });
    await reaches(id, 'completed');
    expect(placed.map(({ to }) => to)).toEqual([0, 1, 2].map(phone));
    expect(await results(id)).toMatchObject([
      { row: '2', outcome: 'confirmed' },
      { row: '3', outcome: 'refused', phone: '12', name: 'Person 9' },
      { row: '4', outcome: 'confirmed' },
      {
        row: '5',
        outcome: 'refused',
        time: 'soon',
        reason: expect.stringMatching(/^night.csv, row 5: time "soon"/),
      },
      { row: '6', outcome: 'confirmed' },
    ]);
  });

  it('shows a text that was sent but did not arrive', async () => {
    const undelivered = ({ to }) => (to === phone(1) ? 30006 : undefined);
    const { start, reaches, api } = await clinic({ database, undelivered, population: () => 'no-answer' });
    const id = await start([visit(0, 2, '10:45'), visit(1, 2, '10:45')]);
    await reaches(id, ({ finallyFailed }) => finallyFailed === 1);
    expect((await api('GET', `/campaigns/${id}/contacts?status=finally-failed`)).body.contacts).toMatchObject(
      [{ row: 3, finally: 'failed', finallyReason: 'A text was not delivered (error 30006).' }],
    );
  });

  it('rings no more people than reception has seats for, over all campaigns and callers', async () => {
    const desk = `${script().split('Hello')[0]} [[prompt Hello? [[response 1 [[transfer +12025550199 [[@ capacity: 2]] [[else [[outcome full]] ]] ]] ]] ]]`;
    const ends = [];
    const population = () => ({
      talk: (call) => call.press('1').then(() => new Promise((resolve) => ends.push(resolve))),
    });
    const env = database && { DATABASE_URL: await database() };
    const { start, reaches, server, placed } = await dialing({ env, population, flows: { 'desk.ws': desk } });
    const caller = await server.call('desk');
    await caller.press('1');
    const everyone = people(4);
    const ids = await Promise.all(
      [0, 2].map((from) => start(everyone.slice(from, from + 2), { flow: 'desk' })),
    );
    await until(() => expect(ends).toHaveLength(1));
    for (const id of ids) await reaches(id, ({ reason }) => /free seat/.test(reason));
    expect(placed).toHaveLength(1);
    await caller.hangUp();
    await until(() => expect(ends).toHaveLength(2));
    for (let ended = 0; ended < 4; ended++) {
      await until(() => expect(ends).toHaveLength(Math.min(4, ended + 2)));
      ends[ended]();
    }
    for (const id of ids) expect((await reaches(id, 'completed')).outcomes.full).toBeUndefined();
  });

  it('withdraws a contact by row, number or column, and neither calls nor texts it', async () => {
    const { start, add, api, finished, reports, placed, texts } = await clinic({ database });
    const contacts = [visit(0, 5, '10:00'), visit(1, 5, '10:00'), visit(2, 5, '10:00'), visit(2, 6, '10:00')];
    const id = await start(contacts);
    const withdraw = (which) => api('DELETE', `/campaigns/${id}/contacts${which}`);
    expect((await withdraw('/2')).body).toEqual({ withdrawn: [2], settled: [] });
    expect((await withdraw('/2')).body).toEqual({ withdrawn: [], settled: [2] });
    expect((await withdraw('?Name=person 1')).body.withdrawn).toEqual([3]);
    expect((await withdraw('/(212) 555-0102?date=2027-03-05')).body.withdrawn).toEqual([4]);
    for (const [which, code] of [
      ['', 400],
      ['?nmae=x', 400],
      ['/99', 404],
      ['/abc', 400],
    ])
      expect((await withdraw(which)).code).toBe(code);
    expect((await add(id, contacts)).body).toMatchObject({ added: 0, known: 4 });
    const found = await api('GET', `/campaigns/${id}/contacts?status=waiting&search=(212) 555-0102`);
    expect(found.body.contacts).toMatchObject([
      { row: 5, name: 'Person 2', nextCallAt: iso(at('10:00', 5)) },
    ]);
    setClock(at('10:00', 5));
    expect(outcomes(await finished(id))).toEqual([...Array(3).fill('withdrawn 0'), 'confirmed 1']);
    expect([reports.length, placed.length, texts.length]).toEqual([4, 1, 0]);
  });
});

describe('an added list', () => {
  it('is refused whole when it has other columns or a late fault, or the campaign is cancelled', async () => {
    const { start, add, api, status } = await clinic();
    const id = await start([visit(0, 5, '10:00', { doctor: 'Lee' })]);
    expect(await add(id, [visit(1, 5, '10:00', { room: '4' })])).toMatchObject({
      code: 400,
      body: { error: expect.stringMatching(/night.csv has other columns.*lacks doctor.*has room/) },
    });
    const long = Array.from({ length: 1090 }, (_, nth) => visit(nth, 5, '10:00', { doctor: 'Lee' }));
    expect((await add(id, [...long, { ...long[0], date: '03/04/2027' }])).body.error).toMatch(/ambiguous/);
    expect((await status(id)).contacts.total).toBe(1);
    await api('POST', `/campaigns/${id}/cancel`);
    expect((await add(id, long)).code).toBe(409);
  });

  it('does not end a pause, although every earlier contact has its result', async () => {
    const { start, add, api, reaches } = await clinic();
    const id = await start([visit(0, 5, '10:00')]);
    await api('POST', `/campaigns/${id}/pause`);
    await api('DELETE', `/campaigns/${id}/contacts/2`);
    expect((await add(id, [visit(1, 3, '09:30')])).body).toMatchObject({ added: 1, status: 'paused' });
    await api('POST', `/campaigns/${id}/resume`);
    expect((await reaches(id, 'completed')).outcomes).toEqual({ withdrawn: 1, confirmed: 1 });
  });

  it('withdraws someone who says no in a list that is refused for a fault', async () => {
    const { start, add, results } = await clinic();
    const id = await start([visit(0, 5, '10:00', { consent: 'yes' })]);
    const night = [
      visit(0, 5, '10:00', { consent: 'declined' }),
      visit(1, 5, '10:00', { consent: 'yes', date: '04/05/2027' }),
    ];
    expect(JSON.stringify((await add(id, night)).body)).toContain('is ambiguous');
    expect(outcomes(await results(id))).toEqual(['withdrawn 0']);
  });

  it('reminds nobody of an appointment that the list marks as cancelled', async () => {
    const { start, results } = await clinic();
    const statuses = ['Booked', 'Canceled by patient'];
    const id = await start(statuses.map((status, nth) => visit(nth, 5, '10:00', { status })));
    expect(outcomes(await results(id))).toEqual(['waiting 0', 'refused 0']);
  });

  it('is read with the options of the first, and its no withdraws the rows that wait', async () => {
    const { start, add, api, results } = await clinic();
    const row = (nth, consent, more) => visit(nth, 5, '10:00', { consent, date: '05/03/2027', ...more });
    const id = await start([row(0, 'yes'), row(1, 'kiosk')], { dateOrder: 'dmy', consentOnly: 'yes, kiosk' });
    const night = [
      row(0, 'no more calls', { time: '11:00' }),
      row(1, 'kiosk'),
      row(2, 'per Dr Lee'),
      row(3, 'yes'),
    ];
    const { body: plan } = await api('POST', `/campaigns/${id}/plan`, csvOf(night));
    expect(plan).toMatchObject({ known: 1, counts: { accepted: 1, refused: 2 } });
    expect((await add(id, night)).body).toMatchObject({ added: 1, known: 1, refused: 2, withdrawn: 1 });
    expect((await results(id)).map(({ outcome }) => outcome)).toEqual([
      'withdrawn',
      'waiting',
      'refused',
      'refused',
      'waiting',
    ]);
  });
});

describe("a contact's finally", () => {
  it('runs once after all its attempts, shows a failure, and texts nobody who opted out', async () => {
    const kinds = ['busy', 'opt-out', 'person'];
    const { start, finished, status, reports, texts } = await clinic({
      population: (to) => kinds[Number(to.at(-1))],
      refuses: (body) => body['contact.name'] === 'Person 2',
    });
    const id = await start(
      kinds.map((_, nth) => visit(nth, 3, '09:30')),
      { retryAfter: '1ms' },
    );
    expect(await finished(id)).toMatchObject([
      { outcome: 'busy', attempts: '3', finally: 'done' },
      { outcome: 'opted-out', finally_reason: expect.stringMatching(/do-not-call/) },
      {
        outcome: 'confirmed',
        finally: 'failed',
        finally_reason: expect.stringMatching(/request failed.*400/),
      },
    ]);
    expect([reports.length, texts.map(({ to }) => to)]).toEqual([3, [phone(0)]]);
    expect((await status(id)).finallyFailed).toBe(2);
  });

  it('reports at once at night, and holds the text until morning unless that is too late', async () => {
    const ends = [];
    const population = () => ({ talk: () => new Promise((resolve) => ends.push(resolve)) });
    const { start, finished, reports, texts, results } = await clinic({ population });
    setClock(at('19:58'));
    const id = await start([visit(0, 3, '15:00'), visit(1, 3, '08:30')]);
    await until(() => expect(ends).toHaveLength(2));
    setClock(at('20:01'));
    for (const end of ends) end();
    await until(async () =>
      expect((await results(id)).map((row) => row.finally)).toEqual(['waiting', 'failed']),
    );
    await until(() => expect(reports).toHaveLength(2));
    expect(texts).toEqual([]);
    setClock(at('09:00', 3));
    expect((await finished(id))[1].finally_reason).toMatch(/hours open only after/);
    expect([reports.length, texts.map(({ to }) => to)]).toEqual([2, [phone(0)]]);
  });

  it('sends no real text in a simulated campaign', async () => {
    const { start, finished, texts } = await clinic();
    const id = await start([visit(0, 1, '10:00')], { simulate: true });
    expect(await finished(id)).toMatchObject([{ outcome: 'expired', finally: 'done' }]);
    expect(texts).toEqual([]);
  });

  it('reports the contacts that expire during a pause, and those of a cancelled campaign', async () => {
    const { start, api, reaches, finished, reports, placed, texts } = await clinic();
    const id = await start([visit(0, 4, '10:00'), visit(1, 8, '10:00')]);
    await api('POST', `/campaigns/${id}/pause`);
    setClock(at('10:01', 4));
    await reaches(id, ({ outcomes }) => outcomes.expired);
    await until(() => expect(texts).toHaveLength(1));
    await api('POST', `/campaigns/${id}/cancel`);
    expect(outcomes(await finished(id))).toEqual(['expired 0', 'cancelled 0']);
    expect([reports.length, placed.length, texts.length]).toEqual([2, 0, 1]);
  });
});

it('stops a call that is ringing when its contact is withdrawn', async () => {
  const { start, api, reaches, placed } = await clinic({
    population: () => ({ ringMs: 20_000, talk: async () => {} }),
  });
  const id = await start([visit(0, 3, '09:30')]);
  await until(() => expect(placed[0].status).toBe('ringing'));
  await api('DELETE', `/campaigns/${id}/contacts/2`);
  expect((await reaches(id, 'completed')).outcomes).toEqual({ withdrawn: 1 });
  expect(placed.map(({ status }) => status)).toEqual(['canceled']);
});

it('says nothing to a number that was erased while it rang', async () => {
  const population = () => ({ ringMs: 25_000, talk: async () => {} });
  const { start, api, server, placed, reports } = await clinic({ population });
  await start([visit(0, 3, '09:30')]);
  await until(() => expect(placed[0].status).toBe('ringing'));
  await api('POST', '/erase', { phone: phone(0) });
  const answer = {
    CallSid: placed[0].sid,
    To: phone(0),
    Direction: 'outbound-api',
    CallStatus: 'in-progress',
  };
  const { xml } = await post(server.url + placed[0].url.match(/\/voice[^#]+/)[0], answer);
  expect(xml).toMatch(/<Response><Hangup\/><\/Response>/);
  expect(reports).toEqual([]);
});

it('counts both spellings of a number towards one cap, and passes over one that is listed by the other', async () => {
  const { start, api, reaches, db, placed } = await clinic({ population: () => 'busy' });
  const call = (number, options) =>
    start([visit(0, 3, '09:30', { phone: number })], { retryAfter: '0s', ...options });
  await reaches(await call('+5491155550100'), 'completed');
  const contacts = [
    visit(0, 3, '12:00', { phone: '+541155550100' }),
    visit(1, 3, '09:30', { phone: '+541155550100' }),
  ];
  setClock(at('12:30'));
  const { body } = await api('POST', '/campaigns/plan', { flow: 'remind', consent: 'given', contacts });
  expect(body.accepted).toMatchObject([
    { waitsFor: 'cap', deferredUntil: expect.stringContaining('2027-03-03T15:00') },
  ]);
  expect(body.refused).toMatchObject([{ row: 3, reason: expect.stringMatching(/3 attempts/) }]);
  const id = await start(contacts);
  await reaches(id, ({ reason, outcomes }) => /3 attempts/.test(reason) && outcomes.expired);
  await addToDnc(db, [{ phone: '+5491155550100', carrier: REAL, reason: 'asked' }]);
  setClock(at('11:00', 3));
  expect((await reaches(id, 'completed')).outcomes).toEqual({ expired: 1, 'do-not-call': 1 });
  expect(placed).toHaveLength(3);
});

it('calls back a caller who asks, once, from one standing campaign', async () => {
  const { server, api, placed, reaches } = await clinic();
  const ask = (call, more) =>
    server.runtime.campaigns.callLater({
      flow: 'visit',
      phone: phone(0),
      carrier: REAL,
      call,
      variables: { name: 'Ada', consent: 'no' },
      ...more,
    });
  setClock(at('23:00'));
  await Promise.all([ask('one'), ask('one'), ask('two')]);
  await expect(ask('three', { variables: {} })).rejects.toThrow(/no column name/);
  const [{ id, contacts }, ...others] = (await api('GET', '/campaigns')).body.campaigns;
  expect([contacts.waiting, others, placed]).toEqual([1, [], []]);
  setClock(at('09:00', 3));
  await reaches(id, 'completed');
  await ask('one');
  await ask('four');
  await reaches(id, ({ contacts }) => contacts.done === 2 && contacts.total === 2);
  expect(placed[0].heard).toContain('Hello Ada');
});

it('marks the download of the results as UTF-8', async () => {
  const { start, server } = await clinic();
  const id = await start([visit(0, 5, '10:00', { name: 'José' })]);
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
  const bytes = await (await fetch(`${server.url}/api/campaigns/${id}/export`, { headers })).arrayBuffer();
  expect(Buffer.from(bytes).toString()).toMatch(/^\uFEFFrow,phone,.*José/s);
});
