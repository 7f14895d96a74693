// Loads a long list into `wordscript serve` while it answers calls, then dials that list and a short one.
// The calls go to the server's own local carrier. Usage: node bench/campaign.js [rows]

import { execFile } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { placeCalls } from './support/callers.js';
import { MENU, MENU_CALL } from './support/menu.js';
import { CLI, folder, machine, serve } from './support/processes.js';

const ROWS = Number(process.argv[2] ?? 1_000_000);
const SHORT = 5000;
const SECONDS = 8;
const ADMIN = { WORDSCRIPT_ADMIN_TOKEN: 'bench-admin-token' };

const dir = folder({
  ...MENU,
  'flows/recall.ws': readFileSync(new URL('../flows/recall.ws', import.meta.url)),
});
const server = await serve(dir, { ...ADMIN, LOG_LEVEL: 'error' });

/** A list whose contacts all live where it is now noon. Only the local carrier ever sees its numbers. */
function writeList(name, area, rows) {
  const ahead = 12 - new Date().getUTCHours();
  const zone = `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
  const line = (nth) => `+1${area}${2_000_000 + nth},Person ${nth},2027-03-04,14:30,${zone}\n`;
  appendFileSync(join(dir, name), 'phone,first_name,date,time,timezone\n');
  for (let at = 0; at < rows; at += 10_000)
    appendFileSync(
      join(dir, name),
      Array.from({ length: Math.min(10_000, rows - at) }, (_, nth) => line(at + nth)).join(''),
    );
}

async function campaign(...args) {
  const env = { ...ADMIN, WORDSCRIPT_URL: server.url };
  return JSON.parse(
    (await promisify(execFile)(process.execPath, [CLI, 'campaign', ...args, '--json'], { cwd: dir, env }))
      .stdout,
  );
}

const start = (list, ...options) =>
  campaign(
    'start',
    'recall',
    list,
    '--simulate',
    '--consent',
    'benchmark',
    '--concurrency',
    '200',
    ...options,
  );

/** One caller after another, until `work` is done. Gives the worst 99th percentile of their turns. */
async function callersDuring(work) {
  let done = false;
  work.finally(() => (done = true));
  const slowest = [];
  while (!done) {
    slowest.push((await placeCalls({ ...MENU_CALL, origin: server.url, calls: 1, lines: 1 })).p99);
    await sleep(100);
  }
  slowest.sort((a, b) => a - b);
  return `${slowest.length} calls answered; a call's slowest turn: median ${slowest[slowest.length >> 1].toFixed(0)} ms, worst ${slowest.at(-1).toFixed(0)} ms`;
}

/** Calls a second that the carrier took, after two seconds of warming up. */
async function pace(id, rate) {
  const database = new Database(join(dir, '.wordscript/wordscript.db'));
  // One loaded list serves for both rates.
  database
    .prepare("update campaigns set status = 'running', paced_at = 0, start_at = 0, rate = ? where id = ?")
    .run(rate, id);
  const from = Date.now() + 2000;
  await sleep(2000 + SECONDS * 1000);
  await campaign('pause', id);
  const placed = database
    .prepare(
      'select count(*) from attempts where campaign = ? and call is not null and started_at between ? and ?',
    )
    .pluck()
    .get(id, from, from + SECONDS * 1000);
  database.close();
  return placed / SECONDS;
}

function peakMemory() {
  const file = `/proc/${server.pid}/status`;
  return existsSync(file)
    ? `${Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(file, 'utf8'))[1] / 1024)} MB`
    : 'unknown';
}

writeList('long.csv', 212, ROWS);
writeList('short.csv', 213, SHORT);
const later = ['--start-at', new Date(Date.now() + 86_400_000).toISOString()];
console.log(machine());
await placeCalls({ ...MENU_CALL, origin: server.url, calls: 20, lines: 1 });
console.log(`idle:    ${await callersDuring(sleep(2000))}`);

const began = performance.now();
const loading = start('long.csv', ...later);
console.log(`loading: ${await callersDuring(loading)}`);
const long = await loading;
console.log(
  `${long.contacts.waiting} rows planned and loaded in ${((performance.now() - began) / 1000).toFixed(1)} s; server's peak memory ${peakMemory()}`,
);

const short = await start('short.csv', ...later);
console.log(
  `--rate 120 on the long list: ${(await pace(long.id, 120)).toFixed(0)} calls/s taken; the carrier throttles 3 in 100`,
);
const [few, many] = [await pace(short.id, 10_000), await pace(long.id, 10_000)];
console.log(
  `no limit: ${few.toFixed(0)} calls/s on ${SHORT} rows, ${many.toFixed(0)} on ${ROWS}: ${(many / few).toFixed(2)}×`,
);
await server.stop();
