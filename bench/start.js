// How long `wordscript check` takes on the help desk, against starting node with nothing to do.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { CLI, machine, median } from './support/processes.js';

const ROUNDS = 21;
const flow = (name) => fileURLToPath(new URL(`../flows/${name}.ws`, import.meta.url));
const COMMANDS = {
  'node -e 0': ['-e', '0'],
  'wordscript --version': [CLI, '--version'],
  'check hello.ws': [CLI, 'check', flow('hello')],
  'check helpdesk.ws': [CLI, 'check', flow('helpdesk')],
};

const times = new Map(Object.keys(COMMANDS).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, args] of Object.entries(COMMANDS)) {
    const started = performance.now();
    // Settings such as NODE_EXTRA_CA_CERTS slow every start alike, which would flatter the ratio.
    execFileSync(process.execPath, args, { env: {} });
    times.get(name).push(performance.now() - started);
  }
}

console.log(`Median of ${ROUNDS} starts; ${machine()}`);
const bare = median(times.get('node -e 0'));
for (const [name, each] of times) {
  const ms = median(each);
  console.log(`${name.padEnd(24)}${ms.toFixed(0).padStart(4)} ms  ${(ms / bare).toFixed(1)}×`);
}
