import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Admin, LIFETIME } from '../../../src/server/admin.js';
import { BEARER, openSocket } from '../../support/console-socket.js';
import { project } from '../../support/project.js';
import { ADMIN_TOKEN, startServer } from '../../support/server.js';

const FLOWS = { 'hello.ws': 'Hello.' };
const OTHER_PORT = 'http://127.0.0.1:1';

const request = (url, options) => fetch(url, { redirect: 'manual', ...options });
const cookieOf = (response) => response.headers.get('set-cookie')?.split(';')[0];
const signIn = (page, token = ADMIN_TOKEN, origin = new URL(page).origin) =>
  request(page, { method: 'POST', headers: { origin }, body: new URLSearchParams({ token }) });

describe('signing in', () => {
  it('prints a link that sets a cookie and leaves the address bar, and logs no credential', async () => {
    const server = await project({ 'flows/hello.ws': 'Hello.' }).serve({
      WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
      LOG_LEVEL: 'trace',
    });
    const [link, pass] = /http\S+\/console\?pass=(\S+)/.exec(server.output);
    const response = await request(link);
    expect([response.status, response.headers.get('location')]).toEqual([303, '/console']);
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
    expect(cookieOf(response)).not.toContain(ADMIN_TOKEN);
    const page = await request(`${server.url}/console`, { headers: { cookie: cookieOf(response) } });
    expect(page.status).toBe(200);
    expect(page.headers.get('content-security-policy')).toMatch(/default-src 'self'.*frame-ancestors 'none'/);
    await server.stop();
    expect(server.output).not.toContain(ADMIN_TOKEN);
    expect(server.output.split(pass)).toHaveLength(2);
  });

  it('takes the token in the form, and goes on to the page that was asked for', async () => {
    const { url } = await startServer(FLOWS);
    const page = `${url}/console/calls?flow=hello`;
    expect((await signIn(page)).headers.get('location')).toBe('/console/calls?flow=hello');
    for (const [refused, status] of [
      [await signIn(page, 'wrong'), 401],
      [await signIn(page, ''), 401],
      [await signIn(page, ADMIN_TOKEN, OTHER_PORT), 403],
      [await signIn(page, 'x'.repeat(20_000)), 413],
      [await request(`${url}/console?pass=zzzzzzzzzz-0`), 401],
    ]) {
      expect([refused.status, cookieOf(refused)]).toEqual([status, undefined]);
      expect(await refused.text()).not.toContain('node_modules');
    }
  });

  it('gives a cookie that every server with the token honours, and no other', async () => {
    const env = { PUBLIC_URL: 'https://phone.example.org' };
    const first = await startServer(FLOWS, { env });
    const response = await signIn(`${first.url}/console`, ADMIN_TOKEN, env.PUBLIC_URL);
    expect(response.headers.get('set-cookie')).toContain('Secure');
    const statusAt = async ({ url }) =>
      (await request(`${url}/api/flows`, { headers: { cookie: cookieOf(response) } })).status;
    expect(await statusAt(await startServer(FLOWS))).toBe(200);
    expect(await statusAt(await startServer(FLOWS, { env: { WORDSCRIPT_ADMIN_TOKEN: 'new' } }))).toBe(401);
  });

  it('honours a pass only for its purpose, unaltered, and until it expires', () => {
    onTestFinished(() => vi.useRealTimers());
    const admin = new Admin({ WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN });
    const pass = admin.pass('link');
    expect(admin.isPass('link', pass)).toBe(true);
    expect(admin.isPass('session', pass)).toBe(false);
    expect(admin.isPass('link', `z${pass}`)).toBe(false);
    vi.setSystemTime(Date.now() + LIFETIME.link + 1);
    expect(admin.isPass('link', pass)).toBe(false);
  });
});

describe('the guards', () => {
  it('keep every page, script, route and socket from those who have not signed in', async () => {
    const { url } = await startServer(FLOWS);
    const paths = ['console', 'console/calls/1', 'console/assets/main.js', 'api/flows', 'api/flows/hello'];
    for (const path of paths) {
      expect((await request(`${url}/${path}`)).status, path).toBe(401);
      expect((await request(`${url}/${path}`, { headers: BEARER })).status, path).toBe(200);
    }
    for (const name of ['live', 'phone']) {
      await expect(openSocket(url, name, { origin: url })).rejects.toThrow('401');
      await expect(openSocket(url, name, { authorization: 'Bearer wrong' })).rejects.toThrow('401');
    }
    await expect(openSocket(url, 'other')).rejects.toThrow('404');
    expect((await request(`${url}/console/assets/public/base.css`)).status).toBe(200);
    expect((await request(`${url}/console/assets/public/..%2fmain.js`)).status).toBe(403);
  });

  it("take the cookie only from the console's own origin", async () => {
    const { url } = await startServer(FLOWS);
    const cookie = cookieOf(await signIn(`${url}/console`));
    const change = async (headers) =>
      (await request(`${url}/api/campaigns/none/pause`, { method: 'POST', headers: { cookie, ...headers } }))
        .status;
    expect(await change({ origin: url })).toBe(404);
    expect(await change({ 'sec-fetch-site': 'same-origin' })).toBe(404);
    for (const headers of [
      {},
      { origin: OTHER_PORT },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site' },
    ]) {
      expect(await change(headers)).toBe(403);
      for (const name of ['live', 'phone'])
        await expect(openSocket(url, name, { cookie, ...headers })).rejects.toThrow('403');
    }
    const live = await openSocket(url, 'live', { cookie, origin: url });
    expect(await live.next()).toEqual({ topic: 'flows' });
  });
});
