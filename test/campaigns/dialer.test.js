import { describe, expect, it } from 'vitest';
import { addToDnc, REAL } from '../../src/store/dnc.js';
import { newSid, post } from '../support/server.js';
import { dialing, HOUR, people, phone, setClock, until, zoneAt } from './campaign.js';

const NEW_YORK = 'America/New_York';
const at = (time, day = 2) => `2027-03-0${day}T${time}-05:00`;
const iso = (time) => new Date(time).toISOString();
const list = (db, number) => addToDnc(db, [{ phone: number, carrier: REAL, reason: 'asked', call: null }]);
const outcomes = (rows) => rows.map(({ outcome, attempts }) => `${outcome} ${attempts}`);

function reply(response, status, body) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  return true;
}

/** A carrier whose calls stay in its queue until they are cancelled. */
function queueing(queue_time) {
  const calls = new Map();
  function intercept(request, response) {
    const sid = /Calls\/(CA\w+)/.exec(request.url)?.[1] ?? newSid();
    if (request.method === 'POST') calls.set(sid, calls.has(sid) ? 'canceled' : 'queued');
    return reply(response, 200, { sid, status: calls.get(sid), queue_time: String(queue_time) });
  }
  return { intercept, statuses: () => [...calls.values()] };
}

describe('results', () => {
  it('retries busy and unanswered numbers, and no others', async () => {
    const kinds = ['person', 'machine', 'fax', 'bad-number', 'busy', 'no-answer', 'opt-out'];
    const population = (to, nth) => (to === phone(5) && nth === 2 ? 'person' : kinds[Number(to.slice(-1))]);
    const { start, reaches, results, placed } = await dialing({ population });
    const id = await start(people(7), { retryAfter: '10ms' });
    expect((await reaches(id, 'completed')).contacts).toEqual({
      total: 7,
      waiting: 0,
      calling: 0,
      done: 7,
      refused: 0,
    });
    const rows = await results(id);
    expect(outcomes(rows)).toEqual([
      'confirmed 1',
      'voicemail 1',
      'fax 1',
      'failed 1',
      'busy 3',
      'confirmed 2',
      'opted-out 1',
    ]);
    expect(rows[0]).toMatchObject({ coming: 'yes', name: 'Person 0', calls: 'real' });
    expect(placed[0].heard).toContain('Hello Person 0');
  });

  it.each(['repeat-callbacks', 'reorder-callbacks', 'drop-after-accept', '500-after-accept'])(
    'gives one call and one result despite %s',
    async (fault) => {
      const { start, reaches, placed } = await dialing({ faults: () => fault });
      expect((await reaches(await start(people(3)), 'completed')).outcomes).toEqual({ confirmed: 3 });
      expect(placed).toHaveLength(3);
    },
  );

  it('asks the carrier when callbacks are missing', async () => {
    const { start, reaches, placed } = await dialing({ faults: () => 'lose-callbacks' });
    const id = await start(people(1));
    await until(() => expect(placed[0].status).toBe('completed'));
    setClock(Date.now() + 20_000);
    expect((await reaches(id, 'completed')).outcomes).toEqual({ confirmed: 1 });
  });
});

describe('the request', () => {
  it('follows its stored attempt, names it in both URLs, and repeats StatusCallbackEvent', async () => {
    let seen;
    const { start, attempts } = await dialing({
      intercept: async (request, response) => {
        const stored = await attempts();
        seen = { stored, form: new URLSearchParams((await request.toArray()).join('')) };
        reply(response, 201, { sid: newSid(), status: 'queued' });
      },
    });
    await start(people(1));
    const { stored, form } = await until(() => seen ?? expect.fail());
    expect(form.get('Url')).toContain(`/voice/visit?attempt=${stored[0].id}#`);
    expect(form.get('StatusCallback')).toContain(`/status?attempt=${stored[0].id}#`);
    expect(form.getAll('StatusCallbackEvent')).toEqual(['ringing', 'completed']);
  });

  it('is sent again after a 429, with a growing back-off and at no cost to the contact', async () => {
    const { start, reaches, results, attempts } = await dialing({
      faults: ({ count }) => (count < 3 ? '429' : undefined),
    });
    const id = await start(people(1), { attempts: 1 });
    await reaches(id, 'completed');
    expect(outcomes(await results(id))).toEqual(['confirmed 1']);
    const [first, second, third] = await attempts();
    expect(second.started_at).toBeGreaterThanOrEqual(first.ended_at + 250);
    expect(third.started_at).toBeGreaterThanOrEqual(second.ended_at + 500);
  });

  it('is paced by the rate', async () => {
    const { start, reaches, attempts } = await dialing();
    await reaches(await start(people(6), { rate: 10 }), 'completed');
    const times = (await attempts()).map((attempt) => attempt.started_at);
    for (const [nth, time] of times.entries()) expect(time - times[0]).toBeGreaterThanOrEqual(nth * 100 - 50);
  });

  it.each([
    [{ TWILIO_AUTH_TOKEN: 'wrong' }, /TWILIO_AUTH_TOKEN/],
    [{ TWILIO_FROM_NUMBER: '+12025550199' }, /TWILIO_FROM_NUMBER/],
  ])('pauses the campaign with the cause, and loses nobody, when it has %o', async (env, cause) => {
    const { start, reaches } = await dialing({ env });
    const id = await start(people(50), { rate: 1 });
    const campaign = await reaches(id, ({ status, contacts }) => status === 'paused' && !contacts.calling);
    expect(campaign.reason).toMatch(cause);
    expect(campaign.contacts.waiting).toBe(50);
  });

  it('is not repeated for a number that the carrier calls invalid', async () => {
    const intercept = (_, response) => reply(response, 400, { code: 21217, message: 'Not a number' });
    const { start, reaches } = await dialing({ intercept });
    expect((await reaches(await start(people(2)), 'completed')).outcomes).toEqual({ 'bad-number': 2 });
  });
});

describe('an unknown attempt', () => {
  const unknown = (attempts) =>
    until(async () => expect((await attempts())[0].reason).toMatch(/did not say/));

  it('is made again only when the carrier has had time to list it, and has not', async () => {
    const { start, reaches, attempts, placed } = await dialing({
      faults: ({ count }) => (count === 1 ? 'drop-before-accept' : undefined),
    });
    const id = await start(people(1), { attempts: 1 });
    await unknown(attempts);
    setClock(Date.now() + 30_000);
    await until(async () => expect((await attempts())[0].check_at).toBeGreaterThan(Date.now()));
    expect(await attempts()).toMatchObject([{ status: 'unknown', ended_at: null }]);
    setClock(Date.now() + 31_000);
    expect((await reaches(id, 'completed')).outcomes).toEqual({ confirmed: 1 });
    expect(placed).toHaveLength(1);
  });

  it('ends as unknown when nothing can settle it, until a late callback does', async () => {
    const { start, reaches, attempts, db, server, status } = await dialing({
      intercept: (_, response) => reply(response, 503, {}),
    });
    const id = await start(people(1));
    await unknown(attempts);
    await db.updateTable('attempts').set({ failed_checks: 4 }).execute();
    setClock(Date.now() + HOUR);
    expect((await reaches(id, 'completed')).outcomes).toEqual({ unknown: 1 });
    const [attempt, ...others] = await attempts();
    expect(others).toEqual([]);
    await post(`${server.url}/status?attempt=${attempt.id}`, { CallSid: newSid(), CallStatus: 'failed' });
    expect(await status(id)).toMatchObject({
      status: 'completed',
      outcomes: { failed: 1 },
      contacts: { total: 1 },
    });
  });

  it('does not burn through the list while the carrier fails', async () => {
    const { start, reaches, db } = await dialing({ faults: () => '500' });
    const id = await start(people(100), { rate: 1, concurrency: 100 });
    await until(async () =>
      expect(await db.selectFrom('campaigns').select('faults').execute()).toEqual([{ faults: 2 }]),
    );
    await db.updateTable('campaigns').set({ faults: 7 }).execute();
    const campaign = await reaches(id, 'paused');
    expect(campaign.reason).toMatch(/8 requests in a row failed/);
    expect(campaign.contacts.done).toBe(0);
  });
});

describe('at the moment of dialing', () => {
  it('calls where it is day, and keeps why the others wait', async () => {
    const { start, reaches, results, decisions, placed } = await dialing();
    const contacts = people(40).map((contact, nth) =>
      nth < 39 ? { ...contact, timezone: zoneAt(2) } : contact,
    );
    const id = await start(contacts);
    const campaign = await reaches(id, ({ contacts }) => contacts.done === 1);
    expect(placed.map(({ to }) => to)).toEqual([phone(39)]);
    expect(await decisions(id)).toMatchObject([
      { reason: expect.stringMatching(/calling hours/), until: campaign.nextCallAt },
    ]);
    expect((await results(id))[0]).toMatchObject({
      outcome: 'waiting',
      reason: expect.stringMatching(/calling hours/),
    });
  });

  it('places no call that would still ring when hours end', async () => {
    setClock(at('19:59:20'));
    const { start, reaches, placed } = await dialing();
    const { nextCallAt } = await reaches(await start(people(1, NEW_YORK)), (campaign) => campaign.nextCallAt);
    expect([nextCallAt, placed.length]).toEqual([iso(at('09:00', 3)), 0]);
  });

  it('counts the retry gap from the attempt, and keeps the retry inside hours', async () => {
    setClock(at('10:00'));
    const { start, reaches, placed } = await dialing({ population: () => 'no-answer' });
    const id = await start(people(1, NEW_YORK), { retryAfter: '2h', startAt: at('13:30') });
    expect((await reaches(id, 'running')).nextCallAt).toBe(iso(at('13:30')));
    setClock(at('13:30'));
    await reaches(id, ({ nextCallAt }) => nextCallAt >= iso(at('15:30')) && nextCallAt < iso(at('15:31')));
    setClock(at('19:00'));
    await reaches(id, ({ nextCallAt }) => nextCallAt >= iso(at('21:00')));
    setClock(at('21:01'));
    await reaches(id, ({ nextCallAt }) => nextCallAt === iso(at('09:00', 3)));
    expect(placed).toHaveLength(2);
  });

  it('allows three attempts to a number in 24 hours, over all campaigns', async () => {
    const { start, reaches, placed } = await dialing({ population: () => 'busy' });
    const options = { attempts: 2, retryAfter: '0s' };
    await reaches(await start(people(1), options), 'completed');
    const id = await start(people(1), options);
    await reaches(id, ({ reason }) => /3 attempts in 24 hours/.test(reason));
    expect(placed).toHaveLength(3);
    setClock(Date.now() + 24 * HOUR);
    await reaches(id, 'completed');
    expect(placed).toHaveLength(4);
  });

  it('never has two live calls to one number, nor more than its concurrency', async () => {
    const { start, reaches, attempts } = await dialing(queueing(0));
    await reaches(await start(people(5), { concurrency: 2 }), ({ contacts }) => contacts.calling === 2);
    await reaches(await start(people(1)), ({ reason }) => /under way/.test(reason));
    expect((await attempts()).map(({ to }) => to)).toEqual([phone(0), phone(1)]);
  });

  it('passes over a number that joined the do-not-call list after the start', async () => {
    const { start, reaches, db, decisions, placed } = await dialing();
    const id = await start(people(2), { startAt: iso(Date.now() + HOUR) });
    await list(db, phone(0));
    setClock(Date.now() + HOUR);
    expect((await reaches(id, 'completed')).outcomes).toEqual({ confirmed: 1, 'do-not-call': 1 });
    expect(placed.map(({ to }) => to)).toEqual([phone(1)]);
    expect(await decisions(id)).toMatchObject([{ row: 2, reason: expect.stringMatching(/do-not-call/) }]);
  });

  it('lets an emergency lift hours, the cap and consent, but not the do-not-call list', async () => {
    const { start, reaches, db, decisions, placed } = await dialing({ population: () => 'busy' });
    await list(db, phone(1));
    const id = await start(people(2, zoneAt(2)), {
      flow: 'alarm',
      consent: undefined,
      attempts: 4,
      retryAfter: '0s',
    });
    expect(await reaches(id, 'completed')).toMatchObject({ purpose: 'emergency', contacts: { refused: 1 } });
    expect(placed.map(({ to }) => to)).toEqual(Array(4).fill(phone(0)));
    expect((await decisions(id))[0].reason).toMatch(/emergency/);
  });
});

describe("a call in the carrier's queue", () => {
  it.each([
    ['pause', { status: 'paused', contacts: { waiting: 2 } }],
    ['cancel', { status: 'cancelled', outcomes: { cancelled: 2 } }],
  ])('is withdrawn by %s', async (verb, expected) => {
    const { intercept, statuses } = queueing(0);
    const { start, reaches, api } = await dialing({ intercept });
    const id = await start(people(2), { concurrency: 1 });
    await until(() => expect(statuses()).toEqual(['queued']));
    await api('POST', `/campaigns/${id}/${verb}`);
    expect(await reaches(id, ({ contacts }) => !contacts.calling)).toMatchObject(expected);
    expect(statuses()).toEqual(['canceled']);
  });

  it('is withdrawn when its number joins the do-not-call list', async () => {
    const { intercept, statuses } = queueing(0);
    const { start, reaches, db } = await dialing({ intercept });
    const id = await start(people(1));
    await until(() => expect(statuses()).toEqual(['queued']));
    await list(db, phone(0));
    expect((await reaches(id, 'completed')).outcomes).toEqual({ 'do-not-call': 1 });
    expect(statuses()).toEqual(['canceled']);
  });

  it('is withdrawn when it would ring after hours, and no other joins it', async () => {
    setClock(at('19:50'));
    const { intercept, statuses } = queueing(20 * 60_000);
    const { start, reaches } = await dialing({ intercept });
    const id = await start(people(5, NEW_YORK), { rate: 2 });
    await until(() => expect(statuses()).toEqual(['canceled']));
    await reaches(id, ({ contacts }) => contacts.waiting === 5);
    expect(statuses()).toEqual(['canceled']);
  });
});
