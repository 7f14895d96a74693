import { expect, test } from 'vitest';
import { erase } from '../../src/operations/erase.js';
import { age, DAY, dump } from '../operations/stored.js';
import { needs, onPath } from '../support/needs.js';
import { CALLER, startServer } from '../support/server.js';
import { eventually, ring } from '../support/sockets.js';
import { readWav, shapeOf } from '../support/sound.js';

const VOICE = '[[@ voice: Mine]]';
const GREETING = `${VOICE} Welcome. [[prompt Your number? [[collect back phone]] ]] We will call [[$ back]].`;

/** Audio that holds its own words, so that a test can read what is played and stored. */
const audioOf = (text) => Buffer.from(`ID3${text}`);

async function serve(script, { speak = ({ text }) => audioOf(text), version, env, install } = {}) {
  const asked = [];
  const voice = {
    version,
    speak(speaking) {
      asked.push(speaking.text);
      return speak(speaking);
    },
  };
  const plugin = {
    manifest: { name: 'Mine' },
    install(context) {
      context.register.voice('mine', voice);
      install?.(context);
    },
  };
  const server = await startServer({ 'x.ws': script }, { plugins: [plugin], env });
  const stored = async () =>
    (await dump(server.runtime.store.db)).assets.map(({ bytes }) => String(bytes).slice(3)).sort();
  return { ...server, asked, stored };
}

/** What a call has heard, with audio in brackets. */
const heardOn = ({ events }) =>
  Promise.all(
    events
      .filter(({ type }) => ['say', 'play', 'error'].includes(type))
      .map(
        async ({ url, text, message }) =>
          text ?? message ?? `(${(await (await fetch(url)).text()).slice(3)})`,
      ),
  );

test.each(['webhook', 'relay'])(
  'a %s call plays the voice, and its fixed words are made once',
  async (transport) => {
    const server = await serve(`[[@ transport: ${transport}]] ${GREETING}`);
    for (const number of ['+12025550111', '+12025550112']) {
      const call = await server.call('x');
      await call.press(`${number.slice(2)}#`);
      expect(await heardOn(call)).toEqual(['(Welcome.)', '(Your number?)', `(We will call ${number}.)`]);
    }
    expect(server.asked).toHaveLength(4);
  },
);

test('another process serves and reuses the audio, until the voice has a new version', async () => {
  const first = await serve(GREETING, { version: 1 });
  const { xml } = await ring(first, 'x');
  const env = { DATABASE_URL: first.runtime.settings.DATABASE_URL };
  const [same, newer] = [
    await serve(GREETING, { version: 1, env }),
    await serve(GREETING, { version: 2, env }),
  ];
  expect(await (await fetch(same.url + /\/audio\/[\w.]+/.exec(xml)[0])).text()).toBe('ID3Welcome.');
  await Promise.all([ring(same, 'x'), ring(newer, 'x')]);
  expect([same.asked.length, newer.asked.length]).toEqual([0, 2]);
});

test.each([
  ['throws', () => Promise.reject(new Error('out of credit')), 'out of credit'],
  ['gives no audio', () => Buffer.from('{"error":1}'), 'WAV or MP3'],
])("when the voice %s, the carrier's says the words", async (_what, fail, cause) => {
  const server = await serve(GREETING, {
    speak: ({ text }) => (text === 'Welcome.' ? fail() : audioOf(text)),
  });
  expect(await heardOn(await server.call('x'))).toEqual(['Welcome.', '(Your number?)']);
  expect(server.log.join()).toMatch(new RegExp(`"mine" failed: .*${cause}`));
});

test('late audio holds up no webhook and changes no repeat, but the next caller gets it', async () => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const server = await serve(`${VOICE} Welcome.\n\nHi [[$ call.from]].`, {
    speak: ({ text }) => released.then(() => audioOf(text)),
  });
  const { xml, hook } = await ring(server, 'x');
  expect(xml).toMatch(/Welcome\.<\/Say>.*Hi \+1/);
  release();
  await eventually(async () => expect(await server.stored()).toEqual(['Welcome.']));
  expect((await hook(`${server.url}/voice/x`)).xml).toBe(xml);
  expect(await heardOn(await server.call('x'))).toEqual(['(Welcome.)', `(Hi ${CALLER}.)`]);
}, 20_000);

test('a secret answer reaches neither the synthesiser nor the audio in the store', async () => {
  const server = await serve(`${VOICE} [[prompt Code? [[collect code digits [[@ secret]] [[@ confirm]] ]] ]]
[[set copy = code]] It is [[$ copy]].\n\nThanks.`);
  const call = await server.call('x');
  await call.press('7391#');
  await call.say('yes');
  expect((await heardOn(call)).slice(-2)).toEqual(['It is 7391.', '(Thanks.)']);
  expect([...server.asked, ...(await server.stored())].join()).not.toMatch(/7\W*3|seven/);
});

test("one caller's audio is not cached on the way, and goes when they, or a number in it, are erased", async () => {
  const install = ({ hooks }) =>
    hooks.speech.willSpeak.tap((said) => ({ ...said, text: said.text.replace('Welcome', 'Welcome, Ada') }));
  const server = await serve(GREETING, { install });
  await (await server.call('x', { from: '+12025550199' })).press('2025550111#');
  const call = await server.call('x');
  await call.press('2025550112#');
  const { url } = call.events.findLast(({ type }) => type === 'play');
  expect((await fetch(url)).headers.get('cache-control')).toBe('no-store');

  await erase(server.runtime, CALLER);
  expect((await fetch(url)).status).toBe(404);
  expect(await server.stored()).toEqual(['We will call +12025550111.', 'Welcome, Ada.', 'Your number?']);
  await erase(server.runtime, '+12025550111');
  expect(await server.stored()).toEqual(['Your number?']);
}, 20_000);

test("upkeep removes a finished call's audio, and the words that no kept version has said", async () => {
  const server = await serve(GREETING, { env: { RETENTION_DAYS: '2' } });
  const { flows, store, upkeep } = server.runtime;
  await (await server.call('x')).press('2025550111#');
  await upkeep.pass();
  expect(await server.stored()).toHaveLength(3);
  await age(store.db, DAY);
  await upkeep.pass();
  expect(await server.stored()).toEqual(['Welcome.', 'Your number?']);

  const { version } = flows.get('x');
  server.files.write('flows/x.ws', `${VOICE} Welcome.`);
  await eventually(() => expect(flows.get('x').version).not.toBe(version));
  await server.call('x');
  await age(store.db, 3 * DAY);
  await upkeep.pass();
  expect(await server.stored()).toEqual(['Welcome.']);
}, 20_000);

test('a queue speaks in the voice, and a conversation by text makes no audio', async () => {
  const server = await serve(`${VOICE} [[@ channels: phone, sms]] Hello. [[queue help Please wait.]]`);
  await server.carrier.text({ url: `${server.url}/sms/x`, from: CALLER, body: 'hi' });
  expect(server.asked).toEqual([]);
  expect(await heardOn(await server.call('x'))).toEqual([
    '(Hello.)',
    '(Please wait.)',
    '(You are number 1 in line.)',
  ]);
});

test.runIf(needs('espeak-ng', onPath('espeak-ng')))(
  'espeak speaks on a call',
  async () => {
    const server = await startServer({ 'x.ws': '[[@ voice: espeak]] Thanks for calling us today.' });
    const url = await eventually(async () => /<Play>([^<]+)/.exec((await ring(server, 'x')).xml)[1]);
    const response = await fetch(url);
    expect(response.headers.get('content-type')).toBe('audio/wav');
    expect(shapeOf(readWav(Buffer.from(await response.arrayBuffer())))).toMatch(/^(\.*#){8,25}\.*$/);
  },
  20_000,
);
