import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { listen, startServer } from '../support/server.js';
import { talk } from '../support/talk.js';

const ASK =
  '[[prompt Code? [[collect pin digits [[@ length: 8]] [[@ secret: true]] [[@ confirm: true]] ]] ]]';
const LEAK = /7\W{0,2}3\W{0,2}9\W{0,2}1\W{0,2}8\W{0,2}4|seven three nine/;

/** A plugin that keeps all that the hooks of a call are given. */
function listener(seen) {
  return {
    manifest: { name: 'Listener' },
    install({ hooks }) {
      for (const group of [hooks.call, hooks.speech, hooks.prompt]) {
        for (const hook of Object.values(group)) hook.tap('listener', (payload) => void seen.push(payload));
      }
    },
  };
}

const echo = () =>
  listen((request, response) => {
    const pin = request.url.slice(-8);
    response.writeHead(request.url.includes('bad') ? 500 : 200, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ pin, number: Number(pin), grouped: pin.replace(/..../, '$&-'), [pin]: 1 }));
  });

const script = (api) => `${ASK}
  [[set copy Code [[$ pin]] ]] [[set sum = pin + 0]] [[outcome [[$ pin]] ]]
  [[request reply ${api}/[[$ pin]] ]] [[request other ${api}/bad/[[$ pin]] [[else Failed.]] ]]
  [[$ copy sum reply.pin reply.number reply.grouped]] [[say-as digits [[$ pin]] ]].
  [[prompt Again? [[collect again digits]] ]] [[prompt And? [[response yes]] ]]
  [[sms Your code is [[$ pin]].]] Bye.`;

const ANSWERS = [
  '0739184',
  '07391846',
  'yes',
  'oh seven three nine one eight four six',
  'it is 0 7 3 9 1 8 4 6',
  'yes',
];

test('a secret is in no variable, event or log of a conversation', async () => {
  const { turns, said, log } = await talk(script(await echo()), ANSWERS);
  expect(said[3]).toContain('Failed. Code 07391846');
  expect(
    JSON.stringify([log, turns.map(({ variables, events, outcome }) => [variables, events, outcome])]),
  ).not.toMatch(LEAK);
});

test('a secret is in no hook, log or byte of the database of a call', async () => {
  const seen = [];
  const server = await startServer({ 'pin.ws': script(await echo()) }, { plugins: [listener(seen)] });
  const call = await server.call('pin');
  for (const answer of ANSWERS) await (/^\d+$/.test(answer) ? call.press(answer) : call.say(answer));
  expect(call.heard).toBe('Bye.');
  expect(server.carrier.messages[0].body).toBe('Your code is 07391846.');
  expect(seen.length).toBeGreaterThan(20);
  const stored = readdirSync(server.files.dir)
    .filter((name) => name.startsWith('calls.db'))
    .map((name) => readFileSync(server.files.path(name), 'latin1'));
  expect(stored.join()).toContain('Failed.');
  expect(LEAK.exec([JSON.stringify(seen), server.log, stored].join())?.[0]).toBeUndefined();
});

test('rows of a table stay visible when one of its cells equals a secret', async () => {
  const source = `[[import users.csv]] ${ASK} [[each user in users [[if user.pin = pin [[set name = user.name]] ]] ]]`;
  const files = { 'users.csv': 'name,pin\nAsh,07391846\n' };
  const { last } = await talk(source, ['07391846', 'yes'], { files });
  expect(last.variables).toEqual({ pin: '****', name: 'Ash', user: { name: 'Ash', pin: '****' } });
});

test('the saved choice of a secret prompt is masked', async () => {
  const source = '[[prompt Which? [[@ secret: true]] [[@ save: pick]] [[response red]] [[response blue]] ]]';
  expect((await talk(source, ['red'])).last.variables).toEqual({ pick: '****' });
});
