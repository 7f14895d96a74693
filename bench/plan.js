// What planning a long contact list costs, against only parsing it. Give a number of rows to change the million.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, createReadStream } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse';
import { folder, machine } from './support/processes.js';

const ROWS = Number(process.argv[2] ?? 1_000_000);
const SCRIPT = `[[@ organization: Riverside Clinic]] [[@ callback: +12025550100]] [[@ purpose: informational]]
Hello [[$ contact.name]], on [[say-as date [[$ contact.date]] ]] at [[say-as time [[$ contact.time]] ]].`;
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Each row has a number of its own. No exchange begins with 1, so none is anybody's. */
function row(index) {
  const phone = `(${201 + (index % 797)}) 1${String(Math.floor(index / 797) * 701).padStart(6, '0')}`;
  const date = new Date(Date.UTC(2027, 0, 1 + (index % 365))).toISOString().slice(0, 10);
  return `Contact ${index},${phone},${date},${8 + (index % 10)}:30,yes\n`;
}

console.log(machine());
const dir = folder({ 'reminder.ws': SCRIPT, 'list.csv': 'Name,Phone,Date,Time,Consent\n' });
const list = join(dir, 'list.csv');
for (let first = 0; first < ROWS; first += 10_000)
  appendFileSync(
    list,
    Array.from({ length: Math.min(10_000, ROWS - first) }, (_, n) => row(first + n)).join(''),
  );

let started = performance.now();
await once(createReadStream(list).pipe(parse()).resume(), 'end');
const baseline = performance.now() - started;
console.log(`parse ${ROWS} rows: ${(baseline / 1000).toFixed(1)} s`);

const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
for (const flags of [[], ['--json']]) {
  started = performance.now();
  const command = ['--import', REPORT_MEMORY, cli, 'campaign', 'plan', 'reminder.ws', 'list.csv', ...flags];
  const child = spawn(process.execPath, command, { cwd: dir });
  let opening = '';
  child.stdout.on('data', (chunk) => {
    opening ||= String(chunk);
  });
  const [errors, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  if (code) throw new Error(errors.join(''));
  const took = performance.now() - started;
  if (!flags.length) console.log(opening.split('\n', 1)[0]);
  const memory = (Number(errors.join('')) / 1024).toFixed(0);
  console.log(
    `${['plan', ...flags].join(' ')}: ${(took / 1000).toFixed(1)} s (${(took / baseline).toFixed(1)}×), ${memory} MB`,
  );
}
