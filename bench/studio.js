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
  const row = { flow: file.slice(0, 40), flex: 0, functions: 0, other: 0, errors: 0, calls: 0, different: 0 };
  rows.push(row);
  const warn = (message) => {
    const kind = /Flex/.test(message) ? 'flex' : /Twilio Function/.test(message) ? 'functions' : 'other';
    row[kind]++;
    if (kind === 'other') console.log(`${row.flow}: ${message}`);
  };
  const script = await importers.get('studio').convert(text, { file, warn });
  for (const [, host] of script.matchAll(/\[\[\$ env\.(\w+)/g)) process.env[host] = 'https://example.invalid';
  const flow = await engine.compile(script).catch((error) => {
    row.errors++;
    console.error(error.message);
  });
  const lines = text.includes('connect-call-to') ? [false, true] : [false];
  const cases = repliesFor(text).flatMap((reply) => lines.map((busy) => ({ reply, busy })));
  for (const { reply, busy } of flow ? cases : []) {
    // The flows name other people's servers, which must not be called.
    globalThis.fetch = async () => Response.json(reply ?? {}, { status: reply ? 200 : 500 });
    const keys = ['1', '2', '3', '9', '0', '*', '123456'];
    const { calls, differences } = await compare(engine, JSON.parse(text), flow, {
      keys,
      depth: 4,
      reply,
      busy,
    });
    row.calls += calls;
    row.different += differences.length;
    if (differences.length) console.error(file, differences[0]);
  }
}
console.table(rows);
if (rows.some(({ errors, different }) => errors || different)) process.exitCode = 1;
