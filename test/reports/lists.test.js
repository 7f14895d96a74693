import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startDesk } from '../support/records.js';

const at = (time) => Date.parse(`2026-03-${time}:00Z`);

async function withCalls() {
  const desk = await startDesk();
  await desk.talk('a', [{ keys: '1' }], { duration: 10, started_at: at('01T09:00') });
  await desk.talk('b', [{ speech: '=cmd(), 100% ñ' }, { hangup: true }], {
    from: '+447700900123',
    duration: 60,
    started_at: at('01T23:30'),
  });
  await desk.talk('c', [{ keys: '2' }, { result: 'done', value: 'https://example.org/r/1' }], {
    duration: 90,
    started_at: at('02T00:00'),
  });
  await desk.talk('d', [], { from: null, carrier: 'local', started_at: at('03T12:00') });
  const ids = async (query) => (await desk.get(`calls?${query}`)).map(({ id }) => id).join('');
  return { ...desk, ids };
}

async function addMany({ store }, count) {
  const entry = (index) => ({ phone: `+1${index}`, carrier: 'twilio', reason: 'x'.repeat(400), added_at: 1 });
  for (let from = 0; from < count; from += 1000)
    await store.db
      .insertInto('dnc')
      .values(Array.from({ length: 1000 }, (_, index) => entry(from + index)))
      .execute();
}

test('the grammar filters, orders and pages', async () => {
  const { ids } = await withCalls();
  const expected = {
    '': 'dcba',
    'outcome=sold': 'a',
    'outcome=sold,noted': 'ca',
    'outcome=!=sold': 'dcb',
    'outcome!=sold,null': 'c',
    'outcome=null': 'db',
    'outcome==null': 'db',
    'outcome=!=null': 'ca',
    'duration=>60': 'c',
    'duration>60': 'c',
    'duration%3E60=': 'c',
    'duration>=60': 'cb',
    'duration=%3C%3D60': 'ba',
    'duration=>10&duration=<90': 'b',
    'from=+447700900123': 'b',
    'from=%2B44%25': 'b',
    'from=%2B44%': 'b',
    'from=%555%': 'ca',
    'from=%202%': 'ca',
    'from=!=+1%': 'db',
    'outcome=SO%25': 'a',
    'outcome=s_l%25': '',
    "outcome=' or 1=1 --": '',
    'trial=true': 'd',
    'startedAt=2026-03-01': 'ba',
    'startedAt=<=2026-03-01': 'ba',
    'startedAt=>2026-03-01': 'dc',
    'startedAt=<2026-03-02T01:00+01:00': 'ba',
    'orderBy=duration': 'abcd',
    'orderBy=-duration': 'cbad',
    'orderBy=status,-startedAt': 'cabd',
    'orderBy=-endedAt&take=1': 'c',
    'orderBy=-endedAt': 'cbad',
    'orderBy=-startedAt&skip=1&take=1': 'c',
    'skip=1&take=2': 'cb',
    'take=0': '',
  };
  const found = {};
  for (const query of Object.keys(expected)) found[query] = await ids(query);
  expect(found).toEqual(expected);
});

test('a bad query gets 400 with its cause, and what is private has no column', async () => {
  const { request } = await startDesk();
  for (const [path, cause] of [
    ['calls?outcom=x', 'Did you mean "outcome"?'],
    ['calls?orderby=id', 'Did you mean "orderBy"?'],
    ['calls?fields=snapshot', 'no column "snapshot"'],
    ['events?reply=%25', 'no column "reply"'],
    ['dnc?orderBy=constructor', 'no column "constructor"'],
    ['calls?duration=long', 'duration must be a whole number'],
    ['calls?duration=>1,2', 'takes one plain value'],
    ['calls?duration=<null', 'takes one plain value'],
    ['calls?startedAt=2026-02-30', 'startedAt must be a date'],
    ['attempts?simulated=maybe', 'true or false'],
    ['calls?take=10001', 'at most 10000'],
    ['calls?skip=-1', 'skip must be'],
    ['calls?take=1&take=2', 'only once'],
    ['calls?format=xml', 'json or csv'],
    ['calls?flow', 'has no value'],
    ['calls?flow=%00', 'NUL'],
    [`calls?id=${'a,'.repeat(300)}`, 'at most 200'],
  ]) {
    const response = await request(path);
    expect([response.status, (await response.json()).error], path).toEqual([
      400,
      expect.stringContaining(cause),
    ]);
  }
});

test('no query makes the server fail', async () => {
  const { request } = await withCalls();
  const names = ['at', 'text', 'line', 'trial', 'index', 'orderBy', 'fields', 'take', 'skip', 'format'];
  const parts = [...names, ...'= < > ! , % \\ - + " null true 1 csv 2026-03-01 %25 %ff'.split(' ')];
  const term = fc.tuple(fc.constantFrom(...names), fc.array(fc.constantFrom(...parts), { maxLength: 4 }));
  await fc.assert(
    fc.asyncProperty(term, async ([name, value]) => {
      const response = await request(`events?${name}=${value.join('')}`);
      expect([200, 400], await response.text()).toContain(response.status);
    }),
    { seed: 7, numRuns: 200 },
  );
});

test('any text finds itself once it is escaped', async () => {
  const { store, get } = await startDesk();
  let count = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit: fc.constantFrom(..."a%_\\,=<!+& 'é"), minLength: 1 }),
      async (reason) => {
        const phone = `+1${count++}`;
        await store.db.insertInto('dnc').values({ phone, carrier: 'twilio', reason, added_at: 1 }).execute();
        for (const wildcard of ['', '%']) {
          const value = encodeURIComponent(reason.replace(/[%\\,=<!]/g, '\\$&') + wildcard);
          const rows = await get(`dnc?reason=${value}`);
          expect(rows.map((row) => row.phone)).toContain(phone);
          expect(rows.filter((row) => !row.reason.startsWith(reason))).toEqual([]);
        }
      },
    ),
    { seed: 7, numRuns: 60 },
  );
});

test('the Link header leads through every page', async () => {
  const { request } = await withCalls();
  const seen = [];
  for (let path = 'calls?take=1&fields=id&duration>=10'; path && seen.length < 9; ) {
    const response = await request(path);
    seen.push(...(await response.json()));
    path = /^<\/api\/(.*)>; rel="next"$/.exec(response.headers.get('link'))?.[1];
  }
  expect(seen).toEqual([{ id: 'c' }, { id: 'b' }, { id: 'a' }]);
});

test('events are rows, and stay text in a spreadsheet', async () => {
  const { get, request } = await withCalls();
  expect(await get('events?call=b&type=heard,end&orderBy=turn,index&fields=turn,type,text,name')).toEqual([
    { turn: 2, type: 'heard', text: '=cmd(), 100% ñ', name: null },
    { turn: 3, type: 'end', text: null, name: 'hangup' },
  ]);
  const response = await request('events?type=nomatch&fields=call,text,trial&format=csv');
  expect(response.headers.get('content-type')).toContain('text/csv');
  expect(parse(await response.text())).toEqual([
    ['call', 'text', 'trial'],
    ['b', "'=cmd(), 100% ñ", 'false'],
  ]);
  expect(await (await request('attempts?format=csv&fields=id,to')).text()).toBe('id,to\n');
});

test('a CSV has every row, and downloads that are left give their connections back', async () => {
  const desk = await startDesk();
  await addMany(desk, 20_000);
  for (let left = 0; left < 8; left++) await (await desk.request('dnc?format=csv')).body.cancel();
  await expect
    .poll(async () => (await desk.request('dnc?format=csv&take=1')).status, { timeout: 9000 })
    .toBe(200);
  const rows = parse(await (await desk.request('dnc?format=csv&fields=phone')).text());
  expect(new Set(rows.flat()).size).toBe(20_001);
});

test('a call has its transcript, path and recordings', async () => {
  const { get, request } = await withCalls();
  const call = await get('calls/c');
  expect(call).toMatchObject({ ...(await get('calls?id=c'))[0], outcome: 'noted', campaign: null });
  expect(call.transcript.map(({ turn }) => turn)).toEqual([1, 2, 3]);
  expect(call.transcript[1].offset).toBe(Date.parse(call.transcript[1].at) - at('02T00:00'));
  expect(call.transcript[1].events[0]).toMatchObject({ type: 'heard', keys: '2' });
  expect(call.path.at(-1)).toBe(call.state);
  expect(call.recordings).toEqual([{ turn: 3, state: expect.any(String), url: 'https://example.org/r/1' }]);
  expect((await request('calls/nobody')).status).toBe(404);
});

test('numbers go on and off the do-not-call list', async () => {
  const { get, request, url } = await startDesk();
  const add = (body) => request('dnc', { method: 'POST', body });
  expect((await add({ phone: '(202) 555-0123', country: 'US', reason: 'asked' })).status).toBe(201);
  expect(await (await add({ phone: '+12025550123' })).json()).toEqual({
    phone: '+12025550123',
    added: false,
  });
  for (const body of [{}, [], { phone: 5 }, { phone: 'soon' }, { phone: '+12025550124', reasn: 'x' }])
    expect((await add(body)).status).toBe(400);
  expect(await get('dnc')).toMatchObject([{ phone: '+12025550123', reason: 'asked', simulated: false }]);
  expect((await fetch(`${url}/api/dnc/+12025550123`, { method: 'DELETE' })).status).toBe(401);
  expect((await request('dnc/%2B12025550123', { method: 'DELETE' })).status).toBe(200);
  expect((await request('dnc/+12025550123', { method: 'DELETE' })).status).toBe(404);
  expect(await get('dnc')).toEqual([]);
});

test('a long list comes latest first, whatever order it was stored in', async () => {
  const { store, get, talk, row } = await startDesk();
  await talk('first', []);
  const { key: _, ...model } = await row('first');
  const ends = Array.from({ length: 1500 }, (_, index) => (index % 7 ? (index * 7919) % 1501 : null));
  await store.db
    .insertInto('calls')
    .values(ends.map((ended_at, index) => ({ ...model, id: `c${index}`, ended_at, duration: 1 })))
    .execute();
  const rows = await get('calls?orderBy=-endedAt&skip=5&take=50');
  expect(rows.map(({ endedAt }) => Date.parse(endedAt))).toEqual(ends.sort((a, b) => b - a).slice(5, 55));
});
