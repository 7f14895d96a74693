// Lists, a report and a CSV over a year of stored calls, and what they cost the calls that are live meanwhile.

import { join } from 'node:path';
import Database from 'better-sqlite3';
import { placeCalls } from './support/callers.js';
import { MENU, MENU_CALL } from './support/menu.js';
import { folder, machine, median, megabytes, serve } from './support/processes.js';

const CALLS = Number(process.argv[2] ?? 1_000_000);
const YEAR = 365 * 86_400_000;
const ENV = { WORDSCRIPT_ADMIN_TOKEN: 'bench-admin-token', LOG_LEVEL: 'warn' };
const dir = folder(MENU);

/** Copies two real calls. One in five is the one with an unmatched answer, which is worded in many ways. */
async function seed() {
  const { url: origin, stop } = await serve(dir, ENV);
  const [greeting, ...rest] = MENU_CALL.steps;
  for (const steps of [MENU_CALL.steps, [greeting, [{ SpeechResult: 'zebra' }, '<Gather'], ...rest]])
    await placeCalls({ ...MENU_CALL, steps, origin, calls: 1, lines: 1 });
  await stop();
  const database = new Database(join(dir, '.wordscript/wordscript.db'));
  database.exec(`
    pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000;
    create temp view copies as
      with recursive numbers(n) as (select 3 union all select n + 1 from numbers where n < ${CALLS})
      select n, iif(n % 5, 1, 2) as model,
             ${Date.now() - YEAR} + n * ${Math.floor(YEAR / CALLS)} as began, 5 + n * 7919 % 300 as seconds
      from numbers;
    insert into calls (key, id, flow, version, medium, direction, "from", "to", carrier, status, outcome, state,
                       turn, started_at, updated_at, ended_at, duration, snapshot)
      select n, 'CA' || lower(hex(randomblob(16))), flow, version, medium, direction, '+1' || (2020000000 + n * 7919 % 9999991),
             "to", 'twilio', status, outcome, state, turn, began, began + seconds * 1000, began + seconds * 1000, seconds, snapshot
      from copies cross join calls on key = model;
    insert into turns (call, number, at, events, reply, shape)
      select n, number, began + number * 1000, replace(events, 'zebra', 'phrase ' || (n * 7919 % 50021 % (n % 997 * 50 + 1))), reply, shape
      from copies cross join turns on call = model;
    pragma journal_mode = wal;`);
  const sample = database.prepare('select id, "from" from calls where key = ?').get(CALLS >> 1);
  database.close();
  return sample;
}

const { id, from } = await seed();
const { url, pid, stop } = await serve(dir, ENV);
const row = (name, text) => console.log(`${name.padEnd(58)}${text}`);

async function ask(path) {
  const headers = { authorization: `Bearer ${ENV.WORDSCRIPT_ADMIN_TOKEN}` };
  const response = await fetch(`${url}/api/${path}`, { headers });
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return response;
}

async function timed(work) {
  const started = performance.now();
  return { result: await work(), ms: performance.now() - started };
}

async function download() {
  let lines = 0;
  for await (const chunk of (await ask('calls?format=csv')).body)
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  if (lines <= CALLS) throw new Error(`The CSV has only ${lines} lines.`);
}

console.log(`${CALLS} stored calls; ${machine()}`);
// A server counts calls as they come. These were put in behind its back, as after an upgrade.
const first = await timed(async () => (await ask('reports/menu?trials=true')).json());
if (first.result.calls !== CALLS) throw new Error(`The report has ${first.result.calls} calls.`);
row('Counting them all, once', `${(first.ms / 1000).toFixed(1)} s`);

const monthAgo = new Date(Date.now() - YEAR / 12).toISOString();
const PATHS = [
  'reports/menu',
  `reports/menu?from=${monthAgo}`,
  'calls',
  `calls/${id}`,
  `calls?from=${from}`,
  `calls?from=%25${from.slice(-7)}`,
  `calls?startedAt=<${monthAgo}`,
  'calls?flow=menu&duration=>200&orderBy=-startedAt',
  'calls?outcome=none-such',
  'calls?outcome=none-such&orderBy=-startedAt',
  'calls?orderBy=-duration',
  'calls?orderBy=-endedAt',
  `calls?skip=${CALLS >> 1}`,
  'events',
  'events?type=nomatch',
  `events?call=${id}`,
];
const read = async (path) => (await ask(path)).arrayBuffer();
for (const path of PATHS) {
  const times = [];
  for (let round = 0; round < 3; round++) times.push((await timed(() => read(path))).ms);
  row(path, `${median(times).toFixed(0)} ms`);
}

const sizes = [megabytes(pid)];
const sampler = setInterval(() => sizes.push(megabytes(pid)), 250);
const csv = await timed(download);
clearInterval(sampler);
row(
  'CSV of every call',
  `${(csv.ms / 1000).toFixed(1)} s, from ${sizes[0]} MB to at most ${Math.max(...sizes)} MB`,
);

async function liveDuring(work, calls = 300, lines = 2) {
  let live = true;
  const background = (async () => {
    while (live && work) await work();
  })();
  const result = await placeCalls({ ...MENU_CALL, origin: url, calls, lines });
  live = false;
  await background;
  return result;
}

await liveDuring();
const alone = await liveDuring();
const turns = ({ p50, p99 }) =>
  `p50 ${p50.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms (${(p99 / alone.p99).toFixed(1)}×)`;
row('Live turns, alone', turns(alone));
row('Live turns, during the CSV', turns(await liveDuring(download)));
row('Live turns, during searches', turns(await liveDuring(() => read('calls?outcome=none-such'))));
row('Live turns, during reports', turns(await liveDuring(() => read('reports/menu'))));

// The two servers take turns, so that a slow minute costs them alike. The first round warms up.
const empty = await serve(folder(MENU), ENV);
const rates = { empty: [], full: [] };
for (let round = 0; round <= 5; round++) {
  for (const [name, origin] of Object.entries({ empty: empty.url, full: url })) {
    const { rate } = await placeCalls({ ...MENU_CALL, origin, calls: 4000 });
    if (round) rates[name].push(rate);
  }
}
const [few, many] = Object.values(rates).map(median);
row("A turn's cost, against one in a new store", `${(few / many).toFixed(2)}× (${many.toFixed(0)} turns/s)`);
await Promise.all([stop(), empty.stop()]);
