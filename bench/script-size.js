// What a script's size costs: compiling it, and a turn in it.

import { createWordscriptEngine } from '../dist/index.js';
import { placeCalls } from './support/callers.js';
import { longScript } from './support/menu.js';
import { folder, machine, median, serve } from './support/processes.js';

console.log(machine());
const engine = createWordscriptEngine();
await engine.compile(longScript(200));
const times = [];
for (const prompts of [1000, 10_000]) {
  const started = performance.now();
  await engine.compile(longScript(prompts));
  times.push(performance.now() - started);
  console.log(
    `compile and check ${prompts} prompts: ${times.at(-1).toFixed(0)} ms (${(times.at(-1) / times[0]).toFixed(1)}×)`,
  );
}

const steps = [
  [{}, 'question 0'],
  ...[1, 2, 3].map((n) => [{ Digits: '1' }, `question ${n}`]),
  [{ SpeechResult: 'stop' }, 'Goodbye'],
];
const servers = [];
for (const prompts of [10, 10_000])
  servers.push({ ...(await serve(folder({ 'flows/long.ws': longScript(prompts) }))), rates: [] });
for (let round = 0; round < 4; round++) {
  for (const { url, rates } of servers)
    rates.push((await placeCalls({ origin: url, path: '/voice/long', steps, calls: 3000 })).rate);
}
await Promise.all(servers.map(({ stop }) => stop()));
const [small, large] = servers.map(({ rates }) => median(rates.slice(1)));
console.log(
  `a turn with 10,000 prompts costs ${(small / large).toFixed(2)}× one with 10 (${large.toFixed(0)} and ${small.toFixed(0)} turns/s)`,
);
