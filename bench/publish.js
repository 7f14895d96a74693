// What a site's size costs: publishing all of it, and the rebuild after one edit.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI, folder, machine, median } from './support/processes.js';

const EDITS = 9;

// Each asks something, so none is an episode: synthesis would hide every other cost.
const script = (number, edit = 0) => `[[@ title: Branch ${number}]] [[import prices.json]]
Welcome to branch ${number}, in revision ${edit}.
[[prompt Say hours or prices. [[response 1, hours [[go hours]] ]] [[response 2, prices [[go prices]] ]] ]]
[[section hours [[include hours]] [[exit]] ]]
[[section prices A ticket is [[say-as money [[$ prices.ticket]] ]]. ${'Children travel free with an adult. '.repeat(10)}]]`;

async function measure(scripts) {
  const cwd = folder({
    'flows/_hours.ws': 'We are open from nine until five.',
    'flows/prices.json': '{ "ticket": 2.5 }',
    ...Object.fromEntries(
      Array.from({ length: scripts }, (_, number) => [`flows/s${number}.ws`, script(number)]),
    ),
  });
  const started = performance.now();
  const child = spawn(process.execPath, [CLI, 'publish', '--watch'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function until(pattern) {
    for (;;) {
      const { value, done } = await lines.next();
      if (done) throw new Error('The command stopped.');
      if (pattern.test(value)) return pattern.exec(value);
    }
  }
  await until(/^Published/);
  const whole = performance.now() - started;

  const edited = Date.now() + 20;
  await new Promise((done) => setTimeout(done, 50));
  const edits = [];
  for (let edit = 1; edit <= EDITS; edit++) {
    writeFileSync(join(cwd, 'flows/s0.ws'), script(0, edit));
    edits.push(
      (await until(/^Rebuilt 1 script in (\d+) ms, and deployed the site in (\d+) ms/)).slice(1).map(Number),
    );
  }
  child.kill();
  await once(child, 'close');
  const site = join(cwd, 'site');
  const written = readdirSync(site, { recursive: true }).filter((name) => {
    const facts = statSync(join(site, name));
    return facts.isFile() && facts.mtimeMs > edited;
  });
  const [page, shared] = [0, 1].map((part) => median(edits.map((times) => times[part])));
  console.log(
    `${scripts} scripts: publish ${whole.toFixed(0)} ms; after an edit, the script ${page} ms, ` +
      `the shared files and writing ${shared} ms (wrote ${written.join(', ')})`,
  );
  return whole;
}

console.log(machine());
const [one, hundred, thousand] = [await measure(1), await measure(100), await measure(1000)];
const net = (thousand - one) / (hundred - one);
console.log(
  `1,000 scripts take ${(thousand / hundred).toFixed(1)}× as long as 100; ${net.toFixed(1)}× without start-up`,
);
