import { expect, it, vi } from 'vitest';
import { Admin } from '../../src/server/admin.js';
import { Guesses } from '../../src/server/guesses.js';
import { project } from '../support/project.js';
import { startServer } from '../support/server.js';

const STRONG = '9f2c41d07be35a68c1d4f90e7a23b856';
const PUBLIC_URL = 'https://example.org';

it.each([
  [{ WORDSCRIPT_ADMIN_TOKEN: 'admin', PUBLIC_URL }, true],
  [{ WORDSCRIPT_ADMIN_TOKEN: 'a'.repeat(40), PUBLIC_URL }, true],
  [{ WORDSCRIPT_ADMIN_TOKEN: 'my-admin-password-2027', HOST: '0.0.0.0' }, true],
  [{ WORDSCRIPT_ADMIN_TOKEN: 'admin', HOST: '127.0.0.1' }, false],
  [{ WORDSCRIPT_ADMIN_TOKEN: STRONG, PUBLIC_URL }, false],
])('warns of a weak token that strangers can reach: %j', (settings, warns) => {
  expect(new Admin(settings).warning !== undefined).toBe(warns);
});

it('prints that warning when it starts', async () => {
  const server = await project({ 'flows/a.ws': 'Hi.' }).serve({
    WORDSCRIPT_ADMIN_TOKEN: 'admin',
    PUBLIC_URL,
  });
  await expect.poll(() => server.output).toContain('WARNING: WORDSCRIPT_ADMIN_TOKEN is weak');
});

it('lines up the tries of one client, and of no other', () => {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(0);
  const from = (remoteAddress, forwarded) => ({
    socket: { remoteAddress },
    headers: { 'x-forwarded-for': forwarded },
  });
  const guesses = new Guesses();
  const delays = Array.from({ length: 70 }, (_, n) =>
    guesses.delay(from('127.0.0.1', `10.0.0.${n}, 192.0.2.1`), true),
  );
  expect([delays[9], delays[10], delays[29], delays[69]]).toEqual([0, 100, 9000, undefined]);
  expect(
    [from('127.0.0.1'), from('192.0.2.2', '192.0.2.1')].map((other) => guesses.delay(other, false)),
  ).toEqual([0, 0]);
  clock.mockReturnValue(30_000);
  expect(guesses.delay(from('192.0.2.1'), false)).toBe(500);
  clock.mockReturnValue(3_600_000);
  expect(guesses.delay(from('192.0.2.1'), false)).toBe(0);
});

it('counts wrong tokens at every way in, and still lets the operator in', async () => {
  const delay = vi.spyOn(Guesses.prototype, 'delay');
  const { url } = await startServer({ 'a.ws': 'Hi.' }, { env: { WORDSCRIPT_ADMIN_TOKEN: STRONG } });
  const bearer = (path, token) => fetch(url + path, { headers: { authorization: `Bearer ${token}` } });
  const form = (token) =>
    fetch(`${url}/console`, {
      method: 'POST',
      headers: { origin: url },
      body: new URLSearchParams({ token }),
    });
  const tries = [1, 2, 3].flatMap((n) => [
    ...['/api/calls', '/metrics', '/console'].map((path) => bearer(path, n)),
    form(n),
  ]);
  expect((await Promise.all(tries)).map(({ status }) => status)).toEqual(Array(12).fill(401));
  expect(delay.mock.results.filter(({ value }) => value > 0)).toHaveLength(2);
  expect([(await bearer('/api/calls', STRONG)).status, delay.mock.calls.length]).toEqual([200, 12]);
});
