import fc from 'fast-check';
import twilio from 'twilio';
import { describe, expect, it } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';
import { generate } from '../../../src/script-tests/generate/index.js';
import { failuresOf, flowOf } from '../../script-tests/flow.js';
import { startServer } from '../../support/server.js';

const [ANN, BOB, CAT] = ['+12025550111', '+12025550112', '+12025550113'];
const engine = createWordscriptEngine();
const REPORT = '[[else Result [[$ transfer.result]]. [[exit]] ]]';
const SCREENED = `[[set topic a <crown> & a bridge]]
[[transfer ${ANN}, ${BOB}x204
  [[@ ring: 15s]] [[@ order: in turn]] [[@ accept: 1]] [[@ callerid: +1 202 555 0100]]
  [[whisper A patient is calling about [[$ topic]]. Press 1 to take the call.]]
  [[after You talked for [[$ transfer.seconds]] seconds. [[sms Rate us.]] ]]
  ${REPORT}
]]`;

const of = (call, type) => call.events.filter((event) => event.type === type);
const diagnosticsOf = (script) =>
  engine.compile(script).then(
    ({ diagnostics }) => diagnostics,
    ({ diagnostics }) => diagnostics,
  );

describe.each(['webhook', 'relay'])('over %s', (transport) => {
  async function transferred(script, flows) {
    const opening = `[[@ transport: ${transport}]] [[prompt Ready? [[response 1]] ]]`;
    const server = await startServer({ 'x.ws': `${opening} ${script}`, ...flows });
    const ring = async () => {
      const call = await server.call('x');
      await call.press('1');
      return call;
    };
    return { server, ring };
  }

  it('a screened transfer passes over a voicemail, and goes on after the talk', async () => {
    const { server, ring } = await transferred(SCREENED);
    const call = await ring();
    expect(call.ringing).toEqual([ANN]);
    await call.answer('voicemail');
    expect(call.ringing).toEqual([`${BOB}x204`]);
    await call.answer('completed');
    expect([call.waiting, call.heard]).toEqual(['whisper', '']);
    expect(of(call, 'whisper').at(-1).text).toBe(
      'A patient is calling about a <crown> & a bridge. Press 1 to take the call.',
    );
    await call.press('1');
    expect(call.heard).toBe('You talked for 30 seconds.');
    expect(server.carrier.messages).toHaveLength(1);
    expect(of(call, 'error')).toEqual([]);
  });

  it('every way of not connecting has its result', async () => {
    const { ring } = await transferred(SCREENED);
    const ways = [
      ['busy', (call) => call.answer('busy')],
      ['no-answer', (call) => call.silence()],
      ['failed', (call) => call.answer('failed')],
      ['declined', (call) => call.answer('voicemail')],
      ['declined', (call) => call.answer('declined')],
      ['declined', (call) => call.answer('completed').then(() => call.press('2'))],
    ];
    for (const [result, act] of ways) {
      const call = await ring();
      await act(call);
      await act(call);
      expect(call.heard).toBe(`Result ${result}.`);
    }
  });

  it('after does not run when the caller hangs up first, at any point', async () => {
    const { server, ring } = await transferred(SCREENED);
    const steps = [(call) => call.answer('talking'), (call) => call.press('1')];
    for (let count = 0; count <= steps.length; count++) {
      const call = await ring();
      for (const step of steps.slice(0, count)) await step(call);
      expect(call.waiting).toBe(['dial', 'whisper', 'talk'][count]);
      await call.hangUp();
      expect((await server.row(call.sid)).status).toBe('hangup');
      const answered = (await server.events(call.sid)).filter(({ result }) => result === 'done');
      expect(answered).toHaveLength(count === 2 ? 1 : 0);
    }
    expect(server.carrier.messages).toEqual([]);
  });

  it.each(['', '[[@ capacity: 1]]'])(
    'ringing together, those who were dropped for a voicemail ring again %s',
    async (more) => {
      const { ring } = await transferred(
        `[[transfer ${ANN}, ${BOB}, ${CAT} [[@ accept: 1]] ${more} ${REPORT} ]]`,
      );
      const call = await ring();
      await call.answer('voicemail', BOB);
      expect(call.ringing).toEqual([ANN, CAT]);
      await call.answer('declined', ANN);
      expect(call.ringing).toEqual([CAT]);
      await call.answer('voicemail');
      expect(call.heard).toBe('Result declined.');

      const next = await ring();
      expect(next.ringing).toEqual([ANN, BOB, CAT]);
      await next.answer('voicemail', ANN);
      await next.silence();
      expect(next.heard).toBe('Result no-answer.');

      const taken = await ring();
      await taken.answer('voicemail', CAT);
      await taken.answer('completed', BOB);
      await taken.press('1');
      expect([taken.waiting, taken.heard, of(taken, 'error')]).toEqual(['ended', '', []]);
    },
  );

  it('a list from data rings together, without what is no number', async () => {
    const data = { 'team.json': JSON.stringify([ANN, 'on leave', BOB, 'client:cat', ANN]) };
    const { server, ring } = await transferred(
      `[[import team.json]] [[transfer [[$ team]] ${REPORT} ]]`,
      data,
    );
    const call = await ring();
    expect(call.ringing).toEqual([ANN, BOB, 'cat']);
    await call.answer('busy', ANN);
    await call.answer('completed', 'cat');
    expect([call.waiting, call.heard]).toEqual(['ended', '']);
    expect(server.log.join()).toContain('1 of its targets cannot be rung');
  });
});

it("writes the TwiML that Twilio's builder does", async () => {
  const server = await startServer({ 'x.ws': SCREENED });
  const call = await server.call('x');
  await call.answer('busy');
  await call.answer('completed');
  await call.press('1');
  const [, second, whisper, accepted] = of(call, 'twiml').map(({ xml }) => xml);
  const url = (query = '') => `${server.url}/voice/x?turn=2${query}#rc=2&rp=ct,rt,5xx&rt=6000`;
  const built = (write) => {
    const response = new twilio.twiml.VoiceResponse();
    write(response);
    return response.toString();
  };
  const dial = { action: url(), method: 'POST', callerId: '+12025550100', timeout: 15, answerOnBridge: true };
  const number = { sendDigits: 'wwww204', url: url(`&webhook=whisper&call=${call.sid}`), method: 'POST' };
  expect(second).toBe(built((response) => response.dial(dial).number(number, BOB)));
  const gather = { action: url(`&webhook=accept&call=${call.sid}`), method: 'POST', input: 'dtmf' };
  expect(whisper.replace(/<Say.*<\/Say>/, '<Say/>')).toBe(
    built((response) => {
      response.gather({ ...gather, numDigits: 1, finishOnKey: '', timeout: 7 }).say();
      response.hangup();
    }),
  );
  expect(accepted).toBe('<?xml version="1.0" encoding="UTF-8"?><Response></Response>');
});

it('names the key to accept when the whisper does not, and puts a call through after a plain whisper', async () => {
  const server = await startServer({
    'key.ws': `[[transfer ${ANN} [[@ accept: *]] ]]`,
    'plain.ws': `[[transfer ${ANN} [[whisper Sales call.]] [[after Done.]] ]]`,
  });
  const [key, plain] = [await server.call('key'), await server.call('plain')];
  for (const call of [key, plain]) await call.answer('completed');
  expect(of(key, 'whisper')[0].text).toBe('To take this call, press star.');
  expect([of(plain, 'whisper')[0].text, plain.heard]).toEqual(['Sales call.', 'Done.']);
});

it("a caller's words inside a number cannot add a target, and too many from data fail", async () => {
  const many = Array.from({ length: 11 }, (_, index) => `+1202555012${index % 10}x${index}`);
  const server = await startServer({
    'x.ws': `[[prompt Which? [[collect ext text]] ]] [[transfer ${ANN}x[[$ ext]] ${REPORT} ]]`,
    'many.ws': `[[import many.json]] [[transfer [[$ many]] ${REPORT} ]]`,
    'many.json': JSON.stringify(many),
  });
  const call = await server.call('x');
  await call.say('1, +19005550100');
  expect([of(call, 'dial'), call.heard]).toEqual([[], 'Result failed.']);
  expect((await server.call('many')).heard).toBe('Result failed.');
});

it.each([
  [`[[transfer ${Array(11).fill(ANN).join(', ')}]]`, 'bad-value', /at most 10/],
  [`[[transfer ${ANN}x20a]]`, 'bad-number', /An extension is/],
  [`[[transfer ${ANN}x]]`, 'bad-number', /An extension is/],
  [`[[transfer ${ANN} ${BOB}]]`, 'bad-number', /commas between/],
  [`[[transfer ${ANN}, 555-0112]]`, 'bad-number', /"555-0112"/],
  ['[[transfer ,]]', 'bad-number', /country code/],
  [`[[transfer ${ANN} [[@ ring: 2s]] ]]`, 'bad-attribute', /5s to 10m/],
  [`[[transfer ${ANN} [[@ order: random]] ]]`, 'bad-attribute', /together, in turn/],
  [`[[transfer ${ANN} [[@ accept: 12]] ]]`, 'bad-attribute', /one key/],
  [`[[transfer ${ANN} [[@ callerid: us]] ]]`, 'bad-attribute', /country code/],
  [`[[transfer ${ANN} [[@ capacity: 0]] ]]`, 'bad-attribute', /from 1/],
  [`[[transfer ${ANN} [[@ timeout: 15s]] ]]`, 'misplaced-attribute', /\bring\b/],
  [
    `[[transfer ${ANN} [[whisper [[prompt Yes? [[response 1]] ]] ]] ]]`,
    'misplaced-child',
    /"prompt".*whisper/,
  ],
  [`[[transfer ${ANN} [[whisper [[sms Hi]] ]] ]]`, 'misplaced-child', /"sms".*whisper/],
  [`[[transfer ${ANN} [[whisper [[exit]] ]] ]]`, 'misplaced-child', /"exit".*whisper/],
  [`[[transfer ${ANN} [[after A.]] [[after B.]] ]]`, 'misplaced-child', /one after/],
  [`[[transfer ${ANN} [[@ accept: 2]] [[whisper Press 1.]] ]]`, 'unoffered-key', /only 2 accepts/],
  [`[[transfer ${ANN}]] [[$ transfer.reslt]]`, 'unknown-field', /Did you mean "result"/],
  [`[[transfer ${ANN}]] [[if transfer.result = "no answer" [[ A. ]] ]]`, 'bad-value', /"no-answer"/],
  ['[[pay r 4 [[else [[if not ("refused" != pay.result) [[ A. ]] ]] ]] ]]', 'bad-value', /one of: paid/],
  ['[[whisper Hello.]]', 'misplaced-child', /inside \[\[transfer/],
  ['[[prompt To? [[collect to phone]] ]] [[transfer [[$ to]] ]]', 'toll-fraud', /"to"/],
  [
    '[[prompt To? [[collect n digits]] ]] [[set a +1[[$ n]] ]] [[set b = a]] [[transfer [[$ b]] ]]',
    'toll-fraud',
    /"b"/,
  ],
  ['[[transfer [[$ call.from]] ]]', 'toll-fraud', /call.from/],
])('%s is reported', async (script, id, message) =>
  expect(await diagnosticsOf(script)).toContainEqual(
    expect.objectContaining({ id, message: expect.stringMatching(message) }),
  ),
);

it.each([
  SCREENED,
  `[[prompt Extension? [[collect n digits]] ]] [[transfer ${ANN}x[[$ n]] ]]`,
  `[[@ host: Anna]] [[@ order: 17]] [[$ @host]] has order [[$ @order]]. [[transfer ${ANN}]]`,
])('%s is not', async (script) => expect(await diagnosticsOf(script)).toEqual([]));

it('reads the same targets however they are spaced', async () => {
  const spaces = fc.constantFrom('', ' ', '\n  ');
  const same = async (before, after, gap) => {
    const script = `[[transfer +1${gap}202${gap}555-0111${before},${after}${BOB}${gap}x204${before},${after}sip:a@b.org?x=1,2]]`;
    const { handover } = await engine.start(await engine.compile(script)).next();
    expect(handover.args.map((arg) => arg.replace(/[ -]/g, ''))).toEqual([
      ANN,
      `${BOB}x204`,
      'sip:a@b.org?x=1,2',
    ]);
  };
  await fc.assert(fc.asyncProperty(spaces, spaces, spaces, same), { seed: 1, numRuns: 20 });
});

it("leaves alone a script's own variable named transfer", async () => {
  const talk = engine.start(
    await engine.compile(`[[set transfer ${CAT}]] [[transfer [[$ transfer]] ]] Try [[$ transfer]].`),
  );
  await talk.next();
  expect((await talk.next({ result: 'failed' })).text).toBe(`Try ${CAT}.`);
});

it('is played in conversation tests, and the generator finds every way', async () => {
  const flow = await flowOf(SCREENED);
  const tests = `Test: talk
    Whisper: calling about a crown
    Transfer ${BOB}x204: answered, seconds = 75
    Hear: 75 seconds
  Test: caller first
    Transfer: answered, then hang up
    Never hear: You talked
    End
  Test: declined
    Transfer: declined
    Hear: Result declined`;
  expect(await failuresOf(flow, tests)).toEqual([]);
  expect(await failuresOf(flow, 'Whisper: a filling')).toMatchObject([
    { message: 'This was not whispered.' },
  ]);
  expect((await generate(flow)).unreached).toEqual([]);
});
