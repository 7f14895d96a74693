import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parseTranscript } from '../../../src/script-tests/parse.js';
import { rehearse } from '../../../src/script-tests/rehearse.js';
import { handovers } from '../../script-tests/flow.js';
import { BEARER, openSocket } from '../../support/console-socket.js';
import { ROOT } from '../../support/project.js';
import { listen, startServer } from '../../support/server.js';
import { tone } from '../../support/sound.js';

const say = (speech) => ({ type: 'say', speech });
const press = (keys) => ({ type: 'press', keys });
const answer = (result) => ({ type: 'answer', result });
const SILENCE = { type: 'silence' };

/** The replies to a call's acts. Those that the phone objects to are left out. */
async function play({ url }, flow, acts, circumstances) {
  const { ask } = await openSocket(url, 'phone');
  const replies = [];
  for (const act of [{ type: 'call', flow, ...circumstances }, ...acts, { type: 'hang-up' }])
    replies.push(await ask(act));
  return replies.filter(({ error }) => !error);
}

async function expectTestToPass({ runtime }, replies) {
  const { test, version } = replies.at(-1).standing;
  const [parsed] = parseTranscript(test, 'call.test', handovers).tests;
  expect((await rehearse(await runtime.flows.version(version), parsed)).failure, test).toBeUndefined();
}

it('stores a call as a trial, and hangs up when the socket closes', async () => {
  const server = await startServer({ 'ask.ws': 'Hi.\n\n[[prompt Ready? [[response yes [[ Good. ]] ]] ]]' });
  const { ask, socket } = await openSocket(server.url, 'phone');
  const { id, twiml, waiting, standing } = await ask({ type: 'call', flow: 'ask' });
  expect([waiting, standing.at.line, twiml]).toEqual(['gather', 3, [expect.stringContaining('<Gather')]]);
  socket.close();
  await expect
    .poll(() => server.row(id), { timeout: 20_000 })
    .toMatchObject({ carrier: 'local', status: 'hangup' });
});

it("shows the words that a plugin's voice says, with their audio", async () => {
  const plugin = {
    manifest: { name: 'Mine' },
    install: ({ register }) => register.voice('mine', () => tone(0.1)),
  };
  const server = await startServer({ 'x.ws': '[[@ voice: mine]]\n\nGood morning.' }, { plugins: [plugin] });
  const [{ lines }] = await play(server, 'x', []);
  expect(lines[0]).toMatchObject({
    by: 'flow',
    text: 'Good morning.',
    audio: expect.stringMatching(/^\/audio\//),
  });
});

it('objects to what it cannot do, and goes on', async () => {
  const server = await startServer({
    'ask.ws': '[[prompt Ready? [[response yes [[ Good. ]] ]] ]]',
    'bad.ws': '[[go x]]',
  });
  const { ask } = await openSocket(server.url, 'phone');
  const objection = async (message) => (await ask(message)).error;
  expect(await objection('{')).toMatch(/must be JSON/);
  expect(await objection(say('yes'))).toMatch(/begins with "call"/);
  expect(await objection({ type: 'call', flow: '../status' })).toMatch(/has no flow/);
  await ask({ type: 'call', flow: 'ask' });
  expect(await objection({ type: 'call', flow: 'ask' })).toMatch(/one call/);
  expect(await objection(press('a'))).toMatch(/keys 0-9/);
  expect(await objection(say('a'.repeat(2001)))).toMatch(/at most 2,000/);
  expect(await objection(answer('busy'))).toMatch(/no transfer or queue/);
  expect((await ask(say('yes'))).waiting).toBe('ended');
  expect(await objection(SILENCE)).toMatch(/has ended/);
  const [broken] = await play(server, 'bad', []);
  expect([broken.waiting, broken.standing]).toEqual(['ended', undefined]);
  expect(server.log.filter((line) => /Cannot read|undefined/.test(line))).toEqual([]);
});

it('shows a secret in no form, though the script reads it back, texts it and says it in a queue', async () => {
  const server = await startServer({
    'pin.ws': `[[prompt Your PIN? [[collect pin digits [[@ length: 6]] [[@ secret: true]] [[@ confirm: true]] ]] ]]
      [[set double = pin * 2]]
      That is [[say-as number [[$ pin]] ]], or twice [[$ double]]. [[sms PIN [[$ pin]] ]]
      [[prompt Wait? [[response yes]] ]]
      [[queue support Still with you, [[$ double]]. ]]`,
  });
  const acts = [press('73914'), press('739146'), say('yes'), say('739146'), say('yes'), SILENCE];
  const replies = await play(server, 'pin', acts);
  // A call's id and the server's port are random digits.
  const shown = JSON.stringify(replies).replace(
    /CA[\da-f]{32}|127\.0\.0\.1:\d+|"version":"\w+"|wordscript-\w+/g,
    '',
  );
  expect(shown).not.toMatch(/7\D{0,3}3\D{0,3}9\D{0,3}1|478\D?292|seven/);
  expect(replies.flatMap(({ lines }) => lines.map(({ text }) => text))).toEqual(
    expect.arrayContaining(['Pressed ****', 'Text message: PIN ****', 'Still with you, ****.']),
  );
  expect(replies.at(-1).standing.variables).toMatchObject({ pin: '****', double: '****' });
  await expectTestToPass(server, replies);
});

it('writes a test with each reply to a repeated request, and with the wait in a queue', async () => {
  let asked = 0;
  const api = await listen((_request, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end(`{"number":${++asked}}`),
  );
  const server = await startServer({
    'ticket.ws': `[[! again]] [[request ticket ${api}/ ]] Ticket [[$ ticket.number]].
      [[prompt Another? [[response yes [[go again]] ]] [[response no]] ]]
      [[queue support [[if queue.waited > 20 [[ Too long. [[go out]] ]] ]] Please hold. ]]
      [[section out Goodbye. ]]`,
  });
  const replies = await play(server, 'ticket', [say('yes'), say('no'), SILENCE, SILENCE, SILENCE]);
  expect(replies.at(-1).standing.test).toMatch(/Ticket 1.*Ticket 2.*Too long/s);
  await expectTestToPass(server, replies);
});

it('writes a passing test of any call to a sample flow', async () => {
  const server = await startServer({}, { folder: join(ROOT, 'flows') });
  const act = fc.constantFrom(
    ...['yes', 'yes', 'no', 'billing', 'leak', 'agent', 'repeat', '"hm" # <b>\nHang up'].map(say),
    ...['0', '1', '2', '3', '8', '104233', '#'].map(press),
    ...['completed', 'busy', 'busy', 'no-answer'].map(answer),
    SILENCE,
  );
  const flow = fc.constantFrom('helpdesk', 'helpdesk', 'helpdesk', 'menu', 'survey', 'reminder');
  await fc.assert(
    fc.asyncProperty(flow, fc.array(act, { maxLength: 14, size: 'max' }), async (name, acts) =>
      expectTestToPass(server, await play(server, name, acts)),
    ),
    { seed: 7, numRuns: 25 },
  );
});

it('holds a relay call, and tells of the silence that the server times itself', async () => {
  const server = await startServer({
    'relay.ws': `[[@ transport: relay]]
      [[prompt Ready? [[@ timeout: 1s]] [[response yes]] [[giveup [[go next]] ]] [[noinput [[go next]] ]] ]]
      [[! next]] [[prompt Sure? [[@ timeout: 60s]] [[response yes [[ Good. ]] ]] ]]`,
  });
  const { ask, next } = await openSocket(server.url, 'phone');
  expect((await ask({ type: 'call', flow: 'relay' })).twiml[0]).toContain('<ConversationRelay');
  expect((await next()).lines).toMatchObject([{ by: 'flow', text: 'Sure?' }]);
  const last = await ask(say('yes'));
  expect(last.lines.map(({ text }) => text)).toContain('Good.');
  await expectTestToPass(server, [last]);
});

/** A service that counts its requests, and tells each its number. */
async function counter(before = () => {}) {
  let asked = 0;
  return listen(async (_request, response) => {
    const number = ++asked;
    await before(number);
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify({ number }));
  });
}

async function expectStoredTestToPass(server, id) {
  const test = await (await fetch(`${server.url}/api/calls/${id}?format=test`, { headers: BEARER })).text();
  await expectTestToPass(server, [{ standing: { test, version: (await server.row(id)).version } }]);
  return test;
}

it('writes a passing test of any stored call, whatever became of its replies', async () => {
  const api = await counter();
  const pieces = {
    ask: `[[request a ${api}/ ]] A is [[$ a.number]].`,
    other: `[[request b ${api}/ ]] B is [[$ b.number]].`,
    unwrap: '[[set a = a.number]] Now [[$ a]].',
    clear: '[[set b = ""]]',
    wait: '[[prompt Go on? [[response 1]] ]]',
  };
  const scripts = fc.sample(
    fc.array(fc.constantFrom(...Object.keys(pieces)), { minLength: 4, maxLength: 9 }),
    { seed: 3, numRuns: 10 },
  );
  const scriptOf = (names) => ['ask', 'other', 'ask', ...names].map((name) => pieces[name]).join('\n');
  const server = await startServer(
    Object.fromEntries(scripts.map((names, n) => [`s${n}.ws`, scriptOf(names)])),
  );
  for (const n of scripts.keys()) {
    const call = await server.call(`s${n}`);
    for (let turn = 0; turn < 9 && call.waiting !== 'ended'; turn++) await call.press('1');
    await expectStoredTestToPass(server, call.sid);
  }
});

it('keeps a secret out of a test, though an earlier reply held it and was then replaced', async () => {
  const api = await listen((_request, response) => response.end('739146'));
  const server = await startServer({
    'x.ws': `[[request pin ${api}/ ]] [[set pin = 0]] [[prompt PIN? [[collect given digits [[@ secret: true]] ]] ]] Bye.`,
  });
  const call = await server.call('x');
  await call.press('739146#');
  expect(await expectStoredTestToPass(server, call.sid)).not.toContain('739146');
});

it('sets the clock, the number and a contact, and writes a test in which the clock moves', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const api = await counter(() => vi.setSystemTime(Date.now() + 61_000));
  const server = await startServer({
    'x.ws': `[[@ timezone: Asia/Tokyo]] [[@ hours: Mon-Fri 09:00-17:00]]
      [[$ contact.name]] on [[$ call.from]] at [[$ time.time]]. [[request a ${api}/ ]] Then [[$ time.now]].
      [[prompt Still there? [[response 1]] ]] [[if time.open [[ Open. ]] [[else Closed.]] ]]`,
  });
  const { ask } = await openSocket(server.url, 'phone');
  const call = {
    type: 'call',
    flow: 'x',
    from: '+44 20 7946 0000',
    clock: '2031-03-04T16:58',
    contact: { name: 'Ada' },
  };
  expect((await ask({ ...call, from: '555' })).error).toMatch(/country code/);
  expect((await ask({ ...call, clock: 'noon' })).error).toMatch(/Write the clock/);
  expect((await ask(call)).lines.map(({ text }) => text).join(' ')).toMatch(
    /^Ada on \+442079460000 at 16:58\. Then 2031-03-04T16:59:01\+09:00/,
  );
  vi.setSystemTime(Date.now() + 60_000);
  const last = await ask(press('1'));
  expect([last.lines[1].text, last.standing.at.line]).toEqual(['Closed.', 3]);
  expect((await expectStoredTestToPass(server, last.id)).match(/Clock:/g)).toHaveLength(3);
  expect((await server.row(last.id)).started_at).toBeLessThanOrEqual(Date.now());
});

it.each([
  ['the first turn', '', []],
  ['a later turn', '[[prompt Ready? [[response 1]] ]]', [press('1')]],
])('hangs up at once during a slow request in %s', async (_when, opening, acts) => {
  const held = { asked: false };
  const api = await counter(() => new Promise((release) => Object.assign(held, { asked: true, release })));
  const server = await startServer({
    'x.ws': `${opening} [[request a ${api}/ ]] [[prompt More? [[response 1]] ]]`,
  });
  const { socket, ask, next } = await openSocket(server.url, 'phone');
  const all = [{ type: 'call', flow: 'x' }, ...acts];
  for (const act of all.slice(0, -1)) await ask(act);
  socket.send(JSON.stringify(all.at(-1)));
  await expect.poll(() => held.asked, { timeout: 20_000 }).toBe(true);
  const { id, waiting, lines } = await ask({ type: 'hang-up' });
  expect([waiting, lines.at(-1).text]).toEqual(['ended', 'You hung up']);
  await next();
  held.release();
  await expect.poll(() => server.row(id), { timeout: 20_000 }).toMatchObject({ status: 'hangup' });
});

it('shows only the keys and words that the flow got', async () => {
  const server = await startServer({
    'x.ws': `[[prompt One? [[response 1]] ]] [[prompt Two? [[@ input: speech]] [[response two]] ]]
      [[prompt Three? [[@ input: keys]] [[collect n number]] ]] [[queue desk Hold.]]`,
  });
  const replies = await play(server, 'x', [
    press('123'),
    press('2'),
    say('two'),
    say('three'),
    press('34#'),
    press('5'),
  ]);
  const shown = replies.map(({ lines }) => lines.filter(({ by }) => by !== 'flow').map(({ text }) => text));
  expect(shown.slice(1, -1)).toEqual([
    ['Pressed 1', 'The flow did not wait for the other keys'],
    ['The flow got no keys'],
    ['two'],
    ['three', 'The flow was not listening for words'],
    ['Pressed 34#', 'In the queue “desk”'],
    ['The flow got no keys'],
  ]);
});
