import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { CALLER, newSid, post, startServer } from '../support/server.js';

const SCRIPT = `
[[prompt First? [[response 1 [[action count]] Counted. ]] ]]
[[prompt Second? [[response 1 [[ Done. ]] ]] ]]`;

function counter(work = () => sleep(20)) {
  const seen = { effects: 0, matches: 0, utterances: [] };
  const install = ({ register, hooks }) => {
    register.action('count', async () => {
      seen.effects++;
      await work();
    });
    hooks.prompt.didMatch.tap(() => seen.matches++);
    hooks.speech.willSpeak.tap(({ text }) => seen.utterances.push(text));
  };
  return { seen, plugins: [{ manifest: { name: 'Counter' }, install }] };
}

async function open(script, plugins) {
  const server = await startServer({ 'x.ws': script }, { plugins });
  const params = { CallSid: newSid(), From: CALLER, To: '+12025550100' };
  const send = (url, more) => post(url, { ...params, ...more });
  return { server, id: params.CallSid, send, first: await send(`${server.url}/voice/x`) };
}

describe('a webhook that comes again', () => {
  it('gets the same TwiML when it overlaps, with one transition and one effect', async () => {
    const { seen, plugins } = counter();
    const { first, send } = await open(SCRIPT, plugins);
    const replies = await Promise.all([1, 2, 3].map(() => send(first.next, { Digits: '1' })));
    expect(new Set(replies.map(({ xml }) => xml)).size).toBe(1);
    expect(seen).toEqual({ effects: 1, matches: 1, utterances: ['First?', 'Counted.', 'Second?'] });
    expect((await send(replies[0].next, { Digits: '1' })).xml).toContain('Done.');
  });

  it('gets the stored reply when it is late, and changes nothing', async () => {
    const { seen, plugins } = counter();
    const { server, id, first, send } = await open(SCRIPT, plugins);
    const second = await send(first.next, { Digits: '1' });
    await send(second.next, { Digits: '1' });
    const before = await server.row(id);
    expect((await send(`${server.url}/voice/x`)).xml).toBe(first.xml);
    expect((await send(first.next, { Digits: '9' })).xml).toBe(second.xml);
    expect((await send(`${server.url}/voice/x?turn=40`, { Digits: '1' })).xml).toContain('<Hangup/>');
    expect([await server.row(id), seen.effects]).toEqual([before, 1]);
  });

  it('creates one call when the first request overlaps', async () => {
    const server = await startServer({ 'x.ws': '[[prompt Go? [[response 1]] ]]' });
    const CallSid = newSid();
    const replies = await Promise.all([1, 2].map(() => post(`${server.url}/voice/x`, { CallSid })));
    expect(replies[0].xml).toBe(replies[1].xml);
    expect((await server.events(CallSid)).filter(({ type }) => type === 'start')).toHaveLength(1);
  });

  it('runs nothing after the caller has hung up', async () => {
    const { seen, plugins } = counter();
    const { server, first, send } = await open(SCRIPT, plugins);
    await send(`${server.url}/status`, { CallStatus: 'completed' });
    expect((await send(first.next, { Digits: '1' })).xml).toContain('<Hangup/>');
    expect(seen.effects).toBe(0);
  });
});

describe('a slow effect', () => {
  it('gives a holding line, and the call goes on when it has finished', async () => {
    let finish;
    const { seen, plugins } = counter(() => new Promise((resolve) => (finish = resolve)));
    const { first, send } = await open(SCRIPT, plugins);
    const [held, repeated] = await Promise.all([
      send(first.next, { Digits: '1' }),
      send(first.next, { Digits: '1' }),
    ]);
    expect(held.xml).toMatch(/One moment, please\.<\/Say><Redirect/);
    expect(repeated.xml).toBe(held.xml);
    finish();
    expect((await send(held.next)).xml).toMatch(/Counted\..*Second\?/);
    expect(seen.effects).toBe(1);
  });
});

describe('a message whose caller hangs up', () => {
  const script =
    '[[record message]] [[action count]] [[outcome voicemail]] [[prompt More? [[response yes]] ]]';
  const recorded = { Digits: 'hangup', CallStatus: 'completed', RecordingUrl: 'https://example.org/r' };

  it.each([
    ['before', ['action', 'status', 'action']],
    ['after', ['status', 'action', 'action']],
  ])('is delivered once when it comes %s the status callback', async (_when, order) => {
    const { seen, plugins } = counter();
    const { server, id, first, send } = await open(script, plugins);
    for (const kind of order) {
      await (kind === 'action'
        ? send(first.next, recorded)
        : send(`${server.url}/status`, { CallStatus: 'completed' }));
    }
    await server.runtime.exchange.drain();
    expect(await server.row(id)).toMatchObject({
      status: 'hangup',
      outcome: 'voicemail',
      snapshot: expect.stringContaining('example.org/r'),
    });
    expect((await server.events(id)).filter(({ type }) => type === 'end')).toHaveLength(1);
    expect(seen).toMatchObject({ effects: 1, utterances: [] });
  });
});

it('runs the else of a request whose connection is refused', async () => {
  const closed = createServer().listen(0, '127.0.0.1');
  await once(closed, 'listening');
  const { port } = closed.address();
  await once(closed.close(), 'close');
  const { first, server } = await open(`[[request r http://127.0.0.1:${port}/x [[else Later.]] ]]`);
  expect([first.xml, server.log.join()]).toEqual([
    expect.stringContaining('Later.'),
    expect.stringContaining('ECONNREFUSED'),
  ]);
});
