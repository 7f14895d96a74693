import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { forgetInReports } from '../../src/reports/forget.js';
import { catchUp } from '../../src/reports/rollup.js';
import { openStore } from '../../src/store/open.js';
import { startDesk } from '../support/records.js';

const QUARTER = 15 * 60_000;
const HANG_UP = { hangup: true };

test('a report tells where callers went and what was not understood', async () => {
  const { talk, get } = await startDesk();
  await talk('a', [{ speech: 'Refund.' }, { keys: '1' }], { duration: 10 });
  await talk('b', [{ speech: ' refund' }, { keys: '9' }, HANG_UP], { duration: 40 });
  await talk('c', [{ silence: true }, { keys: '3' }, { result: 'done' }], { duration: 700 });
  await talk('d', []);
  await talk('e', [{ keys: '1' }], { carrier: 'local' });
  const report = await get('reports/desk');
  expect(report).toMatchObject({
    calls: 4,
    trialCalls: 1,
    statuses: [
      { status: 'completed', count: 2 },
      { status: 'hangup', count: 1 },
      { status: 'in-progress', count: 1 },
    ],
    outcomes: [
      { outcome: null, count: 2 },
      { outcome: 'sold', count: 1 },
    ],
    transfers: [{ count: 1, answered: 1, failed: 0 }],
    duration: { total: 750, mean: 250 },
    prompts: [
      {
        asked: 8,
        hangups: 1,
        silences: 1,
        nomatches: 3,
        unmatched: [
          { text: 'refund', count: 2 },
          { text: 'press 9', count: 1 },
        ],
      },
    ],
  });
  expect(report.duration.bands.map(({ count }) => count)).toEqual([1, 0, 1, 0, 0, 0, 1]);
  const events = await get('events?type=transition&trial=false');
  for (const { from, event, to, count } of report.transitions)
    expect(events.filter((row) => row.state === from && row.name === event && row.to === to)).toHaveLength(
      count,
    );
  expect(report.transitions.reduce((all, { count }) => all + count, 0)).toBe(events.length);
  expect((await get('reports/desk?trials=true')).calls).toBe(5);
});

test('what happens to a counted call shows in the next report', async () => {
  const { talk, get, store } = await startDesk();
  const answer = await talk('a', [{ keys: '2' }]);
  expect((await get('reports/desk')).statuses).toEqual([{ status: 'in-progress', count: 1 }]);
  await answer(HANG_UP);
  expect((await get('reports/desk')).outcomes).toEqual([{ outcome: null, count: 1 }]);
  await answer({ ...HANG_UP, result: 'done', value: 'https://example.org/r/1' });
  expect((await get('reports/desk')).outcomes).toEqual([{ outcome: 'noted', count: 1 }]);
  await store.db.updateTable('calls').set({ duration: 33 }).execute();
  const report = await get('reports/desk');
  expect(report).toMatchObject({ calls: 1, duration: { total: 33 }, prompts: [{ asked: 1 }] });

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * QUARTER });
  onTestFinished(() => vi.useRealTimers());
  expect((await get('reports/desk')).transitions).toEqual(report.transitions);
  expect(await store.db.selectFrom('watched').selectAll().execute()).toEqual([]);
});

test('any period holds just the calls that began in it', async () => {
  const { talk, get } = await startDesk();
  const start = Date.parse('2025-01-01');
  const quarter = fc.integer({ min: 0, max: 100 * 96 });
  const quarters = fc.sample(quarter, { seed: 1, numRuns: 40 });
  for (const [index, at] of quarters.entries())
    await talk(`c${index}`, [], { started_at: start + at * QUARTER + 5 });
  const edge = fc.oneof(quarter, fc.constantFrom(...quarters));
  const iso = (at) => new Date(start + at * QUARTER).toISOString();
  await fc.assert(
    fc.asyncProperty(edge, edge, async (a, b) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b) + 1];
      const { calls, overTime } = await get(`reports/desk?from=${iso(from)}&to=${iso(to)}`);
      expect(calls).toBe(quarters.filter((at) => at >= from && at < to).length);
      expect(overTime.reduce((all, point) => all + point.calls, 0)).toBe(calls);
    }),
    { seed: 7, numRuns: 60 },
  );
  expect((await get('reports/desk?from=0001-01-01&to=9999-12-31')).calls).toBe(40);
});

test('several connections count each call once', async () => {
  const { talk, get, runtime } = await startDesk();
  const others = [
    await openStore(runtime.settings.DATABASE_URL),
    await openStore(runtime.settings.DATABASE_URL),
  ];
  onTestFinished(() => Promise.all(others.map((other) => other.close())));
  for (let wave = 0; wave < 3; wave++) {
    const ids = Array.from({ length: 450 }, (_, index) => `${wave}-${index}`);
    const answers = await Promise.all(ids.map((id) => talk(id, [{ speech: 'zebra' }])));
    await Promise.all([
      ...others.map((other) => catchUp(other)),
      ...answers.map((answer) => answer(HANG_UP)),
    ]);
  }
  const [report] = await Promise.all([get('reports/desk'), ...others.map((other) => catchUp(other))]);
  expect(report).toMatchObject({
    calls: 1350,
    statuses: [{ status: 'hangup', count: 1350 }],
    prompts: [{ asked: 2700, hangups: 1350, unmatched: [{ text: 'zebra', count: 1350 }] }],
  });
});

test('counting never locks the main thread out of writing', async () => {
  const { talk, store } = await startDesk();
  await talk('a', [{ keys: '1' }]);
  let done = false;
  const counting = catchUp(store).finally(() => {
    done = true;
  });
  for (let duration = 0; !done && duration < 100_000; duration++) {
    await store.db.updateTable('calls').set({ duration }).execute();
    await sleep(1);
  }
  await counting;
  expect(await store.db.selectFrom('counting').select('call').execute()).toEqual([{ call: 1 }]);
});

test('a batch that fails half way counts nothing', async () => {
  const { talk, get, request, store } = await startDesk();
  await talk('a', [{ keys: '1' }]);
  await sql`alter table unmatched rename to away`.execute(store.db);
  expect((await request('reports/desk')).status).toBe(500);
  await sql`alter table away rename to unmatched`.execute(store.db);
  expect((await get('reports/desk')).calls).toBe(1);
});

test('a call that commits after a later key is counted', async () => {
  const { talk, get, store, row } = await startDesk();
  for (const id of ['a', 'b']) await talk(id, [{ keys: '1' }]);
  const late = await row('a');
  await store.db.deleteFrom('calls').where('id', '=', 'a').execute();
  expect((await get('reports/desk')).calls).toBe(1);
  await store.db.insertInto('calls').values(late).execute();
  expect(await get('reports/desk')).toMatchObject({ calls: 2, prompts: [{ asked: 2 }] });
});

test('odd characters in an answer do not stop the counting', async () => {
  const { talk, get } = await startDesk();
  for (const speech of ['x\0y', 'x\ud83d', '\\u0000', `x${'😀'.repeat(900)}`])
    await talk(speech.length.toString(), [{ speech }]);
  expect((await get('reports/desk')).prompts[0].unmatched).toHaveLength(4);
});

test("forgetting a call takes its caller's words and leaves the counts", async () => {
  const { talk, get, store, row } = await startDesk();
  const answer = await talk('a', [{ speech: 'my name is Ada' }]);
  await talk('b', [{ speech: 'zebra' }]);
  await get('reports/desk');
  await forgetInReports(store.db, [(await row('a')).key]);
  await answer(HANG_UP);
  expect((await get('reports/desk')).prompts).toMatchObject([
    { nomatches: 2, hangups: 1, unmatched: [{ text: 'zebra', count: 1 }] },
  ]);
});

test('an empty report is whole, and a wrong one says why', async () => {
  const { get, request } = await startDesk();
  expect(await get('reports/desk')).toMatchObject({ calls: 0, prompts: [], duration: { mean: null } });
  expect((await get('reports/desk?from=2026-03-01&to=2026-03-01')).overTime).toHaveLength(24);
  for (const [path, status, cause] of [
    ['dsek', 404, 'Did you mean "desk"?'],
    ['desk?from=soon', 400, 'from must be a date'],
    ['desk?from=2026-03-02&to=2026-03-01', 400, 'before'],
    ['desk?trial=true', 400, 'Did you mean "trials"?'],
  ]) {
    const response = await request(`reports/${path}`);
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringContaining(cause),
    ]);
  }
});
