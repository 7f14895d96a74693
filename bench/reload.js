// How long live turns take while a script with a large table is saved. Usage: node bench/reload.js [ROWS]

import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openLine, placeCalls } from './support/callers.js';
import { PARCEL_CALL, PARCELS } from './support/parcels.js';
import { folder, machine, serve } from './support/processes.js';

const ROWS = Number(process.argv[2] ?? 300_000);

const script = (edition) => `[[import accounts.csv]] Edition ${edition}.
[[prompt Your number? [[collect number digits]] ]]
[[find account in accounts where account.number = number [[else [[exit]] ]] ]]
[[if account.due > 40 [[ You owe [[say-as money [[$ account.due]] ]]. ]] ]]`;
const table = (rows) =>
  `number,name,due\n${Array.from({ length: rows }, (_, n) => `${100_000 + n},Person ${n},${n % 997}.50\n`).join('')}`;

const dir = folder({ ...PARCELS, 'flows/bill.ws': script(0), 'flows/accounts.csv': table(3) });
const { url: origin, stop } = await serve(dir);
const line = await openLine(origin);
const round = () => placeCalls({ ...PARCEL_CALL, origin, calls: 15, lines: 3, pace: 200 });
const stored = () =>
  ['', '-wal'].reduce((sum, end) => sum + statSync(join(dir, `.wordscript/wordscript.db${end}`)).size, 0);

/** The slowest turn, from a save until callers hear its edition. */
async function during(name, files, edition) {
  const [began, before] = [performance.now(), stored()];
  for (const [path, text] of Object.entries(files)) writeFileSync(join(dir, 'flows', path), text);
  let slowest = 0;
  for (let heard = '', calls = 0; !heard.includes(`Edition ${edition}.`); calls++) {
    if (calls > 1000) throw new Error('The script was never loaded.');
    slowest = Math.max(slowest, (await round()).slowest);
    heard = await line.post('/voice/bill', { CallSid: `CA${edition}-${calls}` });
  }
  const [seconds, grew] = [(performance.now() - began) / 1000, (stored() - before) / 1e6];
  console.log(
    `${name.padEnd(28)}slowest turn ${slowest.toFixed(0)} ms; live after ${seconds.toFixed(1)} s; the files grew ${grew.toFixed(1)} MB`,
  );
}

for (let warm = 0; warm < 5; warm++) await round();
console.log(`${ROWS} rows; ${machine()}`);
await during('No table', { 'bill.ws': script(1) }, 1);
await sleep(500);
await during('A new table', { 'accounts.csv': table(ROWS), 'bill.ws': script(2) }, 2);
await during('The script alone', { 'bill.ws': script(3) }, 3);
line.close();
await stop();
