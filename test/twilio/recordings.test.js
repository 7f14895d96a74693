import fc from 'fast-check';
import twilio from 'twilio';
import { describe, expect, it, vi } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { erase } from '../../src/operations/erase.js';
import { removeExpired } from '../../src/operations/retention.js';
import { ACCOUNT, ADMIN_TOKEN, CALLER, listen, newSid, post, startServer } from '../support/server.js';
import { elementsIn } from '../support/xml.js';

const api = ({ url }, path, headers) =>
  fetch(`${url}/api${path}`, { headers: { authorization: `Bearer ${ADMIN_TOKEN}`, ...headers } });
const stored = async (server, sid) => (await api(server, `/calls/${sid}`)).json();
const documents = (call) => call.events.flatMap(({ xml }) => xml ?? []);
const texted = (server, bodies) =>
  vi.waitFor(() => expect(server.carrier.messages.map(({ body }) => body)).toEqual(bodies), 15_000);

/** What the caller heard while the carrier was recording, and whether it is recording now. */
function taped({ events }) {
  let running = false;
  const words = events.flatMap((event) => {
    if (event.type === 'recording') running = event.running;
    return running && event.type === 'say' ? event.text : [];
  });
  return { words: words.join(' '), running };
}

describe.each(['', '[[@ transport: relay]]'])('recording %s', (transport) => {
  const SCRIPT = `${transport} Before. [[recording start]] Welcome.
[[prompt Ready? [[response 1]] ]]
[[prompt Your PIN? [[collect pin digits [[@ length: 4]] [[@ secret: true]] ]] ]]
[[prompt Check it? [[response 1]] ]]
[[prompt It is [[$ pin]]. [[response 1]] ]]
[[prompt Pay? [[response 1]] ]]
It is five dollars. [[pay receipt 5]] Paid. [[recording stop]]
[[prompt After. [[response 1]] ]]`;

  it('leaves out secret answers, secrets that are said, and payments', async () => {
    const server = await startServer({ 'x.ws': SCRIPT });
    const call = await server.call('x');
    const running = [];
    for (const keys of ['1', '12#', '7391', '1', '1', '1', undefined, '1']) {
      running.push(taped(call).running);
      await (keys ? call.press(keys) : call.answer('completed'));
    }
    expect(running).toEqual([true, false, false, true, false, true, false, false]);
    expect(taped(call).words).toBe('Welcome. Ready? Check it? Pay? It is five dollars. Paid.');
    expect(call.events.filter(({ type }) => type === 'error')).toEqual([]);
    expect((await stored(server, call.sid)).callRecordings).toHaveLength(4);
  });

  it('is kept when the caller hangs up, and is not doubled by a second start', async () => {
    const server = await startServer({
      'x.ws': `${transport} [[recording stop]] [[recording start]] A. [[recording start]] [[prompt B? [[response 1]] ]]`,
    });
    const call = await server.call('x');
    if (transport) await call.dropSocket();
    await call.hangUp();
    expect((await stored(server, call.sid)).callRecordings).toEqual([
      { url: expect.any(String), seconds: expect.any(Number) },
    ]);
  });
});

it('never records a secret, wherever starts and stops stand', async () => {
  const STEPS = {
    start: '[[recording start]]',
    stop: '[[recording stop]]',
    open: '[[prompt Open? [[response 1]] ]]',
    secret: '[[prompt Secret? [[collect pin digits [[@ length: 4]] [[@ secret: true]] ]] ]]',
    text: '[[sms Hello.]]',
    pay: '[[pay r 5]]',
  };
  const plans = fc.sample(fc.array(fc.constantFrom(...Object.keys(STEPS)), { minLength: 6, maxLength: 9 }), {
    seed: 4,
    numRuns: 10,
  });
  const scriptOf = (plan, nth) =>
    `${nth % 2 ? '[[@ transport: relay]]' : ''} Hi. ${plan.map((step) => STEPS[step]).join('\n')}`;
  const server = await startServer(
    Object.fromEntries(plans.map((plan, nth) => [`p${nth}.ws`, scriptOf(plan, nth)])),
  );
  for (const [nth, plan] of plans.entries()) {
    const call = await server.call(`p${nth}`);
    let wanted = false;
    for (const step of plan) {
      if (step === 'start' || step === 'stop') wanted = step === 'start';
      else if (step !== 'text') {
        expect(taped(call).running, `${plan} at ${step}`).toBe(wanted && step === 'open');
        await (step === 'pay' ? call.answer('completed') : call.press(step === 'open' ? '1' : '7391'));
      }
    }
    expect(call.waiting).toBe('ended');
  }
});

it('is written as the twilio package writes it', async () => {
  const script =
    '[[recording start]] Hi. [[recording stop]] [[record m [[@ length: 1m]] [[@ finish: #, *]] [[@ transcribe: true]] ]]';
  const server = await startServer({ 'x.ws': script });
  const all = documents(await server.call('x')).flatMap((xml) => elementsIn(xml));
  const given = all.filter(({ name }) => name.startsWith('Record'));
  const status = (path) => `${server.url}/status/${path}#rc=2&rp=ct,5xx`;
  const expected = new twilio.twiml.VoiceResponse();
  const { name } = given[0].attributes;
  expected.start().recording({ name, recordingStatusCallback: status('recording?kind=call') });
  expected.stop().addChild('Recording', { name });
  expected.record({
    action: given[2].attributes.action,
    method: 'POST',
    maxLength: 60,
    playBeep: true,
    timeout: 5,
    finishOnKey: '#*',
    recordingStatusCallback: status('recording?kind=message'),
    transcribe: true,
    transcribeCallback: status('transcription'),
  });
  expect(given).toEqual(elementsIn(expected.toString()).filter((each) => each.name.startsWith('Record')));
});

describe('a message', () => {
  const FLOWS = {
    'x.ws': `[[set topic keys]]
[[record message [[transcribed words [[sms [[$ topic]]: [[if words [[ [[$ words]] ]] [[else no text]] ]] ]] ]] ]]
[[prompt Anything else? [[response 1]] ]] Goodbye.`,
  };

  it('that fills a short length is no silence', async () => {
    const server = await startServer({
      'x.ws': '[[record m [[@ length: 3]] ]] [[if m [[ Thanks. ]] [[else Nothing.]] ]]',
    });
    const call = await server.call('x');
    await call.say('Ada');
    expect(call.heard).toBe('Thanks.');
  });

  it('is transcribed after the call, once, and shown with its recording', async () => {
    const server = await startServer(FLOWS);
    const call = await server.call('x');
    await call.say('I lost <them> & more');
    await call.hangUp();
    const { url, params } = call.events.findLast(({ type }) => type === 'request');
    await post(url, { ...params, TranscriptionText: 'A repeat' });
    await texted(server, ['keys: I lost <them> & more']);
    expect((await stored(server, call.sid)).recordings).toMatchObject([
      { text: 'I lost <them> & more', seconds: 2 },
    ]);
    expect(await server.runtime.store.db.selectFrom('follow_ups').select('id').execute()).toHaveLength(1);
  });

  it('may fail to be transcribed during the call, which goes on undisturbed', async () => {
    const server = await startServer(FLOWS);
    const call = await server.call('x');
    await call.say('Mumble');
    await call.transcribe(false);
    await texted(server, ['keys: no text']);
    await call.press('1');
    expect(call.heard).toBe('Goodbye.');
  });

  it('is erased with its caller, in the words of others, and by retention', async () => {
    const server = await startServer(FLOWS);
    const { store } = server.runtime;
    const everything = async () =>
      JSON.stringify(
        await Promise.all(
          ['recordings', 'follow_ups', 'calls', 'turns'].map((table) =>
            store.db.selectFrom(table).selectAll().execute(),
          ),
        ),
      );
    const theirs = await server.call('x');
    await theirs.say('My marmoset is ill');
    await theirs.hangUp();
    const other = await server.call('x', { from: '+12025550177' });
    await other.say('Ring my sister on 202 555 0123');
    await other.hangUp();
    await vi.waitFor(
      async () => expect((await everything()).match(/"status":"done"/g)).toHaveLength(2),
      15_000,
    );
    await erase(server.runtime, CALLER);
    // A transcription that comes after the erasure is not kept either.
    const { url, params } = theirs.events.findLast(({ type }) => type === 'request');
    expect((await post(url, params)).status).toBe(204);
    expect(await everything()).not.toMatch(/marmoset|555 0123/);
    expect(await everything()).toContain('Ring my sister');
    await removeExpired(store, -1, new AbortController().signal);
    expect(await everything()).toBe('[[],[],[],[]]');
  });
});

describe('playing', () => {
  const ID = `RE${'a'.repeat(32)}`;

  /** A stored message whose URL names another host, and a carrier that answers as it is told. */
  async function leftWith(answer) {
    const asked = [];
    const elsewhere = await listen((_request, response) => asked.push('elsewhere') && response.end());
    const TWILIO_API_URL = await listen((request, response) => {
      asked.push([request.url, atob(request.headers.authorization.slice(6)), request.headers.range]);
      answer(response, elsewhere);
    });
    const server = await startServer({ 'x.ws': '[[record m]]' }, { env: { TWILIO_API_URL } });
    const call = { CallSid: newSid(), From: CALLER };
    const { next } = await post(`${server.url}/voice/x`, call);
    await post(next, { ...call, RecordingUrl: `${elsewhere}/Recordings/${ID}`, RecordingDuration: '9' });
    return {
      asked,
      play: (id = ID, headers) => api(server, `/calls/${call.CallSid}/recordings/${id}`, headers),
    };
  }

  it("fetches from the carrier's own host, with the account's credentials", async () => {
    const headers = { 'content-type': 'audio/mpeg', 'content-range': 'bytes 0-2/9', 'set-cookie': 'a=b' };
    const { asked, play } = await leftWith((response) => response.writeHead(206, headers).end('ID3'));
    const audio = await play(ID, { range: 'bytes=0-2' });
    expect([
      audio.status,
      await audio.text(),
      audio.headers.get('content-range'),
      audio.headers.get('set-cookie'),
    ]).toEqual([206, 'ID3', 'bytes 0-2/9', null]);
    expect((await play(`RE${'b'.repeat(32)}`)).status).toBe(404);
    expect(asked).toEqual([
      [
        `/2010-04-01/Accounts/${ACCOUNT.accountSid}/Recordings/${ID}.mp3`,
        `${ACCOUNT.accountSid}:${ACCOUNT.authToken}`,
        'bytes=0-2',
      ],
    ]);
  });

  it('says why it cannot, and follows no redirect', async () => {
    let status;
    const { asked, play } = await leftWith((response, location) =>
      response.writeHead(status, { location, 'content-type': 'text/html' }).end('<p>'),
    );
    for (const [given, ours, cause] of [
      [404, 404, 'deleted'],
      [401, 502, 'credentials'],
      [307, 502, 'another host'],
      [200, 502, 'no audio'],
    ]) {
      status = given;
      const reply = await play();
      expect([reply.status, (await reply.json()).error]).toEqual([ours, expect.stringContaining(cause)]);
    }
    expect(asked).not.toContain('elsewhere');
  });
});

it.each([
  ['[[recording pause]]', 'bad-value'],
  ['Hi. [[finally [[recording start]] ]]', 'waits-unheard'],
  ['[[record m [[@ length: 0]] ]]', 'whole seconds'],
  ['[[record m [[@ length: 4-6]] ]]', 'bad-'],
  ['[[record m [[@ finish: x]] ]]', 'keys that end'],
  ['[[record m [[@ length: 300]] [[transcribed t]] ]]', '2 to 120'],
  ['[[record m [[@ transcribe: false]] [[transcribed t]] ]]', 'never runs'],
  ['[[record m [[transcribed t [[prompt A? [[response 1]] ]] ]] ]]', 'waits-unheard'],
  ['[[record m [[transcribed t Thanks.]] ]]', 'said-unheard'],
  ['[[@ language: es]] [[record m [[@ transcribe: true]] ]]', 'unsupported-language'],
  ['[[pay r 5]] [[record m [[@ transcribe: true]] ]]', 'PCI mode'],
  ['[[transcribed t]]', 'misplaced'],
])('%s gets a diagnostic', async (script, cause) => {
  const { diagnostics } = await createWordscriptEngine()
    .compile(script)
    .catch((error) => error);
  expect(diagnostics.map(({ id, message }) => `${id} ${message}`).join('\n')).toMatch(cause);
});
