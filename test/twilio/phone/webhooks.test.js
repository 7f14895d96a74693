import { describe, expect, it } from 'vitest';
import { CALLER, newSid, post, startServer } from '../../support/server.js';

const MENU = `Welcome. [[prompt Press one or pound.
  [[response 1, yes [[ One. ]] ]] [[response # [[ Pound. ]] ]]
]]`;
const opening = () => ({ CallSid: newSid(), From: CALLER, To: '+12025550100', CallStatus: 'ringing' });
const storedCalls = (server) => server.runtime.store.db.selectFrom('calls').select('id').execute();

describe('signatures', () => {
  it('refuses a missing or wrong one, and stores nothing', async () => {
    const server = await startServer({ 'menu.ws': MENU });
    for (const url of [`${server.url}/voice/menu`, `${server.url}/voice/unknown`, `${server.url}/status`]) {
      expect((await fetch(url, { method: 'POST', body: new URLSearchParams(opening()) })).status).toBe(403);
      expect((await post(url, opening(), { token: 'wrong' })).status).toBe(403);
    }
    expect(await storedCalls(server)).toEqual([]);
  });

  it('are checked against PUBLIC_URL, whatever forwarding headers say', async () => {
    const server = await startServer({ 'x.ws': MENU }, { env: { PUBLIC_URL: 'https://ivr.example.org/' } });
    const url = `${server.url}/voice/x`;
    const headers = { 'x-forwarded-host': 'other.example.org', 'x-forwarded-proto': 'https' };
    const accepted = await post(url, opening(), { signedFor: 'https://ivr.example.org/voice/x', headers });
    expect(accepted.next).toMatch(/^https:\/\/ivr\.example\.org\/voice\/x\?turn=2#rc=/);
    expect(
      (await post(url, opening(), { signedFor: 'https://other.example.org/voice/x', headers })).status,
    ).toBe(403);
    expect((await post(url, opening())).status).toBe(403);
  });

  it("guard the local carrier's routes too", async () => {
    const { url } = await startServer();
    expect((await fetch(`${url}/carrier/2010-04-01/Accounts/AC${'0'.repeat(32)}/Messages.json`)).status).toBe(
      401,
    );
  });
});

describe('bad requests', () => {
  it('get a status that names the cause', async () => {
    const { url } = await startServer({ 'menu.ws': MENU, '_part.ws': 'Part.' });
    const status = async (path, params = opening()) => (await post(url + path, params)).status;
    expect(await status('/voice/nothing')).toBe(404);
    expect(await status('/voice/_part')).toBe(404);
    expect(await status('/voice/%E0%A4')).toBe(404);
    expect(await status('/voice/constructor')).toBe(404);
    expect(await status('/voice/menu', {})).toBe(400);
    expect(await status('/voice/menu?turn=x')).toBe(400);
    expect(await status('/voice/menu', { ...opening(), Padding: 'x'.repeat(110_000) })).toBe(413);
    expect((await fetch(`${url}/voice/menu`)).status).toBe(405);
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  });

  it('refuses an oversized body that does not declare its length', async () => {
    const { url } = await startServer({ 'menu.ws': MENU });
    const body = new Blob(['x'.repeat(150_000)]).stream();
    expect((await fetch(`${url}/voice/menu`, { method: 'POST', body, duplex: 'half' })).status).toBe(413);
  });
});

describe('a call', () => {
  it.each([
    ['Yes.', 'One.'],
    ['YES', 'One.'],
    ['Yes, please.', 'One.'],
    ['Yesterday.', expect.stringContaining("didn't understand")],
  ])('answers "%s"', async (speech, heard) => {
    const call = await (await startServer({ 'menu.ws': MENU })).call('menu');
    await call.say(speech);
    expect(call.heard).toEqual(heard);
  });

  it('takes # as a choice', async () => {
    const call = await (await startServer({ 'menu.ws': MENU })).call('menu');
    await call.press('#');
    expect([call.heard, call.waiting]).toEqual(['Pound.', 'ended']);
  });

  it('asks a silent caller twice more, then says goodbye', async () => {
    const call = await (await startServer({ 'menu.ws': MENU })).call('menu');
    for (const _ of [1, 2]) {
      await call.silence();
      expect(call.heard).toMatch(/didn't hear.*Press one or pound/);
    }
    await call.silence();
    expect([call.heard, call.waiting]).toEqual([expect.stringContaining('Goodbye'), 'ended']);
  });

  it.each([
    ['a number', {}, undefined],
    ['a withheld number', { from: 'anonymous' }, '+12025550100'],
    ['an app', { from: 'client:desk', to: 'client:ivr' }, '+12025550177'],
  ])('from %s is transferred with a caller ID that networks accept', async (_who, ends, callerId) => {
    const env = { TWILIO_FROM_NUMBER: '+12025550177' };
    const call = await (await startServer({ 'x.ws': '[[transfer +12025550111]]' }, { env })).call('x', ends);
    expect(call.waiting).toBe('dial');
    expect(/callerId="([^"]*)/.exec(call.events.find(({ xml }) => xml).xml)?.[1]).toBe(callerId);
  });

  it.each([
    [200, 2, 'Sent.'],
    [2000, 0, 'Too long. Sent.'],
  ])('texts %i sentences in %i messages', async (sentences, count, heard) => {
    const text = Array(sentences).fill('Come at ten.').join(' ');
    const server = await startServer({ 'x.ws': `[[sms ${text} [[else Too long.]] ]] Sent.` });
    expect((await server.call('x')).heard).toBe(heard);
    const bodies = server.carrier.messages.map(({ body }) => body);
    expect([bodies.length, bodies.join(' ')]).toEqual([count, count ? text : '']);
  });

  it('goes on with an empty recording when nothing is said after the tone', async () => {
    const script = '[[record message]] [[if message [[ Thanks. ]] [[else I heard nothing.]] ]]';
    const call = await (await startServer({ 'x.ws': script })).call('x');
    await call.silence();
    expect(call.heard).toBe('I heard nothing.');
  });

  it('is stored as ended once, however often the carrier says so', async () => {
    const server = await startServer({ 'menu.ws': MENU });
    const call = await server.call('menu');
    await call.hangUp();
    const status = (CallStatus) =>
      post(`${server.url}/status`, { CallSid: call.sid, CallStatus, CallDuration: '12' });
    expect(
      (await Promise.all([status('completed'), status('ringing'), status('completed')])).map((r) => r.status),
    ).toEqual([204, 204, 204]);
    expect(await server.row(call.sid)).toMatchObject({
      status: 'hangup',
      duration: 12,
      ended_at: expect.any(Number),
    });
    expect((await server.events(call.sid)).filter(({ type }) => type === 'end')).toHaveLength(1);
  });

  it('plays local audio with its type, and keeps its own version of it', async () => {
    const server = await startServer({
      'x.ws': '[[play tone.wav]] [[play a/b.mp3]]',
      'tone.wav': 'RIFF',
      'a/b.mp3': 'ID3',
    });
    const plays = (await server.call('x')).events.filter(({ type }) => type === 'play');
    expect(plays.map(({ contentType }) => contentType)).toEqual(['audio/wav', 'audio/mpeg']);
    server.files.write('flows/tone.wav', 'RIFF2');
    expect(await (await fetch(plays[0].url)).text()).toBe('RIFF');
    expect((await fetch(`${server.url}/audio/..%2Fx.ws`)).status).toBe(404);
  });

  it('hears an apology when the store refuses its turn each time', async () => {
    const server = await startServer({ 'menu.ws': MENU });
    const call = await server.call('menu');
    const { store } = server.runtime;
    const { commit } = store;
    store.commit = (turn) =>
      turn.status === 'hangup' ? commit(turn) : Promise.reject(new Error('disk I/O error'));
    await call.press('1');
    expect(call.heard).toContain('something went wrong on our side');
    expect(call.events.filter(({ type }) => type === 'error')).toEqual([]);
    expect(server.log.join()).toContain('disk I/O error');
  });
});

it('stores the same events for a step that is taken again as for its first time', async () => {
  const server = await startServer({ 'menu.ws': MENU });
  const stored = [];
  for (const call of [opening(), opening()]) {
    const { next } = await post(`${server.url}/voice/menu`, call);
    await post(next, { ...call, SpeechResult: 'Yes, "please"' });
    stored.push(await server.events(call.CallSid));
  }
  expect(stored[0].map(({ type }) => type)).toEqual(expect.arrayContaining(['start', 'heard', 'end']));
  expect(stored[1]).toEqual(stored[0]);
});
