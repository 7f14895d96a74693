// Whole signed calls at `wordscript serve`, each turn durable, against a hand-written stateless handler.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { freshDatabase, hasPostgres } from '../test/support/postgres.js';
import { placeCalls } from './support/callers.js';
import { PARCEL_CALL, PARCELS } from './support/parcels.js';
import { folder, machine, median, serve, start } from './support/processes.js';

const ROUNDS = Number(process.argv[3] ?? 15);
const CALLS = Number(process.argv[2] ?? 1000);

const withAnalytics = (options) => ({
  ...PARCELS,
  'wordscript.config.mjs': `import { analyticsPlugin } from 'wordscript';
export default { plugins: [analyticsPlugin(${JSON.stringify(options)})] };`,
});
const collector = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(collector.listen(0, '127.0.0.1').unref(), 'listening');

const ENV = { WORDSCRIPT_ADMIN_TOKEN: randomUUID(), WORDSCRIPT_SECRET: randomUUID() };
const wordscript = async (files, env) => ({
  ...(await serve(folder(files), { ...ENV, ...env })),
  reports: true,
});
const other = (name) => start([fileURLToPath(new URL(`support/${name}.js`, import.meta.url))]);
const endings = [];
const onPostgres = async () =>
  wordscript(PARCELS, { DATABASE_URL: await freshDatabase({ after: (drop) => endings.push(drop) }) });

const servers = {
  'Bare node:http': { ...(await other('bare')), checked: false },
  'Express + twilio': await other('handwritten'),
  'Wordscript, SQLite': await wordscript(PARCELS),
  '  analytics to a file': await wordscript(withAnalytics({ file: 'events.jsonl' })),
  '  analytics over HTTP': await wordscript(
    withAnalytics({ url: `http://127.0.0.1:${collector.address().port}` }),
  ),
  ...((await hasPostgres()) && { 'Wordscript, PostgreSQL': await onPostgres() }),
};
const results = new Map(Object.keys(servers).map((name) => [name, []]));
// The first round warms up. The servers take turns, so that a slow minute costs them alike.
for (let round = 0; round <= ROUNDS; round++) {
  for (const [name, { url, reports, checked }] of Object.entries(servers)) {
    const result = await placeCalls({ ...PARCEL_CALL, origin: url, calls: CALLS, checked });
    if (round) results.get(name).push(result);
    // A server counts its calls for the reports once it is idle, which would slow whichever is measured next.
    const headers = { authorization: `Bearer ${ENV.WORDSCRIPT_ADMIN_TOKEN}` };
    if (reports) await (await fetch(`${url}/api/reports/parcels`, { headers })).json();
  }
}
await Promise.all(Object.values(servers).map(({ stop }) => stop()));
for (const end of endings) await end();

const figure = (name, key) => median(results.get(name).map((result) => result[key]));
console.log(
  `${CALLS} calls of 5 turns and a status callback on 50 lines; median of ${ROUNDS} rounds; ${machine()}`,
);
for (const name of results.keys()) {
  const ratio = figure(name, 'rate') / figure('Express + twilio', 'rate');
  const kept = figure(name, 'rate') / figure('Wordscript, SQLite', 'rate');
  const share = name.includes('analytics') ? `  ${(100 * kept).toFixed(0)}% of the rate without` : '';
  console.log(
    `${name.padEnd(24)}${figure(name, 'rate').toFixed(0).padStart(7)} webhooks/s  ${ratio.toFixed(2)}×  p99 ${figure(name, 'p99').toFixed(1)} ms${share}`,
  );
}
