// Whole signed calls at `wordscript serve`, each turn durable, against a hand-written stateless handler.

import { fileURLToPath } from 'node:url';
import { placeCalls } from './support/callers.js';
import { MENU, MENU_CALL } from './support/menu.js';
import { folder, machine, median, serve, start } from './support/processes.js';

const ROUNDS = 3;
const CALLS = Number(process.argv[2] ?? 4000);

const servers = {
  'Express + twilio': await start([fileURLToPath(new URL('support/handwritten.js', import.meta.url))]),
  'Wordscript, SQLite': await serve(folder(MENU)),
};
const results = new Map(Object.keys(servers).map((name) => [name, []]));
// The first round warms up. The servers take turns, so that a slow minute costs them alike.
for (let round = 0; round <= ROUNDS; round++) {
  for (const [name, { url }] of Object.entries(servers)) {
    const result = await placeCalls({ ...MENU_CALL, origin: url, calls: CALLS });
    if (round) results.get(name).push(result);
  }
}
await Promise.all(Object.values(servers).map(({ stop }) => stop()));

const figure = (name, key) => median(results.get(name).map((result) => result[key]));
console.log(`${CALLS} calls of 5 turns on 50 lines; median of ${ROUNDS} rounds; ${machine()}`);
for (const name of results.keys()) {
  const ratio = figure(name, 'rate') / figure('Express + twilio', 'rate');
  console.log(
    `${name.padEnd(24)}${figure(name, 'rate').toFixed(0).padStart(7)} turns/s  ${ratio.toFixed(2)}×  p99 ${figure(name, 'p99').toFixed(1)} ms`,
  );
}
