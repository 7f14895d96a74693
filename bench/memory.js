// A server's resident memory with many calls in progress, and over a million turns.

import { placeCalls } from './support/callers.js';
import { MENU, MENU_CALL } from './support/menu.js';
import { folder, machine, megabytes, serve } from './support/processes.js';

const OPEN = Number(process.argv[2] ?? 50_000);
const TURNS = Number(process.argv[3] ?? 1_000_000);
const PARTS = 10;

const { url: origin, pid, stop } = await serve(folder(MENU));
const idle = megabytes(pid);
const row = (name, size, baseline) =>
  console.log(`${name.padEnd(32)}${String(size).padStart(4)} MB  ${(size / baseline).toFixed(2)}×`);

console.log(machine());
row('Idle', idle, idle);
await placeCalls({ ...MENU_CALL, steps: MENU_CALL.steps.slice(0, 2), origin, calls: OPEN });
row(`${OPEN} calls in progress`, megabytes(pid), idle);

console.log('Whole calls on top of those, against the first reading:');
let first;
for (let part = 1; part <= PARTS; part++) {
  await placeCalls({ ...MENU_CALL, origin, calls: TURNS / PARTS / MENU_CALL.steps.length });
  const size = megabytes(pid);
  first ??= size;
  row(`After ${(TURNS / PARTS) * part} turns`, size, first);
}
await stop();
