// How long the language server takes to answer on a long script, just after a key was typed in it.
// Usage: node bench/editor.js [lines] [rounds]

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { createWordscriptEngine } from '../dist/index.js';
import { longScript } from './support/menu.js';
import { CLI, folder, machine, median } from './support/processes.js';

const [lines = 2000, rounds = 30] = process.argv.slice(2).map(Number);
const text = longScript(Math.ceil(lines / 6));
const cwd = folder({ 'flows/long.ws': text });
const textDocument = { uri: pathToFileURL(join(cwd, 'flows/long.ws')).href };
const server = spawn(process.execPath, [CLI, 'lsp', '--stdio'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
const editor = createMessageConnection(server.stdout, server.stdin);
editor.listen();

const diagnosed = () =>
  new Promise((resolve) => editor.onNotification('textDocument/publishDiagnostics', resolve));
await editor.sendRequest('initialize', { processId: process.pid, capabilities: {} });
editor.sendNotification('textDocument/didOpen', {
  textDocument: { ...textDocument, languageId: 'wordscript', version: 0, text },
});
await diagnosed();

let version = 0;
function type(typed) {
  const at = { line: 1, character: 11 };
  editor.sendNotification('textDocument/didChange', {
    textDocument: { ...textDocument, version: ++version },
    contentChanges: [{ range: { start: at, end: at }, text: typed }],
  });
}

const position = { line: 2, character: text.split('\n')[2].indexOf('part1') + 2 };
const ask = (method, more) => async () => {
  const answer = await editor.sendRequest(`textDocument/${method}`, { textDocument, position, ...more });
  if (!answer || answer.length === 0) throw new Error(`${method} gave nothing.`);
};
const engine = createWordscriptEngine();
const WORK = {
  'compiling alone (the baseline)': () => engine.compile(text),
  diagnostics: undefined,
  completion: ask('completion'),
  hover: ask('hover'),
  definition: ask('definition'),
  references: ask('references', { context: { includeDeclaration: true } }),
  outline: ask('documentSymbol'),
  folding: ask('foldingRange'),
  rename: ask('rename', { newName: 'other' }),
  formatting: ask('formatting', { options: { tabSize: 2, insertSpaces: true } }),
};

console.log(`${machine()}\n${text.split('\n').length} lines`);
let baseline;
for (const [name, work] of Object.entries(WORK)) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    const published = baseline && diagnosed();
    const started = performance.now();
    if (baseline) type('a  ');
    await (work?.() ?? published);
    times.push(performance.now() - started);
    await published;
  }
  baseline ??= median(times);
  const [usual, worst] = [median(times), Math.max(...times)];
  console.log(
    `${name}: ${usual.toFixed(0)} ms (${(usual / baseline).toFixed(1)}×), at worst ${worst.toFixed(0)} ms`,
  );
}
await editor.sendRequest('shutdown');
editor.sendNotification('exit');
