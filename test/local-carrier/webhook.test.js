import { expect, test } from 'vitest';
import { sign } from '../../src/local-carrier/signature.js';
import { application, codes, raw } from './application.js';

test("signatures match Twilio's published example", () => {
  const [Caller, To] = ['+14158675310', '+18005551212'];
  const form = { To, CallSid: 'CA1234567890ABCDE', Caller, From: Caller, Digits: '1234' };
  const url = new URL('https://user:pw@example.com:8443/myapp.php?foo=1&bar=2#rc=2');
  expect(sign('12345', url, form)).toBe('L/OH5YylLD5NRKLltdqwSvS0BnU=');
});

test('a GET carries its parameters in the signed query, with credentials and cookies', async () => {
  const app = await application({
    '/': (_params, response) => {
      response.setHeader('Set-Cookie', 'step=1; Path=/');
      return '<Redirect method="GET">/next?x=1</Redirect>';
    },
  });
  const call = await app.carrier.call({ url: app.origin.replace('//', '//me:secret@') });
  expect(app.requests[1]).toMatchObject({
    method: 'GET',
    params: { x: '1', CallSid: call.sid },
    headers: { cookie: 'step=1', authorization: `Basic ${btoa('me:secret')}` },
  });
  expect(JSON.stringify(call.events)).not.toContain('secret');
});

test.each([
  ['', 1],
  ['#rc=2&rp=ct,5xx', 3],
  ['#rc=2&rp=4xx', 1],
  ['#rc=99&rp=all', 6],
])('a 503 under "%s" is requested %i times with one token', async (fragment, count) => {
  const app = await application({ '/': raw('text/plain', 'down', 503) });
  const call = await app.ring(`/${fragment}`, { statusUrl: undefined });
  const tokens = app.requests.map(({ headers }) => headers['i-twilio-idempotency-token']);
  expect(tokens).toEqual(Array(count).fill(expect.stringMatching(tokens[0])));
  expect(codes(call)).toEqual([11200]);
  expect(call.heard).toContain('application error');
});

test('a webhook that never answers times out', async () => {
  const app = await application({ '/': () => {} });
  expect((await app.ring('/#rt=100')).events[1]).toMatchObject({
    type: 'error',
    message: expect.stringContaining('ms passed'),
  });
});

test('a dropped connection is retried when the policy asks', async () => {
  let tries = 0;
  const app = await application({
    '/': (_params, response) => (tries++ ? '<Say>Back</Say>' : response.destroy()),
  });
  expect((await app.ring('/#rp=rt')).heard).toBe('Back');
});

test('a failure goes to the fallback URL, but a failing fallback ends the call', async () => {
  const app = await application({ '/': '<Oops/>', '/spare': '<Say>Spare</Say><Redirect>/</Redirect>' });
  const call = await app.ring('/', { fallbackUrl: `${app.origin}/spare` });
  expect(app.sent('/spare')).toMatchObject({ ErrorCode: '12200', ErrorUrl: `${app.origin}/` });
  expect(app.paths()).toEqual(['/', '/spare', '/', '/status']);
  expect(call.events.at(-1).reason).toBe('error');
});

test('an HTTP redirect is signed anew and loses Digits', async () => {
  const app = await application({
    '/': '<Gather action="/old"/>',
    '/old': (_params, response) => response.writeHead(302, { Location: '/new' }).end(),
  });
  await (await app.ring()).press('1');
  expect([app.sent('/old').Digits, app.sent('/new').Digits]).toEqual(['1', undefined]);
});

test.each([
  ['Redirects', '<Redirect>/</Redirect>'],
  ['HTTP redirects', (_params, response) => response.writeHead(307, { Location: '/' }).end()],
])('a loop of %s is cut off', async (_name, page) => {
  const app = await application({ '/': page }, { maxRedirects: 5 });
  expect(codes(await app.ring())).toEqual([11215]);
});

test('a failing status callback is reported and changes nothing', async () => {
  const call = await (await application({ '/': '<Hangup/>', '/status': raw('text/plain', '', 500) })).ring();
  expect(codes(call)).toEqual([11200]);
  expect(call.events.at(-1).reason).toBe('hangup');
});
