import fc from 'fast-check';
import twilio from 'twilio';
import { expect, test, vi } from 'vitest';
import { usualFaults, usualPopulation } from '../../src/local-carrier/outbound/population.js';
import { account, application, listen, raw } from './application.js';

const [from, to] = ['+12025550100', '+12025550123'];
const EVENTS = ['initiated', 'ringing', 'answered', 'completed'];
const until = (check) => vi.waitFor(check, { interval: 5, timeout: 4000 });
const forever = () => new Promise(() => {});

async function dialer(callee = 'person', pages = {}, options = {}) {
  const app = await application(pages, { population: () => callee, faults: () => undefined, ...options });
  const client = twilio(account.accountSid, account.authToken);
  client.api.baseUrl = await listen(app.carrier.rest);
  const sentTo = (where) => app.requests.filter(({ path }) => path === where).map(({ params }) => params);
  const create = (more) =>
    client.calls.create({
      from,
      to,
      url: `${app.origin}/`,
      statusCallback: `${app.origin}/status`,
      statusCallbackEvent: EVENTS,
      ...more,
    });
  async function play(more) {
    const { sid } = await create(more);
    await until(() =>
      expect(sentTo('/status').some((each) => each.CallSid === sid && each.CallDuration)).toBe(true),
    );
    return app.carrier.placed.find((call) => call.sid === sid);
  }
  const statuses = () => sentTo('/status').map(({ CallStatus }) => CallStatus);
  return { ...app, calls: client.calls, create, play, sentTo, statuses };
}

test('a placed call reports its progress, fetches its Url and is recorded', async () => {
  const app = await dialer('person', { '/': '<Say>Hello.</Say><Say>Goodbye.</Say>' });
  const call = await app.play({ machineDetection: 'DetectMessageEnd' });
  expect(call).toEqual({
    sid: call.sid,
    to,
    from,
    url: `${app.origin}/`,
    at: expect.any(Number),
    status: 'completed',
    heard: 'Hello. Goodbye.',
  });
  expect(app.sent('/')).toMatchObject({
    Direction: 'outbound-api',
    CallStatus: 'in-progress',
    AnsweredBy: 'human',
    To: to,
  });
  expect(app.statuses()).toEqual(['initiated', 'ringing', 'in-progress', 'completed']);
  expect(app.sent('/status')).toMatchObject({ SequenceNumber: '3', CallDuration: '2' });
  expect(await app.calls(call.sid).fetch()).toMatchObject({
    duration: '2',
    answeredBy: 'human',
    queueTime: '0',
  });
});

test('by default only the end is reported, and nothing is detected', async () => {
  const app = await dialer('machine');
  await app.play({ statusCallbackEvent: undefined });
  expect(app.statuses()).toEqual(['completed']);
  expect(app.sent('/').AnsweredBy).toBeUndefined();
});

test.each([
  [{ to: '555' }, 21211],
  [{ to: '+1202555012' }, 21217],
  [{ to: '+19005550100' }, 21216],
  [{ to: '+8815550100' }, 21215],
  [{ from: 'me' }, 21212],
  [{ from: '+12025550199' }, 21210],
  [{ url: '/voice' }, 21205],
  [{ url: undefined }, 21205],
  [{ fallbackUrl: 'nowhere' }, 21205],
  [{ statusCallback: 'nowhere' }, 21609],
  [{ statusCallbackEvent: ['ringing completed'] }, 21626],
  [{ statusCallbackEvent: ['ringing,completed'] }, 21626],
  [{ timeout: 601 }, 20001],
  [{ machineDetection: 'true' }, 20001],
  [{ machineDetectionSpeechEndThreshold: 100 }, 20001],
  [{ asyncAmd: 'true' }, 20001],
])('%j is refused with %i', async (more, code) => {
  const app = await dialer();
  await expect(app.create(more)).rejects.toMatchObject({ status: 400, code });
  expect(app.carrier.placed).toEqual([]);
});

test.each([
  ['busy', 'Enable', 'busy', undefined],
  ['no-answer', 'Enable', 'no-answer', undefined],
  ['bad-number', 'Enable', 'failed', undefined],
  ['fax', 'Enable', 'completed', 'fax'],
  ['machine', 'Enable', 'completed', 'machine_start'],
  ['machine', 'DetectMessageEnd', 'completed', 'machine_end_beep'],
  ['nonsense', 'Enable', 'failed', undefined],
])('a call to %s under %s ends as %s', async (callee, machineDetection, status, answeredBy) => {
  const app = await dialer(callee);
  expect((await app.play({ machineDetection })).status).toBe(status);
  expect([app.statuses().at(-1), app.sent('/')?.AnsweredBy]).toEqual([status, answeredBy]);
});

test('a person hears the message out, answers, is transferred and leaves a recording', async () => {
  const app = await dialer('person', {
    '/': '<Gather action="/out"/><Gather input="speech dtmf" hints="stop calling me, confirm" action="/a"/>',
    '/a': '<Gather actionOnEmptyResult="true" action="/b"/>',
    '/b': '<Dial>+12025550111</Dial><Enqueue>desk</Enqueue><Record action="/c"/>',
  });
  await app.play();
  expect([app.sent('/out'), app.sent('/a').SpeechResult, app.sent('/b').Digits]).toEqual([
    undefined,
    'confirm',
    '1',
  ]);
  expect(app.sent('/c').RecordingSid).toMatch(/^RE/);
});

test('a screening phone speaks first, and its owner gives up on an endless prompt', async () => {
  const app = await dialer('screening', { '/': '<Gather input="speech" hints="yes"/>' });
  await app.play();
  const said = app.sentTo('/').map(({ SpeechResult }) => SpeechResult);
  expect(said.slice(1, 3)).toEqual([expect.stringContaining('reason for calling'), 'yes']);
  expect(said).toHaveLength(31);
});

test.each([
  ['Hello.', '9'],
  ['To stop these calls, press 7. Press 1 to confirm.', '7'],
  ['Press 1 to confirm, or press eight to opt out.', '8'],
  ['Press 8 to stop these calls, or press 1 to confirm.', '8'],
  ['To confirm press 1, to be removed from our list press star.', '*'],
])('on hearing "%s" an opt-out presses %s', async (message, key) => {
  const app = await dialer('opt-out', { '/': `<Gather action="/out"><Say>${message}</Say></Gather>` });
  await app.play();
  expect(app.sent('/out').Digits).toBe(key);
});

test('a callee that throws hangs up, and the cause is kept', async () => {
  const app = await dialer({ talk: (call) => call.press('x') }, { '/': '<Gather/>' });
  expect(await app.play()).toMatchObject({ status: 'completed', error: expect.stringContaining('keys') });
});

test.each([
  ['429', 429, 0],
  ['500', 500, 0],
  ['500-after-accept', 500, 1],
  ['drop-before-accept', undefined, 0],
  ['drop-after-accept', undefined, 1],
])('the fault %s answers %s and places %i', async (fault, status, placed) => {
  const app = await dialer('person', {}, { faults: () => fault });
  const error = await app.create().catch((thrown) => thrown);
  expect([error instanceof Error, error.status]).toEqual([true, status]);
  expect(await app.calls.list({ to })).toHaveLength(placed);
});

test.each([
  ['lose-callbacks', ''],
  ['repeat-callbacks', '00112233'],
  ['reorder-callbacks', '3210'],
])('%s delivers the sequence "%s"', async (fault, sequence) => {
  const app = await dialer('person', {}, { faults: () => fault });
  await app.create();
  await until(() => expect(app.carrier.placed[0].status).toBe('completed'));
  await app.carrier.close();
  expect(
    app
      .sentTo('/status')
      .map(({ SequenceNumber }) => SequenceNumber)
      .join(''),
  ).toBe(sequence);
});

test('calls are counted by number, and listed newest first, filtered and paged', async () => {
  const app = await dialer(undefined, {}, { population: (_to, nth) => (nth === 1 ? 'busy' : 'person') });
  const [a, b, c] = [await app.play(), await app.play({ to: '+12025550124' }), await app.play()];
  const sids = async (filter) => (await app.calls.list({ pageSize: 1, ...filter })).map(({ sid }) => sid);
  expect(await sids({ to, from })).toEqual([c.sid, a.sid]);
  expect(await sids({ status: 'busy' })).toEqual([b.sid, a.sid]);
  expect(await sids({ startTimeAfter: new Date(a.at) })).toHaveLength(3);
  expect(await sids({ endTimeBefore: new Date(a.at - 2000) })).toEqual([]);
  expect(await sids({ from: to })).toEqual([]);
  await expect(app.calls('CA0').fetch()).rejects.toMatchObject({ code: 20404 });
  await expect(app.calls(a.sid).update({ url: app.origin })).rejects.toMatchObject({ code: 21220 });
});

test('a ringing call can be canceled', async () => {
  const app = await dialer({ ringMs: 50_000, talk: forever });
  const { sid } = await app.create();
  await until(() => expect(app.statuses()).toContain('ringing'));
  expect((await app.calls(sid).update({ status: 'canceled' })).status).toBe('canceled');
  await until(() => expect(app.statuses()).toEqual(['initiated', 'ringing', 'canceled']));
});

test('an answered call survives a cancel, and ends when it is completed', async () => {
  const app = await dialer({ talk: forever }, { '/': '<Gather/>' });
  const { sid } = await app.create();
  await until(() => expect(app.sent('/')).toBeDefined());
  expect((await app.calls(sid).update({ status: 'canceled' })).status).toBe('in-progress');
  await app.calls(sid).update({ status: 'completed' });
  await until(() => expect(app.statuses().at(-1)).toBe('completed'));
});

test('closing ends ringing and talking calls, and refuses new ones', async () => {
  const population = (_to, nth) => ({ ringMs: nth === 1 ? 50_000 : 0, talk: forever });
  const app = await dialer(undefined, { '/': '<Gather/>' }, { population });
  await app.create();
  await app.create();
  await until(() => expect(app.sent('/')).toBeDefined());
  await app.carrier.close();
  expect(app.carrier.placed.map(({ status }) => status)).toEqual(['canceled', 'completed']);
  await expect(app.create()).rejects.toMatchObject({ status: 503 });
});

test('a failing webhook is retried as its URL asks, then falls back with the verdict', async () => {
  const app = await dialer('machine', { '/': raw('text/plain', '', 503), '/spare': '<Say>Spare</Say>' });
  const call = await app.play({
    url: `${app.origin}/#rc=2&rp=5xx`,
    fallbackUrl: `${app.origin}/spare`,
    machineDetection: 'Enable',
  });
  expect([app.sentTo('/').length, call.heard, app.sent('/spare').AnsweredBy]).toEqual([
    3,
    'Spare',
    'machine_start',
  ]);
});

test('a server that drops every request fails only its own call', async () => {
  const app = await dialer();
  const broken = await listen((_request, response) => response.destroy());
  expect((await app.play({ url: broken })).heard).toContain('application error');
  expect((await app.play()).error).toBeUndefined();
});

test('webhooks share a connection, and a stale one is replaced', async () => {
  const app = await dialer();
  const sockets = [];
  const url = await listen((request, response) => {
    if (sockets.push(request.socket) === 3) response.destroy();
    else response.writeHead(200, { 'Content-Type': 'text/xml' }).end('<Response><Say>Hi</Say></Response>');
  });
  for (let call = 0; call < 3; call++) expect((await app.play({ url })).heard).toBe('Hi');
  expect(sockets.map((socket) => sockets.indexOf(socket))).toEqual([0, 0, 0, 3]);
});

test('the usual population is mostly people, with every other kind among the fictional numbers', () => {
  const kinds = Array.from({ length: 100 }, (_, n) => usualPopulation(`+${12025550100 + n}`, 1));
  expect(new Set(kinds).size).toBe(8);
  expect(kinds.filter((kind) => kind === 'person').length).toBeGreaterThan(45);
});

test('only a busy or unanswered number changes its kind', () => {
  const property = fc.property(
    fc.integer({ min: 2e9, max: 9e9 }),
    fc.integer({ min: 2, max: 9 }),
    (digits, nth) => {
      const [first, later] = [1, nth].map((n) => usualPopulation(`+1${digits}`, n));
      return later === first || (later === 'person' && ['busy', 'no-answer'].includes(first));
    },
  );
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test('the usual faults are a few 429s and fewer drops', () => {
  const faults = Array.from({ length: 5000 }, (_, count) => usualFaults({ to, count }));
  const share = (fault) => faults.filter((each) => each === fault).length / 50;
  expect(share('429')).toBeCloseTo(3, 0);
  expect(share('drop-after-accept')).toBeGreaterThan(0);
  expect(share('drop-after-accept')).toBeLessThan(1);
});
