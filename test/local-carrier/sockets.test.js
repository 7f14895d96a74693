import { once } from 'node:events';
import { createServer } from 'node:http';
import twilio from 'twilio';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { account, application, codes } from './application.js';

/** A socket server that checks signatures with the twilio package. `answer` is given each frame. */
async function peer(answer = () => {}, token = account.authToken) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `ws://127.0.0.1:${server.address().port}/socket`;
  const verifyClient = ({ req }) => twilio.validateRequest(token, req.headers['x-twilio-signature'], url, {});
  const frames = [];
  const closes = [];
  new WebSocketServer({ server, verifyClient }).on('connection', (socket) => {
    const send = (...replies) => {
      for (const reply of replies) socket.send(typeof reply === 'string' ? reply : JSON.stringify(reply));
    };
    socket.on('close', (status) => closes.push(status));
    socket.on('message', (data) => {
      frames.push(JSON.parse(data));
      answer(frames.at(-1), send, socket);
    });
  });
  onTestFinished(() => void server.close());
  return { url, frames, closes, of: (type) => frames.filter((frame) => frame.type === type) };
}

const text = (token, last = true) => ({ type: 'text', token, last });

async function relay(answer, attributes = 'dtmfDetection="true" events="speaker-events"', token = undefined) {
  const socket = await peer(answer, token);
  const app = await application({
    '/': `<Connect action="/after"><ConversationRelay url="${socket.url}" ${attributes}><Parameter name="k" value="v"/></ConversationRelay></Connect>`,
    '/after': '<Say>After.</Say>',
  });
  return { ...app, socket, call: await app.ring() };
}

const greeting = (more) => (frame, send, socket) =>
  frame.type === 'setup' ? send(text('Hello.')) : more?.(frame, send, socket);

describe('ConversationRelay', () => {
  it('sets up, joins tokens, and waits for each turn to close', async () => {
    const { call, socket } = await relay(
      greeting((frame, send) => {
        if (frame.type !== 'prompt') return;
        send(text('You sa', false));
        setTimeout(() => send(text(`id ${frame.voicePrompt}.`)), 30);
      }),
    );
    expect(socket.frames[0]).toMatchObject({ callSid: call.sid, customParameters: { k: 'v' } });
    expect([call.waiting, call.heard]).toEqual(['gather', 'Hello.']);
    await call.say('this & that');
    expect(call.heard).toBe('You said this & that.');
    expect(socket.frames.at(-1)).toEqual({ type: 'info', name: 'agentSpeaking', value: 'off' });
  });

  it('sends keys one by one, and an interruption with what was heard', async () => {
    const { call, socket } = await relay(greeting((frame, send) => frame.digit === '#' && send(text('Ok.'))));
    await call.interrupt('Hel');
    await call.press('12#');
    expect(socket.of('interrupt')).toMatchObject([{ utteranceUntilInterrupt: 'Hel' }]);
    expect(socket.of('dtmf').map(({ digit }) => digit)).toEqual(['1', '2', '#']);
  });

  it("leaves silence to the application's timer, and hears it unasked", async () => {
    let spoken = 0;
    const { call } = await relay(
      greeting((frame, send) => {
        if (frame.value === 'off' && ++spoken < 3) setTimeout(() => send(text(`Again ${spoken}.`)), 150);
      }),
    );
    await call.silence();
    expect(call.heard).toBe('Again 1.');
    await expect.poll(() => call.heard).toBe('Again 1. Again 2.');
  });

  it('plays audio and tones, changes language and reads SSML', async () => {
    const frames = [
      { type: 'language', ttsLanguage: 'es-MX' },
      { type: 'play', source: 'https://audio.invalid/a.mp3' },
      { type: 'sendDigits', digits: '1w2' },
      text('Uno<break time="1s"/>dos'),
    ];
    const { call } = await relay(
      (frame, send) => frame.type === 'setup' && send(...frames),
      'ttsProvider="Amazon"',
    );
    expect(call.events.filter(({ type }) => ['play', 'tones', 'say'].includes(type))).toMatchObject([
      { url: 'https://audio.invalid/a.mp3' },
      { digits: '1w2' },
      { text: 'Uno dos', language: 'es-MX' },
    ]);
  });

  it.each([
    ['en-US', '<emphasis>a</emphasis>', []],
    ['es-MX', '<emphasis>a</emphasis>', [64107]],
    ['de-DE', 'a<break time="1s"/>', [64107]],
  ])('holds SSML in %s to the voice of that language', async (lang, token, errors) => {
    const { url } = await peer((frame, send) => frame.type === 'setup' && send({ ...text(token), lang }));
    const app = await application({
      '/': `<Connect><ConversationRelay url="${url}" ttsProvider="Amazon" voice="Joanna">
        <Language code="es-MX" ttsProvider="Amazon" voice="Mia-Neural"/>
        <Language code="de-DE" ttsProvider="Google" voice="de-DE-Chirp3-HD-Aoede"/>
      </ConversationRelay></Connect>`,
    });
    expect(codes(await app.ring())).toEqual(errors);
  });

  it('cuts off text that is followed at once by end', async () => {
    const { call, sent } = await relay((_, send) => send(text('Bye.'), { type: 'end', handoffData: 'x' }));
    expect(call.heard).toBe('After.');
    expect(call.events).toContainEqual({ type: 'cut-off', text: 'Bye.' });
    expect(sent('/after')).toMatchObject({ SessionStatus: 'ended', HandoffData: 'x' });
  });

  it('plays text whose end waits for the speech to be over', async () => {
    const { call } = await relay(greeting((frame, send) => frame.value === 'off' && send({ type: 'end' })));
    expect([call.waiting, call.heard]).toEqual(['ended', 'Hello. After.']);
  });

  it.each([
    ['the network', (call) => call.dropSocket()],
    ['the application', (call) => call.say('die')],
  ])('requests the action when %s drops the socket', async (_, act) => {
    const { call, sent } = await relay(greeting((frame, _send, socket) => frame.last && socket.terminate()));
    await act(call);
    expect(sent('/after')).toMatchObject({ SessionStatus: 'failed', ErrorCode: '64105' });
    expect(call.heard).toBe('After.');
  });

  it('tells the action of a hang-up, and does not wait out a silence when it closes', async () => {
    const { call, carrier, sent } = await relay(greeting());
    const silence = call.silence();
    await carrier.close();
    await silence;
    expect(sent('/after')).toMatchObject({ SessionStatus: 'completed', CallStatus: 'completed' });
  });

  it('requests the action when the upgrade is refused', async () => {
    const { call, sent } = await relay(greeting(), '', 'another-token');
    expect(codes(call)).toEqual([64102]);
    expect(sent('/after').SessionStatus).toBe('failed');
  });

  it('drops invalid frames, and closes after ten in a row', async () => {
    const invalid = [
      '{',
      'null',
      { type: 'constructor' },
      { type: 'text' },
      { type: 'text', token: 'a', last: 'true' },
      { type: 'text', token: 'a', voice: 'b' },
      { type: 'play', source: '/a.mp3' },
      { type: 'sendDigits', digits: 'x' },
      { type: 'language' },
      { type: 'end', handoffData: {} },
    ];
    const { call, socket } = await relay((frame, send) => frame.type === 'setup' && send(...invalid));
    expect(codes(call)).toEqual([...Array(10).fill(64107), 64105]);
    expect(socket.of('error')).toHaveLength(10);
    await expect.poll(() => socket.closes).toEqual([1007]);
  });
});

describe('a media stream', () => {
  it('carries a tone while the caller speaks, and silence otherwise', async () => {
    const socket = await peer();
    const app = await application({
      '/': `<Start><Stream url="${socket.url}"><Parameter name="k" value="v"/></Stream></Start><Gather input="speech" action="/end"><Say>Hello.</Say></Gather>`,
    });
    const call = await app.ring();
    await call.say('yes');
    const [connected, start, ...rest] = socket.frames;
    expect([connected.event, rest.pop().event]).toEqual(['connected', 'stop']);
    expect(start.start).toMatchObject({
      callSid: call.sid,
      tracks: ['inbound'],
      customParameters: { k: 'v' },
    });
    expect(rest[1]).toMatchObject({ sequenceNumber: '3', media: { chunk: '2', timestamp: '20' } });
    const loud = rest.map(({ media }) => Buffer.from(media.payload, 'base64').some((byte) => byte !== 0xff));
    expect(loud).toEqual([false, true, false].flatMap((value) => Array(50).fill(value)));
  });

  it('does not stop the call when it is refused', async () => {
    const { url } = await peer(undefined, 'another-token');
    const call = await (
      await application({ '/': `<Start><Stream url="${url}"/></Start><Say>On.</Say>` })
    ).ring();
    expect([codes(call), call.heard]).toEqual([[31920], 'On.']);
  });
});

it.each([
  ['<Connect><ConversationRelay url="ws://relay.invalid/"/></Connect>', 11100],
  ['<Connect><ConversationRelay/></Connect>', 12200],
  ['<Connect/>', 12200],
  ['<Connect><ConversationRelay url="wss://relay.invalid/" voice="Polly.Joanna"/></Connect>', 12200],
  ['<Start><Stream url="wss://relay.invalid/?a=b"/></Start>', 11100],
  [
    `<Start><Stream url="wss://relay.invalid/"><Parameter name="a" value="${'b'.repeat(499)}"/></Stream></Start>`,
    12200,
  ],
])('refuses socket TwiML that Twilio would (%#)', async (verbs, code) => {
  expect(codes(await (await application({ '/': verbs })).ring())).toEqual([code]);
});
