// What a turn costs PostgreSQL, which every server of a cluster shares. It reads /proc, so it needs Linux, and the
// database on this machine.

import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { freshDatabase, query } from '../test/support/postgres.js';
import { placeCalls } from './support/callers.js';
import { MENU, MENU_CALL } from './support/menu.js';
import { folder, machine, serve } from './support/processes.js';

const CALLS = 4000;
const TURNS = CALLS * MENU_CALL.steps.length;

const endings = [];
const database = await freshDatabase({ after: (drop) => endings.push(drop) });
const keys = { WORDSCRIPT_ADMIN_TOKEN: randomUUID(), WORDSCRIPT_SECRET: randomUUID() };
const { url: origin, pid, stop } = await serve(folder(MENU), { ...keys, DATABASE_URL: database });

const microseconds = (id) => Number(readFileSync(`/proc/${id}/schedstat`, 'utf8').split(' ')[0]) / 1000;

async function reading() {
  const backends = await query(database, 'select pid from pg_stat_activity where pid <> pg_backend_pid()');
  const [{ wal }] = await query(database, "select pg_current_wal_lsn() - '0/0' as wal");
  return {
    server: microseconds(pid),
    wal,
    backends: new Map(backends.map((row) => [row.pid, microseconds(row.pid)])),
  };
}

await placeCalls({ ...MENU_CALL, origin, calls: CALLS });
const before = await reading();
await placeCalls({ ...MENU_CALL, origin, calls: CALLS });
const after = await reading();
await stop();
for (const end of endings) await end();

const server = (after.server - before.server) / TURNS;
let postgres = 0;
for (const [id, used] of after.backends) postgres += (used - (before.backends.get(id) ?? 0)) / TURNS;
console.log(`${TURNS} turns on 50 lines; ${machine()}`);
console.log(`The server's main thread  ${server.toFixed(0)} µs a turn`);
console.log(`PostgreSQL                ${postgres.toFixed(0)} µs a turn  ${(postgres / server).toFixed(2)}×`);
console.log(`Its write-ahead log       ${((after.wal - before.wal) / TURNS).toFixed(0)} bytes a turn`);
