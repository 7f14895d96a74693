import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { settled } from '../../src/contracts/deadline.js';
import { project } from '../support/project.js';
import { diagnosticsOf } from '../support/script.js';
import { ACCOUNT, startServer, testDatabase } from '../support/server.js';
import { ring } from '../support/sockets.js';
import { until } from './trouble.js';

const FLOWS = {
  'x.ws': '[[import rows.csv]] [[include part]] [[$ rows.0.word]]',
  '_part.ws': 'Hello',
  'rows.csv': 'word\nthere',
};
const hears = (server, words) => until(async () => expect((await server.call('x')).heard).toBe(words));

describe('a save', () => {
  it('that leaves a file empty never replaces a good version, even across a restart', async () => {
    const env = { DATABASE_URL: await testDatabase() };
    const server = await startServer(FLOWS, { env });
    const { folder } = server.runtime;
    const errors = () => folder.scripts.get('x').diagnostics.filter(({ severity }) => severity === 'error');
    for (const [name, nothing] of Object.entries({
      'x.ws': '',
      '_part.ws': '\ufeff\r\n',
      'rows.csv': '\n',
    })) {
      server.files.write(`flows/${name}`, nothing);
      await until(() =>
        expect(errors()).toMatchObject([{ id: 'empty-file', file: expect.stringContaining(name) }]),
      );
      expect((await server.call('x')).heard).toBe('Hello there');
      if (name !== 'rows.csv') server.files.write(`flows/${name}`, FLOWS[name]);
    }
    const restarted = await startServer({}, { env, folder: server.files.path('flows') });
    expect((await restarted.call('x')).heard).toBe('Hello there');
    server.files.write('flows/rows.csv', 'word\nagain');
    await hears(server, 'Hello again');
  });

  it('is loaded beside a file that was empty all along', async () => {
    const server = await startServer({ ...FLOWS, '_part.ws': '' });
    server.files.write('flows/rows.csv', 'word\nagain');
    await hears(server, 'again');
  });

  it('that ends just after the file was read is loaded, though the file seems older than the load', async () => {
    let server;
    const install = ({ hooks }) =>
      hooks.script.willParse.tap(({ text }) => {
        if (text === 'Half') server.files.write('flows/x.ws', 'Whole.');
      });
    server = await startServer(
      { 'x.ws': 'Old.' },
      { plugins: [{ manifest: { name: 'Slow save' }, install }] },
    );
    const { now } = Date;
    vi.spyOn(Date, 'now').mockImplementation(() => now() + 5000);
    server.files.write('flows/x.ws', 'Half');
    await hears(server, 'Whole.').finally(() => vi.restoreAllMocks());
  });

  it('that takes the file away for a moment turns no caller away', async () => {
    const server = await startServer(FLOWS);
    const [file, aside] = ['flows/x.ws', 'flows/x.bak'].map((name) => server.files.path(name));
    renameSync(file, aside);
    await sleep(600);
    expect((await server.call('x')).heard).toBe('Hello there');
    await until(() => expect(server.runtime.flows.has('x')).toBe(false));
  });
});

describe('includes', () => {
  const multiplying = (tag, times, depth, leaf) => ({
    ...Object.fromEntries(
      Array.from({ length: depth }, (_, n) => [
        n ? `_${n}.ws` : 'main.ws',
        `[[${tag} _${n + 1}]]`.repeat(times),
      ]),
    ),
    [`_${depth}.ws`]: leaf,
  });

  it.each([
    ['include', 2, 16, 'Hi.'],
    ['include', 2, 13, '[[prompt Go? [[response 1]] [[response 2]] [[response 3]] ]]'],
    ['include', 40, 3, '[[pause 1s]]'],
    ['import', 2, 17, 'Hi.'],
  ])('are refused when they multiply: %s %i times, %i deep', async (...shape) => {
    expect(await diagnosticsOf(multiplying(...shape))).toMatchObject([
      { id: 'too-large', message: expect.stringContaining('50,000 elements') },
    ]);
  });

  it('may repeat within reason', async () =>
    expect(await diagnosticsOf(multiplying('include', 2, 8, 'Hi.'))).toEqual([]));
});

describe('a plugin', () => {
  const NEVER = 'new Promise(() => {})';
  const plugin = (body) =>
    `export default { manifest: { name: 'Stuck' }, install({ register }) { ${body} } };`;

  it.each([
    ['install', plugin(`return ${NEVER}`), /Plugin "Stuck" .*stuck\.mjs.* never settled/],
    [
      'load',
      plugin(`register.tag('slow', { load: () => ${NEVER} })`),
      /"slow" failed.*never settled.*"Stuck"/,
    ],
    ['resource loader', plugin(`register.resource('r', () => ${NEVER})`), /never settled.*"Stuck"/],
    ['file', `await ${NEVER};`, /stuck\.mjs cannot be loaded.*never settled/],
  ])(
    'is named when its %s never settles',
    async (_part, source, message) => {
      const { run } = project({ 'flows/x.ws': '[[slow]]', 'flows/plugins/stuck.mjs': source });
      const { code, stdout, stderr } = await run(['check']);
      expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(message)]);
    },
    30_000,
  );

  it('is given up on in a process that has other work', () =>
    expect(settled(new Promise(() => {}), 20)).rejects.toThrow('did not finish in'));

  it('whose timer throws is logged once, and calls go on', async () => {
    const source = plugin(`setInterval(() => { throw new Error('tick failed'); }, 10)`);
    const files = project({ 'flows/x.ws': 'Hello.', 'flows/plugins/stuck.mjs': source });
    const server = await files.serve({ TWILIO_AUTH_TOKEN: ACCOUNT.authToken });
    await until(() => expect(server.output).toMatch(/stuck\.mjs.*nothing caught it.*tick failed/));
    expect((await ring(server, 'x')).xml).toContain('Hello.');
    expect(server.output.match(/nothing caught it/g).length).toBeLessThan(4);
  }, 30_000);
});
