import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { project, ROOT } from '../support/project.js';
import { listen } from '../support/server.js';
import { client, csvOf, HOUR, phone, setClock, twilio, until } from './campaign.js';

const ZONES = ['America/New_York', 'America/Los_Angeles'];
/** The American clocks go forward on the fourth day. The week is in the past, as the carrier's own clock is real. */
const day = (nth) => DateTime.fromISO('2026-03-05', { zone: ZONES[0] }).plus({ days: nth });
const KINDS = ['person', 'no-answer', 'machine', 'busy', 'person', 'opt-out', 'no-answer'];
const MISHAPS = [
  '429',
  'drop-after-accept',
  'repeat-callbacks',
  '500',
  'reorder-callbacks',
  'lose-callbacks',
];

/** Six appointments a day. Those of the first day's early morning are past by the time of the first list. */
const APPOINTMENTS = Array.from({ length: 7 * 6 }, (_, nth) => {
  const [date, time] = [day(Math.floor(nth / 6)).toISODate(), nth % 6 < 4 ? '08:30' : '14:00'];
  const timezone = ZONES[nth % 2];
  const due = DateTime.fromISO(`${date}T${time}`, { zone: timezone }).toMillis();
  return {
    row: { phone: phone(nth), first_name: `Person ${nth}`, date, time, timezone, consent: 'yes' },
    due,
  };
});

/** Each night's export covers the next three days, so most of its rows have been sent before. */
const exportOf = (night) => APPOINTMENTS.slice(6 * night, 6 * (night + 3)).map(({ row }) => row);

/** Has a process add to its clock what a file says. */
const clockFrom = (file) =>
  `--import=data:text/javascript,${encodeURIComponent(
    `import { readFileSync } from 'node:fs'; const { now } = Date; Date.now = () => now() + Number(readFileSync(${JSON.stringify(file)}));`,
  )}`;

it('reminds a clinic for a week, through faults and kill -9', async () => {
  const reports = [];
  let whenReported;
  const service = await listen(async (request, response) => {
    const report = { ...(await json(request)), key: request.headers['idempotency-key'] };
    if (report.phone === phone(20)) return void response.writeHead(500).end();
    reports.push(report);
    await whenReported?.();
    response.end('{}');
  });
  const rings = [];
  const { carrier, env } = await twilio({
    population(to) {
      rings.push({ to, at: Date.now() });
      return KINDS[Number(to) % KINDS.length];
    },
    faults: ({ count }) => (count % 9 ? undefined : MISHAPS[count / 9 - 1]),
  });
  const script = readFileSync(join(ROOT, 'flows/reminder.ws'), 'utf8');
  const files = project({ 'flows/reminder.ws': script });
  function travel(time) {
    files.write('clock.new', String(setClock(time)));
    renameSync(files.path('clock.new'), files.path('clock'));
  }
  travel(day(0).set({ hour: 12 }).toMillis());
  const settings = { ...env, RESULTS_URL: service, NODE_OPTIONS: clockFrom(files.path('clock')) };
  let server = await files.serve(settings);
  const { api, start, status, results } = client(server.url);
  let restarting;
  function restart() {
    restarting = server.stop('SIGKILL').then(async () => {
      server = await files.serve({ ...settings, PORT: server.port });
    });
    return restarting;
  }
  const id = await start(exportOf(0), { flow: 'reminder', attempts: 2, retryAfter: '10s', concurrency: 20 });

  /** Lets the clock run until a time, and skips the stretches in which nothing is due. */
  async function runUntil(end) {
    let quietSince = performance.now();
    await until(async () => {
      await restarting;
      const { contacts, nextCallAt, status: state } = await status(id);
      const pending = (await results(id)).some((row) => row.finally === 'waiting');
      if (contacts.calling || pending) {
        // A lost request is settled after a minute, and so is a step that a kill cut short.
        if (performance.now() - quietSince > 400) {
          travel(Date.now() + 61_000);
          quietSince = performance.now();
        }
        throw new Error('Calls or their results are under way.');
      }
      const next = state === 'completed' ? end : Date.parse(nextCallAt ?? new Date(Date.now()));
      travel(Math.max(Date.now(), Math.min(next, end)));
      quietSince = performance.now();
      if (next >= end) return;
      await api('POST', `/campaigns/${id}/resume`);
      throw new Error('More calls are due.');
    }, 120_000);
  }

  const cancelled = APPOINTMENTS[25].row.phone;
  for (let night = 0; night < 7; night++) {
    // One kill comes while a result is being written back, and one while calls are under way.
    if (night === 1) {
      whenReported = () => {
        whenReported = undefined;
        return restart();
      };
    }
    if (night === 4) {
      const before = rings.length;
      travel(day(night).set({ hour: 9 }).toMillis());
      await until(() => expect(rings.length).toBeGreaterThan(before));
      await restart();
    }
    await runUntil(day(night).set({ hour: 23, minute: 30 }).toMillis());
    if (night < 6)
      expect((await api('POST', `/campaigns/${id}/contacts`, csvOf(exportOf(night + 1)))).code).toBe(200);
    if (night === 1)
      expect((await api('DELETE', `/campaigns/${id}/contacts/${cancelled}`)).body.withdrawn).toHaveLength(1);
  }

  const rows = await results(id);
  expect(rows.map((row) => row.phone)).toEqual(APPOINTMENTS.map(({ row }) => `'${row.phone}`));
  for (const [nth, { row, due }] of APPOINTMENTS.entries()) {
    const { outcome, reason, attempts, finally_reason: failure } = rows[nth];
    const times = rings.filter(({ to }) => to === row.phone).map(({ at }) => at);
    expect(times, row.first_name).toHaveLength(Number(attempts));
    for (const at of times) {
      expect([at >= due - 24 * HOUR, at < due]).toEqual([true, true]);
      expect(DateTime.fromMillis(at, { zone: row.timezone }).hour).toSatisfy(
        (hour) => hour >= 9 && hour < 20,
      );
    }
    if (!times.length)
      expect([outcome, reason]).toEqual(
        row.phone === cancelled
          ? ['withdrawn', expect.stringContaining('withdrawn')]
          : ['expired', expect.stringContaining('passed')],
      );
    const reported = reports.filter((report) => report.phone === row.phone).map((report) => report.outcome);
    if (/request failed/.test(failure)) expect(reported.length).toBeLessThanOrEqual(1);
    else expect(reported, row.first_name).toEqual([outcome]);
    const texts = carrier.messages.filter(({ to }) => to === row.phone);
    // A kill between a text's claim and its request leaves it shown as failed.
    if (/sms failed/.test(failure)) expect(texts.length).toBeLessThanOrEqual(1);
    else expect(texts, row.first_name).toHaveLength(/^(busy|no-answer)$/.test(outcome) ? 1 : 0);
  }
  const { outcomes, finallyFailed } = await status(id);
  expect(outcomes).toMatchObject({ expired: 4, withdrawn: 1 });
  expect(Object.keys(outcomes)).toEqual(
    expect.arrayContaining(['confirmed', 'voicemail', 'busy', 'no-answer', 'opted-out']),
  );
  expect(rows[20].finally_reason).toMatch(/500/);
  expect([finallyFailed >= 2, finallyFailed < 12]).toEqual([true, true]);
  expect(new Set(reports.map(({ key }) => key)).size).toBe(reports.length);
}, 240_000);
