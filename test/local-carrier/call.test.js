import fc from 'fast-check';
import twilio from 'twilio';
import { expect, test, vi } from 'vitest';
import { application, codes, raw } from './application.js';

test('a call goes through a menu to its hang-up and status callback', async () => {
  const app = await application({
    '/voice/menu':
      '<Say>Hello.</Say><Gather input="dtmf speech" action="next?a=b%20c"><Say>Well?</Say></Gather>',
    '/voice/next': ({ SpeechResult }) =>
      `<Say>${SpeechResult}</Say><Pause length="600"/><Hangup/><Say>No</Say>`,
  });
  const seen = [];
  const call = await app.ring('/voice/menu', { from: '+12025550142', onEvent: (event) => seen.push(event) });
  expect(call).toMatchObject({ waiting: 'gather', heard: 'Hello. Well?' });
  await call.say('facturación');
  expect(call).toMatchObject({ waiting: 'ended', heard: 'facturación' });
  expect(app.requests.map(({ params }) => params.CallStatus)).toEqual([
    'ringing',
    'in-progress',
    'completed',
  ]);
  expect(app.sent('/status')).toMatchObject({ CallSid: call.sid, From: '+12025550142', Duration: '11' });
  expect(seen).toEqual(call.events);
  expect(seen.at(-1)).toEqual({ type: 'end', reason: 'hangup' });
});

test.each([
  ['', '12#3', '12'],
  ['numDigits="2"', '123', '12'],
  ['numDigits="4"', '12', '12'],
  ['finishOnKey="*"', '1#*', '1#'],
  ['finishOnKey=""', '#', '#'],
  ['', '#', undefined],
  ['input="speech"', '1', undefined],
  ['actionOnEmptyResult="true"', '#', ''],
])('a Gather with [%s] takes the keys %s as %j', async (attributes, keys, digits) => {
  const app = await application({ '/': `<Gather action="/got" ${attributes}/><Say>Nothing</Say>` });
  const call = await app.ring();
  await call.press(keys);
  expect(app.sent('/got')?.Digits).toBe(digits);
  expect(call.heard).toBe(digits === undefined ? 'Nothing' : '');
});

test('a Gather for keys times out on speech as on silence', async () => {
  const app = await application({ '/': '<Gather/><Say>One</Say><Gather/><Say>Two</Say>' });
  const call = await app.ring();
  await call.say('hello');
  expect(call.heard).toBe('One');
  await call.silence();
  expect(call.events.at(-1)).toEqual({ type: 'end', reason: 'completed' });
});

test('overlapping actions run in order, and impossible ones leave the call as it was', async () => {
  const app = await application({ '/': '<Gather numDigits="1"><Say>Key?</Say></Gather>' });
  const call = await app.ring();
  await expect(call.press('x')).rejects.toThrow('only the keys');
  await expect(call.answer('busy')).rejects.toThrow('no Dial or queue');
  expect(call.heard).toBe('Key?');
  await Promise.all([call.press('1'), call.press('2'), call.hangUp(), call.hangUp()]);
  expect(app.requests.map(({ params }) => params.Digits)).toEqual([undefined, '1', '2', undefined]);
  await expect(call.say('hello')).rejects.toThrow('has ended');
});

test('any speech arrives signed and unchanged, and any text is heard', async () => {
  const app = await application({
    '/': ({ SpeechResult = 'Go' }, response) => {
      const twiml = new twilio.twiml.VoiceResponse();
      twiml.gather({ input: 'speech' }).say(SpeechResult);
      response.writeHead(200, { 'Content-Type': 'text/xml' }).end(twiml.toString());
    },
  });
  const call = await app.ring();
  const unit = fc.constantFrom(...'a1<>&"\'+=%#;]é😀\uFFFD', '&amp;', 'b c', ']]>');
  const property = fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (speech) => {
    await call.say(speech);
    expect(call.heard).toBe(speech);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('Reject refuses a ringing call', async () => {
  const app = await application({ '/': '<Reject reason="busy"/>' });
  expect((await app.ring()).events.at(-1).reason).toBe('busy');
  expect(app.sent('/status').CallStatus).toBe('busy');
});

test('Play checks audio that is near, and only reports audio elsewhere', async () => {
  const app = await application({
    '/': '<Play>a.wav</Play><Play>https://audio.invalid/b.mp3</Play><Play>/page</Play>',
    '/a.wav': raw('audio/wav', Buffer.alloc(200_000)),
  });
  const call = await app.ring();
  expect(call.events.filter(({ type }) => type === 'play')).toEqual([
    { type: 'play', url: `${app.origin}/a.wav`, contentType: 'audio/wav' },
    { type: 'play', url: 'https://audio.invalid/b.mp3' },
  ]);
  expect(codes(call)).toEqual([12300]);
});

test('closing hangs up live calls and refuses new ones', async () => {
  const app = await application({ '/': '<Gather/>' });
  const call = await app.ring();
  await app.carrier.close();
  expect(call.waiting).toBe('ended');
  expect(app.paths()).toEqual(['/', '/status']);
  await expect(app.ring()).rejects.toThrow('closed');
});

test('an abandoned call hangs up by itself', async () => {
  const call = await (await application({ '/': '<Gather/>' }, { idleMs: 20 })).ring();
  await vi.waitFor(() => expect(call.waiting).toBe('ended'), { timeout: 4000 });
});

test('a listener that throws fails the action instead of hanging it', async () => {
  const app = await application({ '/': '<Gather/>' });
  await expect(app.ring('/', { onEvent: () => JSON.parse('{') })).rejects.toThrow(SyntaxError);
});
