import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { CLI, cleanEnv, ROOT } from '../support/project.js';
import { ADMIN_TOKEN, startServer } from '../support/server.js';

const shipped = (name) => readFileSync(join(ROOT, 'flows', name), 'utf8');
const BILL = 'my bill\npress 104233\nyes\nyes\nno\n';

/** A server with these flows, and `wordscript call` pointed at it. */
async function trying(flows) {
  const server = await startServer(flows);
  const call = (args, input, more) => {
    const env = { WORDSCRIPT_URL: server.url, WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN, ...more };
    return server.files.run(['call', ...args], { input, env });
  };
  const rows = () => server.runtime.store.db.selectFrom('calls').selectAll().orderBy('key').execute();
  return { call, rows, server };
}

it.each([
  ['relay', [], 'phone', /→ \{"type":"dtmf","digit":"\*+"\}.*← \{"type":"text".*\(text message: Pay your/s],
  ['sms', ['--sms'], 'sms', /← .*<Message>.*\(text message: Pay your/s],
  ['chat', ['--chat'], 'chat', /← \{"type":"chat".*\[yes\] \[no\].*You can pay on our website \(https:/s],
])('completes the help desk over %s, as a trial', async (_, flags, medium, shown) => {
  const { call, rows } = await trying({
    'helpdesk.ws': `[[@ transport: relay]]${shipped('helpdesk.ws')}`,
    'accounts.csv': shipped('accounts.csv'),
  });
  const { code, stdout } = await call(['helpdesk', '--twiml', ...flags], BILL);
  expect(stdout).toMatch(shown);
  expect(stdout).toMatch(/^You owe .*Goodbye\.$/ms);
  expect(code).toBe(0);
  expect(await rows()).toMatchObject([{ medium, carrier: 'local', status: 'completed', outcome: 'balance' }]);
});

it("ends when a relay's silence timer ends the call, though nothing is typed", async () => {
  const { server } = await trying({
    'a.ws':
      '[[@ transport: relay]] [[@ timeout: 1s]] [[prompt Tea? [[@ attempts: 1]] [[response yes]] [[giveup Never mind.]] ]]',
  });
  const env = cleanEnv({ WORDSCRIPT_URL: server.url, WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN });
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, 'call', 'a'], {
    cwd: server.files.dir,
    env,
  });
  expect(stdout).toMatch(/Tea\?\nNever mind\.\n\(the call has ended\)\n$/);
});

it('stays in a queue when the caller speaks there', async () => {
  const { call } = await trying({ 'a.ws': '[[queue desk Please hold. [[else Nobody came.]] ]]' });
  const { stdout } = await call(['a'], 'hello, is anyone there\nanswered\n');
  expect(stdout).toContain('still in line');
  expect(stdout).not.toContain('Nobody came.');
});

it('begins each trial of texts anew, and shows what the carrier says to STOP', async () => {
  const { call } = await trying({ 'a.ws': '[[@ channels: sms]] Welcome. [[prompt Tea? [[response yes]] ]]' });
  expect((await call(['a', '--sms'])).stdout).toMatch(/^Welcome\./);
  expect(await call(['a', '--sms'], 'STOP\n')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Welcome\..*\(from the carrier: .*START/s),
  });
});

it('keeps a chat going past a line that is too long, hides a secret, and leaves at the end of the input', async () => {
  const { call, rows } = await trying({
    'a.ws':
      '[[@ channels: chat]] [[prompt Code? [[collect code digits [[@ secret: true]] ]] ]] [[prompt Tea? [[response yes]] ]]',
  });
  const { code, stdout } = await call(['a', '--chat', '--twiml'], `${'x'.repeat(2001)}\n908264\n`);
  expect(stdout).toMatch(/\(not sent: .*^Tea\?.*\(the chat has ended\)/ms);
  expect([code, stdout.includes('908264')]).toEqual([0, false]);
  expect(await rows()).toMatchObject([{ status: 'hangup' }]);
});

it.each(['webhook', 'relay'])('shows no secret answer on the wire of a %s call', async (transport) => {
  const secret = (name) => `[[prompt Code? [[collect ${name} digits [[@ secret: true]] ]] ]]`;
  const { call } = await trying({
    'a.ws': `[[@ transport: ${transport}]] ${secret('a')} ${secret('b')} Bye.`,
  });
  const { stdout } = await call(['a', '--twiml'], 'press 908264#\nnine zero eight\n');
  expect(stdout).toMatch(/^Bye\.$/m);
  expect(stdout).not.toMatch(/908264|nine zero|"digit":"\d/);
});

it.each(['sms', 'chat'])('says why a trial over %s cannot begin', async (channel) => {
  const { call } = await trying({ 'a.ws': 'Hello.', 'b.ws': '[[@ channels: sms, chat]] Hello.' });
  const results = await Promise.all([
    call(['a', `--${channel}`]),
    call(['b', `--${channel}`], '', { WORDSCRIPT_ADMIN_TOKEN: 'another-admin-token' }),
    call(['b', `--${channel}`, '--to', '+12025550142']),
  ]);
  expect(results).toMatchObject([
    { code: 1, stderr: expect.stringContaining(`has no flow "a" with ${channel}`) },
    { code: 1, stderr: expect.stringContaining('refused the signature') },
    { code: 2, stderr: expect.stringContaining('cannot be used with') },
  ]);
});
