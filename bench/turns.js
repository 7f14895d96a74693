// Whole signed calls at `wordscript serve`, each turn durable, against a hand-written stateless handler.
// Usage: node bench/turns.js [CALLS] [ROUNDS] [SECONDS at half the rate]

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { freshDatabase, hasPostgres } from '../test/support/postgres.js';
import { placeCalls } from './support/callers.js';
import { CLINIC, CLINIC_CALL } from './support/clinic.js';
import { PARCEL_CALL, PARCELS } from './support/parcels.js';
import { folder, machine, median, serve, start } from './support/processes.js';

const [CALLS = 1000, ROUNDS = 15, SUSTAINED = 60] = process.argv.slice(2).map(Number);
const [BASELINE, PLAIN] = ['Express + twilio', 'Wordscript, SQLite'];
const WEBHOOKS_A_CALL = 6;

const collector = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(collector.listen(0, '127.0.0.1').unref(), 'listening');

const withPlugins = (analytics) => ({
  ...PARCELS,
  'wordscript.config.mjs': `import { analyticsPlugin } from 'wordscript';
const rewording = {
  manifest: { name: 'Rewording' },
  install: ({ hooks }) => hooks.speech.willSpeak.tap(({ text }) => ({ text: text.replace('depot', 'warehouse') })),
};
export default { plugins: [rewording, analyticsPlugin(${JSON.stringify(analytics)})] };`,
});

const ENV = { WORDSCRIPT_ADMIN_TOKEN: randomUUID(), WORDSCRIPT_SECRET: randomUUID() };
const endings = [];

async function wordscript(files, call = PARCEL_CALL, env = {}) {
  const dir = folder(files);
  const server = await serve(dir, { ...ENV, ...env });
  const headers = { authorization: `Bearer ${ENV.WORDSCRIPT_ADMIN_TOKEN}` };
  const report = async () =>
    (await fetch(server.url + call.path.replace('voice', 'api/reports'), { headers })).json();
  return { ...server, call, report, file: join(dir, '.wordscript/wordscript.db') };
}

async function other(name, checked) {
  const server = await start([fileURLToPath(new URL(`support/${name}.js`, import.meta.url))]);
  return { ...server, call: { ...PARCEL_CALL, checked } };
}

const servers = {
  'Bare node:http': await other('bare', false),
  [BASELINE]: await other('handwritten', true),
  [PLAIN]: await wordscript(PARCELS),
  '  willSpeak, analytics to a file': await wordscript(withPlugins({ file: 'events.jsonl' })),
  '  willSpeak, analytics over HTTP': await wordscript(
    withPlugins({ url: `http://127.0.0.1:${collector.address().port}` }),
  ),
  '  the clinic flow': await wordscript(CLINIC, CLINIC_CALL),
};
if (await hasPostgres()) {
  const DATABASE_URL = await freshDatabase({ after: (drop) => endings.push(drop) });
  servers['Wordscript, PostgreSQL'] = await wordscript(PARCELS, PARCEL_CALL, { DATABASE_URL });
}

/** A round lasts until its calls are in the reports, so that no work is left for after the clock has stopped. */
async function round({ url, call, report }) {
  const { rate, p99, seconds } = await placeCalls({ ...call, origin: url, calls: CALLS });
  const ended = performance.now();
  await report?.();
  return { p99, rate: (rate * seconds) / (seconds + (performance.now() - ended) / 1000) };
}

/** How many seconds' worth of calls are stored but not yet counted, at worst, while nobody asks for a report. */
async function reportLag({ url, file }, pace) {
  const database = new Database(file, { readonly: true });
  const oldest = database
    .prepare('select min(started_at) from calls where key > (select call from counting)')
    .pluck();
  const calls = Math.ceil((pace * SUSTAINED) / WEBHOOKS_A_CALL);
  const placing = placeCalls({ ...PARCEL_CALL, origin: url, calls, pace });
  let [lag, result] = [0];
  while (!result) {
    result = await Promise.race([placing, sleep(200)]);
    lag = Math.max(lag, Date.now() - (oldest.get() ?? Infinity));
  }
  database.close();
  return { ...result, calls, lag: lag / 1000 };
}

const results = new Map(Object.keys(servers).map((name) => [name, []]));
// The first round warms up. The servers take turns, so that a slow minute costs them alike.
for (let count = 0; count <= ROUNDS; count++) {
  for (const [name, server] of Object.entries(servers)) {
    const result = await round(server);
    if (count) results.get(name).push(result);
  }
}
const figure = (name, key) => median(results.get(name).map((result) => result[key]));
const sustained = await reportLag(servers[PLAIN], figure(PLAIN, 'rate') / 2);
await Promise.all(Object.values(servers).map(({ stop }) => stop()));
for (const end of endings) await end();

console.log(
  `${CALLS} calls with their status callbacks on 50 lines; median of ${ROUNDS} rounds; ${machine()}`,
);
for (const name of results.keys()) {
  const [rate, p99] = [figure(name, 'rate'), figure(name, 'p99')];
  const ratio = rate / figure(BASELINE, 'rate');
  console.log(
    `${name.padEnd(34)}${rate.toFixed(0).padStart(7)} webhooks/s  ${ratio.toFixed(2)}×  p99 ${p99.toFixed(1)} ms`,
  );
}
console.log(
  `At ${sustained.rate.toFixed(0)} webhooks/s for ${SUSTAINED} s, reports were at most ${sustained.lag.toFixed(1)} s behind; p99 ${sustained.p99.toFixed(1)} ms`,
);
const bytes = statSync(servers[PLAIN].file).size / (CALLS * (ROUNDS + 1) + sustained.calls);
console.log(
  `A call of five turns takes ${bytes.toFixed(0)} bytes of the SQLite file, with its indexes and reports`,
);
