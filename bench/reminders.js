// A standing campaign at scale: contacts due over a month, an idle dialer, and one campaign's highest rate.
// The calls go to the server's own local carrier. Usage: node bench/reminders.js [rows] [--postgres]
// It reads /proc, so it needs Linux.

import { randomBytes } from 'node:crypto';
import { appendFileSync, openAsBlob, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { freshDatabase } from '../test/support/postgres.js';
import { folder, machine, serve } from './support/processes.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { postgres: { type: 'boolean' }, seconds: { type: 'string', default: '8' } },
});
const ROWS = Number(positionals[0] ?? 1_000_000);
const SECONDS = Number(values.seconds);
/** Enough contacts to dial for the whole measurement. */
const DUE_NOW = 500 * (SECONDS + 3);
const HOUR = 3_600_000;
const TOKEN = randomBytes(16).toString('hex');
const SCRIPT = `[[@ organization: Riverside Dental]] [[@ callback: +12025550100]] [[@ purpose: informational]]
[[@ due: contact.at]] [[@ lead: 24h]]
Hello [[$ contact.name]]. You have an appointment on [[say-as date [[$ contact.at]] ]].
[[prompt Will you come? [[response yes, 1 [[outcome confirmed]] Thank you.]] [[response no, 2 [[outcome declined]] ]] ]]`;

const endings = [];
const dir = folder({ 'flows/reminder.ws': SCRIPT });
const server = await serve(dir, {
  WORDSCRIPT_ADMIN_TOKEN: TOKEN,
  WORDSCRIPT_SECRET: TOKEN,
  LOG_LEVEL: 'error',
  ...(values.postgres && { DATABASE_URL: await freshDatabase({ after: (drop) => endings.push(drop) }) }),
});

async function api(method, path, body) {
  const response = await fetch(`${server.url}/api${path}`, {
    method,
    body,
    headers: { authorization: `Bearer ${TOKEN}` },
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** A list whose contacts all live where it is now noon. Only the local carrier ever sees its numbers. */
function list(area, rows, dueOf) {
  const ahead = 12 - new Date().getUTCHours();
  const zone = `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
  const local = (time) => new Date(time + ahead * HOUR).toISOString().slice(0, 16).replace('T', ' ');
  const line = (nth) => `+1${area}${2_000_000 + nth},Person ${nth},${local(dueOf(nth))},${zone}\n`;
  const file = join(dir, `${area}.csv`);
  appendFileSync(file, 'phone,name,at,timezone\n');
  for (let at = 0; at < rows; at += 10_000)
    appendFileSync(
      file,
      Array.from({ length: Math.min(10_000, rows - at) }, (_, nth) => line(at + nth)).join(''),
    );
  return openAsBlob(file);
}

const began = Date.now();
const overAMonth = (nth) => began + 48 * HOUR + (nth % 2880) * (HOUR / 4);
const soon = () => began + 5 * HOUR;
const start = async (contacts, rate) =>
  (
    await api(
      'POST',
      `/campaigns?flow=reminder&simulate=true&consent=benchmark&concurrency=300&rate=${rate}`,
      await contacts,
    )
  ).id;

/** The processor time that the server has used, in milliseconds. Linux counts it in hundredths of a second. */
function used() {
  const [user, system] = readFileSync(`/proc/${server.pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return 10 * (Number(user) + Number(system));
}

async function idleCost() {
  await sleep(SECONDS * 500);
  const before = used();
  await sleep(SECONDS * 1000);
  return `${((used() - before) / SECONDS / 10).toFixed(1)}% of a core`;
}

/** Calls a second that the carrier took, after two seconds of warming up. */
async function pace(id) {
  await sleep(2000);
  const [from, before] = [Date.now(), used()];
  await sleep(SECONDS * 1000);
  const [to, cost] = [Date.now(), used() - before];
  await api('POST', `/campaigns/${id}/pause`);
  await sleep(2000);
  const period = `startedAt=>=${new Date(from).toISOString()}&startedAt=<${new Date(to).toISOString()}`;
  const taken = await api('GET', `/attempts?fields=row&take=10000&call=!=null&campaign=${id}&${period}`);
  const rate = (1000 * taken.length) / (to - from);
  return {
    rate,
    text: `${rate.toFixed(0)} calls/s at ${(cost / taken.length).toFixed(1)} ms of the server's processor each`,
  };
}

try {
  console.log(`${machine()}; ${values.postgres ? 'PostgreSQL' : 'SQLite'}`);
  console.log(`idle, no campaign: ${await idleCost()}`);
  const month = await list(212, ROWS, overAMonth);
  const loading = performance.now();
  const long = await start(month, 10_000);
  console.log(
    `${ROWS} contacts due over a month loaded in ${((performance.now() - loading) / 1000).toFixed(1)} s`,
  );
  console.log(`idle, all of them waiting: ${await idleCost()}`);

  console.log(
    `--rate 110: ${(await pace(await start(list(213, DUE_NOW, soon), 110))).text}; the carrier throttles 3 in 100`,
  );
  const few = await pace(await start(list(214, DUE_NOW, soon), 10_000));
  await api('POST', `/campaigns/${long}/pause`);
  const night = await list(215, DUE_NOW, soon);
  const adding = performance.now();
  await api('POST', `/campaigns/${long}/contacts`, night);
  console.log(`${DUE_NOW} contacts added to them in ${((performance.now() - adding) / 1000).toFixed(1)} s`);
  await api('POST', `/campaigns/${long}/resume`);
  const many = await pace(long);
  console.log(`no limit, alone: ${few.text}`);
  console.log(`no limit, beside the ${ROWS} that wait: ${many.text}: ${(many.rate / few.rate).toFixed(2)}×`);
} finally {
  await server.stop();
  for (const drop of endings) await drop();
}
