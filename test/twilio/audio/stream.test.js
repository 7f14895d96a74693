import { describe, expect, it } from 'vitest';
import { talkTimePlugin } from '../../../src/index.js';
import { CpuBudget, Feed } from '../../../src/twilio/audio/feed.js';
import { decodeMulaw } from '../../../src/twilio/audio/mulaw.js';
import { startServer } from '../../support/server.js';
import { eventually, openSocket, ring, socketIn } from '../../support/sockets.js';

const MENU = '[[prompt Go? [[response yes [[ Good. ]] ]] ]]';
const SECRET = `[[prompt Go? [[response yes]] ]]
[[prompt Code? [[collect code digits [[@ secret: true]] ]] ]]
[[prompt More? [[response yes]] ]]`;
const tapping = (tap) => ({
  manifest: { name: 'Ear' },
  install: ({ hooks }) => hooks.audio.didReceive.tap(tap),
});
const recorder = () => {
  const frames = [];
  const ended = () => eventually(() => expect(frames.at(-1)?.last).toBe(true));
  return { frames, ended, plugin: tapping((frame) => frames.push(frame)) };
};
const media = (timestamp, code = 0xff) => ({
  event: 'media',
  media: {
    track: 'inbound',
    timestamp: String(timestamp),
    payload: Buffer.alloc(160, code).toString('base64'),
  },
});
const run = (from, count, code) =>
  Array.from({ length: count }, (_, index) => media(from + index * 20, code));

/** Opens a call's stream, by default on the server that answered it. */
async function fork(call, { url: host } = {}) {
  const { url, token } = socketIn(call.xml, 'Stream');
  const start = { event: 'start', start: { callSid: call.sid, customParameters: { token } } };
  return { ...(await openSocket(host ? `${host.replace('http', 'ws')}/stream` : url)), start };
}

describe('the audio hook', () => {
  it('decodes µ-law as G.711 has it', () => {
    expect([...decodeMulaw(Uint8Array.of(0xff, 0xfe, 0x7e, 0xef, 0x80, 0x00))]).toEqual([
      0, 8, -8, 132, 32124, -32124,
    ]);
  });

  it('forks nothing until it is tapped, and then puts the token in a Parameter', async () => {
    const server = await startServer({ 'x.ws': MENU });
    expect((await ring(server, 'x')).xml).not.toContain('<Stream');
    server.runtime.engine.hooks.audio.didReceive.tap(() => {});
    const { url, token } = socketIn((await ring(server, 'x')).xml, 'Stream');
    expect(url).toBe(`${server.url.replace('http', 'ws')}/stream`);
    expect(token.length).toBeGreaterThan(40);
  });

  it.each(['webhook', 'relay'])('gets a %s call as PCM, in order', async (transport) => {
    const { frames, ended, plugin } = recorder();
    const server = await startServer(
      { 'x.ws': `[[@ transport: ${transport}]] ${MENU}` },
      { plugins: [plugin] },
    );
    const call = await server.call('x');
    await call.say('yes');
    await ended();
    expect(call.heard).toBe('Good.');
    expect(frames.map(({ timestamp }) => timestamp)).toEqual(frames.map((_, index) => index * 20));
    expect(frames[0]).toMatchObject({ call: call.sid, flow: 'x', line: 1, sampleRate: 8000, dropped: 0 });
    expect(frames.some(({ samples }) => samples.length === 160 && Math.max(...samples) > 5000)).toBe(true);
  });

  it('drops and counts what a slow tap has no time for, at no cost to the call or to another tap', async () => {
    const [quick, slow] = [recorder(), recorder()];
    let release;
    const stuck = new Promise((resolve) => {
      release = resolve;
    });
    const plugins = [tapping((frame) => stuck.then(() => slow.frames.push(frame))), quick.plugin];
    const server = await startServer({ 'x.ws': `[[pause 20s]] ${MENU}` }, { plugins });
    const call = await server.call('x');
    await call.say('yes');
    await quick.ended();
    expect([call.heard, quick.frames.at(-1).dropped]).toEqual(['Good.', 0]);
    release();
    await slow.ended();
    expect(slow.frames).toHaveLength(251);
    expect(slow.frames.at(-1).dropped).toBe(quick.frames.length - 251);
  });

  it('drops frames for a tap that has used up its share of the processor', () => {
    const frames = [];
    const budget = new CpuBudget();
    const hog = (frame) => {
      if (frames.push(frame) === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 800);
    };
    const feed = new Feed(hog, budget, () => {});
    for (const last of [false, false, false, true]) feed.push({ mulaw: Uint8Array.of(1), dropped: 0, last });
    expect(frames.map(({ dropped }) => dropped)).toEqual([0, 2]);
  });

  it('logs a failing tap once a call', async () => {
    const { ended, plugin } = recorder();
    const plugins = [tapping(() => JSON.parse('{')), plugin];
    const server = await startServer({ 'x.ws': MENU }, { plugins });
    await (await server.call('x')).say('yes');
    await ended();
    expect(server.log.filter((line) => line.includes('"Ear" failed in audio.didReceive'))).toHaveLength(1);
  });
});

describe('a secret prompt', () => {
  const LOUD = 0x80;

  async function apart() {
    const ear = recorder();
    const turns = await startServer({ 'x.ws': SECRET }, { plugins: [tapping(() => {})] });
    const { DATABASE_URL } = turns.runtime.settings;
    const listener = await startServer({}, { plugins: [ear.plugin], env: { DATABASE_URL } });
    const call = await ring(turns, 'x');
    const stream = await fork(call, listener);
    stream.send({ event: 'connected' }, stream.start, ...run(0, 3));
    await eventually(() => expect(ear.frames).toHaveLength(3));
    return { ...ear, call, stream };
  }

  it('is withheld when another server takes the turns, and so is its tail', async () => {
    const { call, stream, frames, ended } = await apart();
    const asking = await call.hook(call.next, { SpeechResult: 'yes' });
    stream.send(...run(100_000, 20, LOUD));
    await stream.sync();
    await call.hook(asking.next, { Digits: '4711' });
    stream.send(...run(100_400, 10, LOUD));
    await stream.sync();
    stream.send(...run(200_000, 5), { event: 'stop' });
    await ended();
    expect(frames.filter(({ samples }) => samples.some(Boolean))).toEqual([]);
    expect([frames.length, frames.at(-1).withheld]).toEqual([9, 30]);
  });

  it('is withheld when its audio comes only after it has been asked and answered', async () => {
    const { call, stream, frames, ended } = await apart();
    await call.hook((await call.hook(call.next, { SpeechResult: 'yes' })).next, { Digits: '4711' });
    stream.send(...run(60, 30, LOUD), { event: 'stop' });
    await ended();
    expect([frames.length, frames.at(-1).withheld]).toEqual([4, 30]);
  });
});

it('a bad frame costs only its stream', async () => {
  const { frames, plugin } = recorder();
  const server = await startServer({ 'x.ws': MENU }, { plugins: [plugin] });
  const [call, other] = [await ring(server, 'x'), await ring(server, 'x')];
  for (const bad of [
    () => ['['],
    () => [media(0)],
    (start) => [{ ...start, start: { ...start.start, callSid: other.sid } }, media(0)],
    (start) => [{ ...start, start: { ...start.start, mediaFormat: { encoding: 'audio/l16' } } }],
    (start) => [start, start],
    (start) => [start, { event: 'media' }],
    (start) => [start, media('soon')],
    (start) => [start, { event: 'media', media: { timestamp: '0', payload: 'A'.repeat(20_000) } }],
  ]) {
    const stream = await fork(call);
    stream.send(...bad(stream.start));
    expect(await stream.closed).toBe(1008);
  }
  expect(frames.filter(({ last }) => !last)).toEqual([]);
  expect((await call.hook(call.next, { SpeechResult: 'yes' })).xml).toContain('Good.');
});

describe('talkTimePlugin', () => {
  it('reports talk and silence, and takes no gap for silence', async () => {
    const reports = [];
    const plugins = [talkTimePlugin({ report: (figures) => reports.push(figures) })];
    const call = await ring(await startServer({ 'x.ws': MENU }, { plugins }), 'x');
    const stream = await fork(call);
    stream.send(stream.start, ...run(0, 10), ...run(200, 25, 0xa0), ...run(700, 15), ...run(9000, 12));
    stream.socket.close();
    const figures = { talk: 500, silence: 740, longestSilence: 300, dropped: 0, withheld: 0 };
    await eventually(() => expect(reports).toEqual([{ call: call.sid, flow: 'x', ...figures }]));
  });

  it('logs by default, and has done so by the time that the server has stopped', async () => {
    const server = await startServer({ 'x.ws': MENU }, { plugins: [talkTimePlugin()] });
    await server.call('x');
    await server.runtime.endpoints.close();
    expect(server.log.join()).toMatch(/Talk time .*"talk":0/);
  });

  it('names a wrong option', () => {
    expect(() => talkTimePlugin({ threshold: 3 })).toThrow('option "threshold" must be a level below 0 dB');
  });
});
