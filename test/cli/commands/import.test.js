import { existsSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { project } from '../../support/project.js';
import { MENU, say, studioFlow, widget } from '../../support/studio.js';

vi.setConfig({ testTimeout: 60_000 });

const FLOW = JSON.stringify(studioFlow(MENU));

test('an imported flow is checked, given tests, and answers a call through the local carrier', async () => {
  const { run, serve } = project({ 'flow.json': FLOW });
  expect((await run(['import', 'flow.json', '--out', 'flows/main.ws'])).stdout).toBe(
    'Wrote flows/main.ws: 0 errors, 0 warnings.\n',
  );
  expect((await run(['check'])).code).toBe(0);
  expect((await run(['test', 'flows/main.ws', '--generate'])).code).toBe(0);
  const { port } = await serve();
  const call = await run(['call', 'main'], { input: 'press 2\n', env: { PORT: port } });
  expect(call.stdout).toMatch(/You have no loans\.\s.*Goodbye\./s);
});

test('a subflow is found beside its flow, or where it is named', async () => {
  const subflow = (words) => JSON.stringify(studioFlow([say('s', words)], 'incomingParent'));
  const { run } = project({
    'in/flow.json': JSON.stringify(studioFlow([widget('greet', 'run-subflow', { flow_sid: 'FW1' })])),
    'in/greet.json': subflow('From beside.'),
    'in/broken.json': '{',
    'FW1.json': subflow('From afar.'),
  });
  const [beside, named] = await Promise.all(
    [[], ['FW1.json']].map((more) => run(['import', 'in/flow.json', ...more])),
  );
  expect(beside).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('From beside.') });
  expect(named).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('From afar.') });
});

test('a file is overwritten only with --force, and the source never', async () => {
  const { run, path } = project({ 'flow.json': FLOW, 'a.ws': 'Mine.' });
  expect(await run(['import', 'flow.json', '--out', 'a.ws'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(readFileSync(path('a.ws'), 'utf8')).toBe('Mine.');
  expect((await run(['import', 'flow.json', '--out', './flow.json', '--force'])).code).toBe(1);
  expect((await run(['import', 'flow.json', '--out', 'a.ws', '--force'])).code).toBe(0);
  expect(readFileSync(path('a.ws'), 'utf8')).toContain('We close at six.');
});

test('the script goes to standard output and the warnings apart, from a file in UTF-16', async () => {
  const flow = JSON.stringify(studioFlow([say('hi', 'Café {{flow.data.name}}')]));
  const { run } = project({ 'flow.txt': Buffer.from(`\ufeff${flow}`, 'utf16le') });
  const { stdout, stderr } = await run(['import', 'flow.txt', '--format', 'studio']);
  expect(stdout).toContain('Café [[$ name]]');
  expect(stderr).toContain('warning: Trigger: flow.data.name is set nowhere');
  const json = JSON.parse((await run(['import', 'flow.txt', '--format', 'studio', '--json'])).stdout);
  expect(json).toEqual({ out: null, script: stdout, warnings: [expect.any(String)], diagnostics: [] });
});

test.each([
  [['other.json'], /Cannot import other.json: It is JSON, but not a Studio flow/],
  [['gone.json'], /no file gone.json/],
  [['.'], /is a folder/],
  [['notes.txt'], /--format/],
  [['other.json', '--format', 'studi'], /Did you mean "studio"/],
])('import %j names the cause and writes nothing', async (args, cause) => {
  const { run, path } = project({ 'other.json': '{}', 'notes.txt': 'Hi' });
  const { code, stderr } = await run(['import', ...args, '--out', 'a.ws']);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([code, existsSync(path('a.ws'))]).toEqual([1, false]);
});
