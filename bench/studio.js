// Imports each Studio flow in a folder, and compares what callers hear with a walk of the flow's JSON.
// Usage: node bench/studio.js [FOLDER]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createWordscriptEngine, standardPlugins } from '../dist/index.js';
import { compare } from './support/studio-walk.js';

const folder = process.argv[2] ?? '../shared/data/studio';
if (!existsSync(folder)) {
  console.log(`Skipped: there is no folder ${folder}. Give a folder of Studio exports.`);
  process.exit(0);
}

let importers;
const reader = {
  manifest: { name: 'Reader' },
  install({ registered }) {
    importers = registered.import;
  },
};
const logger = { debug() {}, info() {}, warn() {}, error() {} };
const engine = createWordscriptEngine({ plugins: [...standardPlugins(), reader], logger });
await engine.compile('Ready.');

/** A failure, and replies in which every field that the flow reads is "true", "false" or a value that it tests. */
function repliesFor(text) {
  const fields = [...text.matchAll(/\.parsed\.\s*(\w+)/g)].map(([, field]) => field);
  const values = ['true', 'false', ...[...text.matchAll(/when '(\w+)'/g)].map(([, value]) => value)];
  const replies = values.map((value) => Object.fromEntries(fields.map((field) => [field, value])));
  return [undefined, ...(fields.length ? replies : [])];
}

const rows = [];
for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
  const text = readFileSync(join(folder, file), 'utf8');
  const row = { flow: file.slice(0, 40), marked: 0, errors: 0, calls: 0, different: 0 };
  rows.push(row);
  const script = await importers.get('studio').convert(text, { file, warn: () => row.marked++ });
  const flow = await engine.compile(script).catch((error) => {
    row.errors++;
    console.error(error.message);
  });
  for (const reply of flow ? repliesFor(text) : []) {
    // The flows name other people's servers, which must not be called.
    globalThis.fetch = async () => Response.json(reply ?? {}, { status: reply ? 200 : 500 });
    const keys = ['1', '2', '3', '9', '0', '*', '123456'];
    const { calls, differences } = await compare(engine, JSON.parse(text), flow, { keys, depth: 4, reply });
    row.calls += calls;
    row.different += differences.length;
    if (differences.length) console.error(file, differences[0]);
  }
}
console.table(rows);
if (rows.some(({ errors, different }) => errors || different)) process.exitCode = 1;
