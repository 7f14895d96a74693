import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../../support/server.js';
import { talk } from '../../../support/talk.js';

const reply = (status, type, body, headers) => (_request, response) =>
  response.writeHead(status, { 'content-type': type, ...headers }).end(body);

test.each([
  ['a 500', reply(500, 'application/json', '{}')],
  ['a 404', reply(404, 'text/plain', 'no')],
  ['a redirect', reply(302, 'text/plain', '', { location: '/other' })],
  ['broken JSON', reply(200, 'application/json', '{"a":')],
  ['empty JSON', reply(200, 'application/json', '')],
  ['a web page', reply(200, 'text/html', '<p>Sign in</p>')],
  ['more than 1 MB', reply(200, 'text/plain', 'x'.repeat(2 ** 20 + 1))],
  ['a dropped connection', (request) => request.socket.destroy()],
  ['no answer', () => {}],
  ['a body that never ends', (_request, response) => response.write('a')],
])('%s runs else', async (_name, handler) => {
  const script = `[[request r ${await listen(handler)}/x [[@ deadline: 300ms]] [[else Failed.]] ]] On.`;
  expect((await talk(script)).last.text).toBe('Failed. On.');
});

test('with no else, a failure apologises and ends', async () => {
  const { last } = await talk(`[[request r ${await listen(reply(500, 'text/plain', ''))}/x]] Never.`);
  expect([last.done, last.text]).toEqual([true, expect.stringMatching(/^Sorry.*Goodbye\.$/)]);
});

test.each([
  ['../admin', ['/a/..%2Fadmin/b']],
  ['x?y=1#z', ['/a/x%3Fy%3D1%23z/b']],
  ['%2e%2e', ['/a/%252e%252e/b']],
  ['..', []],
  ['', []],
])('the value "%s" stays inside its segment', async (id, expected) => {
  const paths = [];
  const api = await listen((request, response) => response.end(String(paths.push(request.url))));
  await talk(`[[@ expects: id]] [[@ api: ${api}]] [[request r [[$ @api]]/a/[[$ id]]/b ]]`, [], {
    variables: { id },
  });
  expect(paths).toEqual(expected);
});

test('a lookup in the host is refused before any call', async () => {
  await expect(talk('[[prompt Where? [[collect h text]] ]] [[request r http://[[$ h]]/x]]')).rejects.toThrow(
    /host/,
  );
});

test('send posts variables as JSON, with the header that auth names', async () => {
  vi.stubEnv('BILLING_AUTH', 'Bearer sample');
  onTestFinished(() => vi.unstubAllEnvs());
  const api = await listen(async (request, response) => {
    const { method, headers } = request;
    const body = JSON.stringify({
      method,
      auth: headers.authorization,
      sent: JSON.parse(await text(request)),
    });
    reply(200, 'application/json', body)(request, response);
  });
  const { last } = await talk(
    `[[set n = 2]] [[set t 02]] [[request r ${api}/ [[@ send: n, t]] [[@ auth: BILLING_AUTH]] ]]`,
  );
  expect(last.variables.r).toEqual({ method: 'POST', auth: 'Bearer sample', sent: { n: 2, t: '02' } });
});

test("a plugin's action sets its variables, and its failure runs else", async () => {
  const run = ({ args: [word] }) => ({ loud: word.toUpperCase() });
  const install = ({ register }) => register.action('shout', { sets: ['loud'], run });
  const plugins = [{ manifest: { name: 'Shout' }, install }];
  const { last } = await talk('[[action shout hi]] [[$ loud]]. [[action shout [[else Failed.]] ]]', [], {
    plugins,
  });
  expect(last.text).toBe('HI. Failed.');
});
