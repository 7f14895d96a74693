import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sequenceOf } from '../../../src/twilio/relay/keypad.js';
import { SilenceTimer } from '../../../src/twilio/relay/silence-timer.js';
import { CALLER, listen, startServer } from '../../support/server.js';
import { eventually, openSocket, ring, socketIn } from '../../support/sockets.js';

const RELAY = '[[@ transport: relay]] [[@ timeout: 60s]]';
const MENU = `${RELAY} [[! top]] [[prompt Go? [[response 1, yes [[ One. ]] [[go top]] ]] ]]`;
const dtmf = (keys) => [...keys].map((digit) => ({ type: 'dtmf', digit }));
const speech = (voicePrompt, last = true) => ({ type: 'prompt', voicePrompt, last });
const agent = (value) => ({ type: 'info', name: 'agentSpeaking', value });
const words = (frames) =>
  frames
    .map(({ token }) => token)
    .join('')
    .trim();

/** A call whose socket is open, and not yet set up. */
async function connect(server, params, options) {
  const call = await ring(server, 'x', params);
  const { url, token } = socketIn(call.xml, 'ConversationRelay');
  const setup = { type: 'setup', callSid: call.sid, customParameters: { token } };
  return { ...call, ...(await openSocket(url, options)), setup };
}

async function session(script, params, options) {
  const server = await startServer({ 'x.ws': script });
  const call = await connect(server, params, options);
  call.send(call.setup);
  return { ...call, server, first: await call.reply() };
}

describe('keys', () => {
  const prompt = (keys, collect) => ({ choices: [{ keys, phrases: [] }], collect });

  it.each([
    ['1', ['1', '2'], '1'],
    ['#', ['1', '#'], '#'],
    ['1', ['1', '12'], undefined],
    ['1#', ['1', '12'], '1'],
    ['2', ['2', '12'], '2'],
    ['7', ['2', '12'], undefined],
    ['77', ['2', '12'], '77'],
  ])('%s among %j make %s', (pressed, keys, sequence) => {
    expect(sequenceOf(pressed, prompt(keys))).toBe(sequence);
  });

  it('of a number are gathered whole, up to its length or a pound', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[0-9]{2,12}$/), fc.boolean(), (digits, fixed) => {
        const length = fixed ? { min: digits.length, max: digits.length } : undefined;
        const pressed = fixed ? digits : `${digits}#`;
        const results = [...pressed].map((_, index) =>
          sequenceOf(pressed.slice(0, index + 1), prompt(['0'], { type: 'digits', length })),
        );
        expect(results).toEqual([...Array(pressed.length - 1), digits]);
      }),
      { seed: 6 },
    );
  });

  it('that stop short are the answer once the timeout has passed', async () => {
    const call = await session(
      '[[@ transport: relay]] [[@ timeout: 1s]] [[prompt Which number would you like to give? [[collect n digits]] ]] Got [[$ n]].',
    );
    call.send(...dtmf('42'));
    expect(await call.reply()).toMatchObject([{ type: 'end' }]);
    expect((await call.hook(call.next)).xml).toContain('Got 42.');
  });

  it('do not spill a habitual pound into the next prompt', async () => {
    const call = await session(
      `${RELAY} [[prompt Number? [[collect n digits [[@ length: 2]] ]] ]] ${MENU.slice(RELAY.length)}`,
    );
    call.send(...dtmf('42'));
    await call.reply();
    call.send(...dtmf('#1'));
    expect(words(await call.reply())).toBe('One. Go?');
  });
});

describe('listening', () => {
  it('lets only the question be interrupted, and takes no partial words', async () => {
    const call = await session(
      `${RELAY} Hello. [[prompt Go? [[response yes [[ Yes. ]] ]] [[response no]] ]] [[prompt On? [[response 1]] ]]`,
    );
    expect(call.first.map(({ interruptible, last }) => [interruptible, last])).toEqual([
      [false, false],
      [true, true],
    ]);
    call.send(speech('no', false), speech('yes'));
    expect(words(await call.reply())).toBe('Yes. On?');
  });

  it('takes no answer during a message that must be heard out', async () => {
    const call = await session(`[[@ bargein: false]] ${MENU}`);
    call.send(agent('on'), ...dtmf('7'), agent('off'), ...dtmf('1'));
    expect(words(await call.reply())).toBe('One. Go?');
  });

  it('takes no turn for a socket that has gone dead', async () => {
    const call = await session(
      '[[@ transport: relay]] [[@ timeout: 1s]] [[prompt Go? [[response 1]] ]]',
      {},
      { autoPong: false },
    );
    await new Promise((resolve) => call.socket.once('ping', resolve));
    await call.sync();
    await call.server.runtime.exchange.drain();
    expect((await call.server.row(call.sid)).turn).toBe(1);
    call.socket.pong();
    expect(words(await call.reply())).toMatch(/Go\?/);
  });

  it("logs the carrier's errors, without a secret that they may quote", async () => {
    const call = await session(
      `${RELAY} [[prompt Code? [[collect c digits [[@ secret: true]] [[@ confirm: true]] ]] ]]`,
    );
    call.send({ type: 'error', description: 'No such voice' }, ...dtmf('4711#'));
    await call.reply();
    call.send({ type: 'error', description: 'Cannot say four seven' });
    await call.sync();
    expect(call.server.log.join()).toContain('No such voice');
    expect(call.server.log.join()).not.toContain('four seven');
  });
});

describe('the silence timer', () => {
  it.each([
    ['a guess at the end of our speech', [], 8000],
    [
      'the true end of our speech',
      [
        ['agent', true, 20_000],
        ['agent', false, 0],
      ],
      5000,
    ],
    [
      "the end of the caller's, with time for its words",
      [
        ['client', true, 20_000],
        ['client', false, 0],
      ],
      6000,
    ],
  ])('counts from %s', (_name, talk, ms) => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const expire = vi.fn();
    const silence = new SilenceTimer(expire);
    silence.start(3000, 5000);
    for (const [who, on, lasting] of talk) {
      silence.talk(who, on);
      vi.advanceTimersByTime(lasting);
    }
    vi.advanceTimersByTime(ms - 1);
    expect(expire).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(expire).toHaveBeenCalledOnce();
  });
});

describe('a campaign call', () => {
  const HEAD = `${RELAY} [[@ organization: Riverside]] [[@ callback: +12025550100]] [[@ purpose: informational]]`;
  const ASK = '[[prompt Coming? [[response 1 [[ Good. ]] ]] ]] [[voicemail We missed you.]]';
  const OUT = { Direction: 'outbound-api', From: '+12025550100', To: CALLER };
  const listed = ({ runtime }) =>
    eventually(async () =>
      expect(await runtime.store.db.selectFrom('dnc').select('phone').execute()).toEqual([{ phone: CALLER }]),
    );

  it.each([
    ['the key', '', dtmf('9')],
    ['words', '', [speech('stop calling me')]],
    ['the key during a message that must be heard out', '[[@ bargein: false]]', [agent('on'), ...dtmf('9')]],
    ['the key while a turn is being taken', '', dtmf('19')],
  ])('opts out by %s, and confirms it', async (_how, more, frames) => {
    const call = await session(`${HEAD} ${more} ${ASK}`, OUT);
    expect(words(call.first)).toMatch(/^This is an automated call from Riverside.*press 9/);
    call.socket._socket.cork();
    call.send(...frames);
    call.socket._socket.uncork();
    await call.closed;
    expect((await call.hook(call.next)).xml).toContain('You will not get these calls again');
    await listed(call.server);
  });

  it('opts out by the key where more keys could follow, when the callee then hangs up', async () => {
    const call = await session(`${HEAD} [[prompt Which? [[response 12]] ]]`, OUT);
    call.send(...dtmf('9'));
    call.socket.close();
    await listed(call.server);
  });

  it('opts out by the key during an effect', async () => {
    const pending = [];
    const service = await listen((_request, response) => pending.push(response));
    const call = await session(`${HEAD} [[prompt Go? [[response 1]] ]] [[request r ${service}]] ${ASK}`, OUT);
    call.send(...dtmf('1'));
    await eventually(() => expect(pending).toHaveLength(1));
    call.send(...dtmf('9'));
    await call.sync();
    pending[0].end('{}');
    await listed(call.server);
  });

  it('leaves its voicemail with no session', async () => {
    const server = await startServer({ 'x.ws': `${HEAD} ${ASK}` });
    const { xml } = await ring(server, 'x', { ...OUT, AnsweredBy: 'machine_end_beep' });
    expect(xml).toMatch(/We missed you.*<Hangup\/>/);
    expect(xml).not.toContain('<Connect');
  });
});

describe('bad input', () => {
  it.each(['relay', 'stream'])('an upgrade at /%s must be signed for its public address', async (route) => {
    const server = await startServer({}, { env: { PUBLIC_URL: 'https://ivr.example.org' } });
    const url = `${server.url.replace('http', 'ws')}/${route}`;
    const signedFor = `wss://ivr.example.org/${route}`;
    for (const options of [{ token: '' }, { token: 'wrong', signedFor }, {}])
      await expect(openSocket(url, options)).rejects.toThrow('403');
    for (const options of [{ signedFor }, { signedFor: `${signedFor}/` }])
      expect((await openSocket(url, options)).socket.readyState).toBe(1);
  });

  it('costs only its own connection, and its call resumes', async () => {
    const good = await session(MENU);
    const cases = [
      [1008, () => ['{']],
      [1008, () => ['null']],
      [1008, () => [speech('yes')]],
      [1008, (setup) => [{ ...setup, customParameters: undefined }]],
      [1008, (setup) => [{ ...setup, callSid: good.sid }]],
      [1008, (setup) => [setup, setup]],
      [1008, (setup) => [setup, { type: 'prompt', voicePrompt: 7 }]],
      [1008, (setup) => [setup, { type: 'dtmf', digit: '12' }]],
      [1009, (setup) => [setup, speech('x'.repeat(1_000_001))]],
    ];
    for (const [code, frames] of cases) {
      const bad = await connect(good.server);
      bad.send(...frames(bad.setup));
      expect(await bad.closed).toBe(code);
      expect((await bad.hook(bad.next, { SessionStatus: 'failed' })).xml).toContain('<ConversationRelay');
    }
    good.send({ type: 'novelty' }, speech('yes'));
    expect(words(await good.reply())).toBe('One. Go?');
  });

  it('a client that never reads is cut off', async () => {
    const call = await session(
      `${RELAY} [[! top]] [[prompt Go? [[response 1 [[ ${`${'word '.repeat(400)}end. `.repeat(100)} ]] [[go top]] ]] ]]`,
    );
    call.socket.pause();
    const cut = () => call.server.log.join().includes('it does not read');
    for (let presses = 0; presses < 2000 && !cut(); presses++) {
      call.send(...dtmf('1'));
      await sleep(5);
    }
    expect(cut()).toBe(true);
  });
});
