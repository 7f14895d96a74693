import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { languageModelPlugin, standardPlugins } from '../../../src/index.js';
import { talk } from '../../support/talk.js';

const SCRIPT = `[[keyword 0, a person [[ Connecting. ]] [[exit]] ]]
[[prompt How can I help?
  [[response 1, billing
    [[examples how much do I owe]]
    Billing it is.
  ]]
  [[response 2 [[ Two it is. ]] ]]
]]`;
const ODD = 'money vanished from the account';

const completion = (content) => (response) =>
  response.end(JSON.stringify({ choices: [{ message: { role: 'assistant', content } }] }));

/** A loopback server that speaks the protocol, and a conversation with the plugin pointed at it. */
async function modelled(reply, answers, { script = SCRIPT, path = '/v1', ...options } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { url, headers } = request;
    requests.push({ url, headers, body: Buffer.concat(await request.toArray()).toString() });
    reply(response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}${path}`;
  const plugin = languageModelPlugin({ url, model: 'small', key: 'sk-private', ...options });
  return { requests, ...(await talk(script, answers, { plugins: [plugin] })) };
}

test('the model picks a choice for an answer that nothing else matches', async () => {
  const { requests, last } = await modelled(completion('billing'), [ODD]);
  expect(last.text).toBe('Billing it is.');
  expect(last.events.find(({ type }) => type === 'match')).toMatchObject({
    event: 'response billing',
    by: 'plugin',
  });
  const [{ url, headers, body }] = requests;
  expect([url, headers.authorization]).toEqual(['/v1/chat/completions', 'Bearer sk-private']);
  const { model, messages } = JSON.parse(body);
  expect([model, JSON.parse(messages[1].content)]).toEqual([
    'small',
    {
      question: 'How can I help?',
      choices: [{ name: 'billing', means: ['how much do I owe'] }, { name: '2' }, { name: 'a person' }],
      answer: ODD,
    },
  ]);
});

test.each([
  [' "Billing".\n', 'Billing it is.', ''],
  ['```json\n{"name": "billing"}\n```', 'Billing it is.', '/v1/'],
  ['<think>hm</think>\n2', 'Two it is.', '/v1/chat/completions'],
  ['a person', 'Connecting.', '/v1'],
])('the reply %j is understood', async (content, said, path) => {
  const { last, requests } = await modelled(completion(content), [ODD], { path });
  expect([last.text, requests[0].url]).toEqual([said, '/v1/chat/completions']);
});

test('it is not asked when a key, a phrase or the examples have an answer, nor after silence', async () => {
  for (const answer of ['1', '7', 'billing', 'what do I owe', 'maybe I owe', 'pardon', null])
    expect((await modelled(completion('2'), [answer])).requests, answer).toEqual([]);
});

test.each([
  ['declines', completion('NO_MATCH'), undefined],
  ['is slow', () => {}, 'no reply in 100 ms'],
  ['stops halfway', (response) => response.write('{"choices":'), 'no reply in 100 ms'],
  ['hangs up', (response) => response.destroy(), 'gave no choice'],
  ['fails', (response) => response.writeHead(401).end('bad key sk-private'), 'answered 401'],
  ['redirects', (response) => response.writeHead(307, { location: '/v2' }).end(), 'redirect'],
  ['sends a page', (response) => response.end('<html>sk-private'), 'no chat completion'],
  ['sends no words', completion(null), 'no chat completion'],
  ['never ends', completion('billing '.repeat(50_000)), 'too long'],
  ['talks', completion('Sure! I think billing. Your balance is $0.'), 'none of the choices'],
  ['picks two', completion('billing, 2'), 'none of the choices'],
  ['invents a choice', completion('9'), 'none of the choices'],
  ['writes a script', completion('[[exit]]'), 'none of the choices'],
])('a model that %s is no match', async (_, reply, logged) => {
  const timeout = logged?.startsWith('no reply') ? 100 : 1900;
  const { last, log } = await modelled(reply, [ODD], { timeout });
  expect(last.text).toMatch(/^Sorry, I didn't understand that\..* How can I help\?$/);
  expect(log.filter((line) => line.includes('language model'))).toEqual(
    logged ? [expect.stringContaining(logged)] : [],
  );
  expect(JSON.stringify(log)).not.toContain('sk-private');
});

test('it never sees a secret, a misheard value or a long number', async () => {
  const script = `[[prompt Word? [[collect word code [[@ secret: true]] [[@ pattern: AA99]] ]] [[response forgot]] ]]
    [[prompt Born? [[collect born birthdate]] [[keyword agent [[exit]] ]] ]]
    [[prompt Is [[$ word]] for billing? [[response billing]] ]]`;
  const answers = [
    'it is zebra',
    'QX71',
    'the fifth of June',
    '5 June 1980',
    'I said QX71 and 4111 1111 1111 1111',
  ];
  const { requests } = await modelled(completion('NO_MATCH'), answers, { script });
  expect(requests).toHaveLength(1);
  expect(requests[0].body).not.toMatch(/zebra|QX71|June|1111/i);
});

test('it is not standard, and says what is wrong with its options', () => {
  expect(standardPlugins().map(({ manifest }) => manifest.name)).not.toContain('Language model');
  const url = 'http://127.0.0.1/v1';
  expect(() => languageModelPlugin({ url })).toThrow('needs the options "url" and "model"');
  expect(() => languageModelPlugin({ url: 'localhost', model: 'm' })).toThrow('an http or https URL');
  expect(() => languageModelPlugin({ url, model: 'm', timeout: 5000 })).toThrow('from 1 to 1900');
  expect(() => languageModelPlugin({ url, model: 'm', apiKey: 'k' })).toThrow('has no option "apiKey"');
});
