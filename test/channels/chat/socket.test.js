import { on, once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import twilio from 'twilio';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { LIFETIME } from '../../../src/calls/expiry.js';
import { clientOf } from '../../../src/channels/chat/clients.js';
import { localCredentials } from '../../../src/project/keys.js';
import { readSettings } from '../../../src/project/settings.js';
import { listen, startServer } from '../../support/server.js';

const COUNT = `[[set n = 0]] [[! top]] [[set n = n + 1]]
[[prompt Round [[$ n]]. [[response more [[go top]] ]] [[response enough [[ Bye. ]] ]] ]]`;

const textsOf = ({ messages }) => messages.map(({ text }) => text);

/** A server with one flow, `main`, and a way to open sockets to it. A refused one has its `status`. */
async function chatting(script, env, others) {
  const server = await startServer({ 'main.ws': `[[@ channels: chat]]\n${script}`, ...others }, { env });
  const address = (flow = 'main') => `${server.url.replace('http', 'ws')}/chat/${flow}`;
  async function open(headers, flow) {
    const socket = new WebSocket(address(flow), { headers });
    onTestFinished(() => socket.terminate());
    const frames = on(socket, 'message');
    const closed = new Promise((resolve) => socket.on('close', resolve));
    const status = await once(socket, 'open').then(
      () => 101,
      (error) => Number(/\d{3}/.exec(error.message)),
    );
    const next = async () => JSON.parse((await frames.next()).value[0]);
    const send = (frame) => {
      socket.send(typeof frame === 'string' ? frame : JSON.stringify(frame));
      return next();
    };
    const start = (token) => send({ type: 'start', token });
    const answer = (turn, text) => send({ type: 'answer', turn, text });
    return { socket, status, closed, next, send, start, answer };
  }
  return { ...server, address, open };
}

describe('a chat', () => {
  it('offers its responses, ends, and is stored as real', async () => {
    const { open, row } = await chatting(`[[keyword agent [[ Nobody. ]] ]] ${COUNT}`);
    const client = await open();
    const first = await client.start();
    expect(first).toMatchObject({ type: 'chat', prompt: { turn: 2, choices: ['more', 'enough'] } });
    expect(textsOf(await client.answer(2, '1'))).toEqual(['Round 2.']);
    expect(await client.answer(3, 'enough')).toMatchObject({
      messages: [{ text: 'Bye.' }],
      ended: 'completed',
    });
    expect(await client.closed).toBe(1000);
    expect(await row(first.id)).toMatchObject({ medium: 'chat', carrier: 'web', status: 'completed' });
  });

  it('resumes on another server, by its token and nothing else', async () => {
    const one = await chatting(COUNT);
    const { DATABASE_URL } = one.runtime.settings;
    const two = await chatting(COUNT, { DATABASE_URL }, { 'other.ws': `[[@ channels: chat]] ${COUNT}` });
    const client = await one.open();
    const { token, id } = await client.start();
    await client.answer(2, 'more');
    await one.runtime.endpoints.close();
    expect(await client.closed).toBe(1012);

    const again = await two.open();
    expect(textsOf(await again.start(token))).toEqual(['Round 1.', 'more', 'Round 2.']);
    expect(textsOf(await again.answer(3, 'more'))).toEqual(['Round 3.']);
    expect((await (await two.open()).start(id)).id).not.toBe(id);
    expect((await (await two.open({}, 'other')).start(token)).id).not.toBe(id);
  });

  it('takes no answer to a turn that is past or yet to come', async () => {
    const client = await (await chatting(COUNT)).open();
    await client.start();
    await client.answer(2, 'more');
    for (const turn of [2, 4, -1])
      expect(await client.answer(turn, 'enough')).toMatchObject({ type: 'chat', prompt: { turn: 3 } });
  });

  it('shows a secret neither on resuming, nor on a repeat, nor in the store', async () => {
    const { open, files, log } = await chatting(
      '[[prompt PIN? [[collect pin digits [[@ secret: true]] [[@ confirm: true]] ]] ]] Thanks.',
    );
    const client = await open();
    const { token, prompt } = await client.start();
    expect(prompt).toMatchObject({ secret: true, collect: 'digits' });
    await client.answer(2, '73919482');
    const again = await open();
    const masked = ['PIN?', '****', 'I have ****. Is that right?'];
    expect(textsOf(await again.start(token))).toEqual(masked);
    expect(textsOf(await again.answer(2, ''))).toEqual(masked);
    const stored = readdirSync(files.dir).filter((name) => name.startsWith('calls.db'));
    const everything = stored.map((name) => readFileSync(files.path(name), 'latin1')).join() + log.join();
    expect(['PIN?', '73919482', token].map((text) => everything.includes(text))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('gets the result of slow work after a reload, which does not run it again', async () => {
    const waiting = [];
    const service = await listen((_request, response) => waiting.push(response));
    const { open } = await chatting(`Looking. [[request bill ${service}/]] Found.`);
    const client = await open();
    const { token, prompt, ended } = await client.start();
    expect([prompt, ended]).toEqual([undefined, undefined]);
    client.socket.terminate();
    const again = await open();
    expect(textsOf(await again.start(token))).toEqual(['Looking.']);
    for (const response of waiting) response.setHeader('content-type', 'application/json').end('{}');
    expect(await again.next()).toMatchObject({ messages: [{ text: 'Found.' }], ended: 'completed' });
    expect(waiting).toHaveLength(1);
  }, 20_000);

  it('is hung up by its client, or by a quiet hour', async () => {
    const { open, row, runtime } = await chatting(COUNT);
    const [leaving, quiet] = [await open(), await open()];
    const chats = [await leaving.start(), await quiet.start()];
    expect((await leaving.send({ type: 'end' })).ended).toBe('hangup');
    const updated_at = Date.now() - LIFETIME.chat;
    await runtime.store.db.updateTable('calls').set({ updated_at }).execute();
    expect((await quiet.answer(2, 'more')).ended).toBe('hangup');
    for (const { id } of chats) expect((await row(id)).status).toBe('hangup');
  });

  it('is a trial only with the signature of the local carrier', async () => {
    const { open, address, row, runtime } = await chatting(COUNT);
    const signed = (token) =>
      open({ 'x-twilio-signature': twilio.getExpectedTwilioSignature(token, address(), {}) });
    expect((await signed('wrong')).status).toBe(403);
    const { id, token } = await (await signed(localCredentials(runtime.settings).authToken)).start();
    expect((await row(id)).carrier).toBe('local');
    expect((await (await open()).start(token)).id).not.toBe(id);
  });
});

describe('bad frames', () => {
  it('cost only their connection', async () => {
    const { open } = await chatting(COUNT);
    const good = await open();
    const { token } = await good.start();
    const cases = [
      ['{', 'bad-frame'],
      ['null', 'bad-frame'],
      [{ type: 'shout' }, 'bad-frame'],
      [{ type: 'answer', turn: '2', text: 5 }, 'bad-frame'],
      [{ type: 'start' }, 'out-of-order'],
      [{ type: 'answer', turn: 2, text: 'x'.repeat(2001) }, 'too-long'],
    ];
    for (const [frame, code] of cases) {
      const client = await open();
      await client.start(token);
      expect([(await client.send(frame)).code, await client.closed]).toEqual([code, 1008]);
    }
    expect((await (await open()).answer(2, 'more')).code).toBe('out-of-order');
    const large = await open();
    large.socket.send('x'.repeat(1_000_001));
    expect(await large.closed).toBe(1009);
    expect(textsOf(await good.answer(2, 'more'))).toEqual(['Round 2.']);
  });

  it('include those of a client that never reads', async () => {
    const { open, runtime } = await chatting(`${'Many words. '.repeat(50_000)} ${COUNT}`, {
      CHAT_RATE_LIMIT: '999',
    });
    const client = await open();
    const { id } = await client.start();
    const taken = () => runtime.store.call(id);
    client.socket.pause();
    // Each of these asks for the whole history, and the next one notices a connection that has been dropped.
    for (let sent = 0; sent < 500 && client.socket.readyState === WebSocket.OPEN; sent++) {
      await new Promise((resolve) => client.socket.send('{"type":"answer","turn":0,"text":""}', resolve));
      await taken();
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    expect(client.socket.readyState).not.toBe(WebSocket.OPEN);
    expect((await (await open()).start()).prompt.turn).toBe(2);
  }, 30_000);
});

describe('the guards', () => {
  it('let in the listed origins and our own, for flows that list chat', async () => {
    const env = { CHAT_ORIGINS: 'https://Example.org/, http://example.net:8080' };
    const { open, url } = await chatting(COUNT, env, { 'phone.ws': COUNT });
    const statuses = (origins) => Promise.all(origins.map(async (origin) => (await open({ origin })).status));
    expect(await statuses(['https://example.org', 'http://example.net:8080', url])).toEqual([101, 101, 101]);
    expect(await statuses(['http://example.org', 'https://example.org.test', 'null'])).toEqual([
      403, 403, 403,
    ]);
    for (const flow of ['phone', 'none', '%'])
      expect([(await open({}, flow)).status, (await fetch(`${url}/chat/${flow}`)).status]).toEqual([
        404, 404,
      ]);
  });

  it('limit each visitor behind a tunnel, whatever address it claims', async () => {
    const { open } = await chatting(COUNT, { CHAT_RATE_LIMIT: '5', PUBLIC_URL: 'https://ivr.example.org' });
    const from = (forwarded) => open({ 'x-forwarded-for': forwarded });
    const clients = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => from(`192.0.2.${n}, 198.51.100.7`)));
    expect(clients.map(({ status }) => status).sort()).toEqual([101, 101, 101, 101, 101, 429]);

    const other = await from('198.51.100.8');
    let frame = await other.start();
    for (let sent = 0; sent < 10 && frame.prompt; sent++)
      frame = await other.answer(frame.prompt.turn, 'more');
    expect(frame.code).toBe('rate-limit');
  });

  it.each([
    [0, '192.0.2.1', '10.0.0.1'],
    [1, '', '10.0.0.1'],
    [1, '192.0.2.1, 192.0.2.2:5678', '192.0.2.2'],
    [2, '192.0.2.1,192.0.2.2, 192.0.2.3', '192.0.2.2'],
    [1, '2001:DB8::5:1', '2001:db8:0:0'],
    [1, '[2001:db8:0:0:1:2:3:4]:443', '2001:db8:0:0'],
  ])('count a visitor behind %i proxies that forward "%s" as %s', (proxies, forwarded, client) => {
    const request = {
      headers: { 'x-forwarded-for': forwarded },
      socket: { remoteAddress: '::ffff:10.0.0.1' },
    };
    expect(clientOf(request, proxies)).toBe(client);
  });

  it.each(['example.org', 'https://example.org/help', 'https://*.example.org'])(
    'refuse %s as an origin',
    (text) => expect(() => readSettings({ CHAT_ORIGINS: text })).toThrow('CHAT_ORIGINS must be'),
  );
});
