import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { openChat } from '../../src/cli/chat-client.js';
import { erase } from '../../src/operations/erase.js';
import { localCredentials } from '../../src/project/keys.js';
import { addToDnc } from '../../src/store/dnc.js';
import { queueFollowUp } from '../../src/store/follow-ups.js';
import { ADMIN_TOKEN, CALLER, listen, newSid, post, startServer, testDatabase } from '../support/server.js';

const ASK = '[[prompt How many? [[collect count number]] ]] [[outcome counted]] Bye.';
const OURS = '+12025550100';

/** A server whose `finally` reports to a service, which keeps what it gets. */
async function reporting(script = ASK, { more = '', env, answers = true } = {}) {
  const got = [];
  const service = await listen(async (request, response) => {
    got.push({ ...(await json(request)), key: request.headers['idempotency-key'] });
    if (answers) response.end('{}');
  });
  const send = '[[@ send: call.id, call.outcome, call.seconds, count]]';
  const flows = {
    'x.ws': `[[@ channels: phone, sms, chat]] [[@ expects: count]] ${script}
      [[finally [[request r ${service} ${send} [[else]] ]] ${more} ]]`,
  };
  const server = await startServer(flows, { env });
  const { db } = server.runtime.store;
  const rows = () => db.selectFrom('follow_ups').selectAll().execute();
  const over = async () => {
    await vi.waitFor(async () => expect((await rows())[0]?.due_at).toBe(null), 15_000);
    return (await rows())[0];
  };
  const params = { CallSid: newSid(), From: CALLER, To: OURS };
  const webhook = (url, fields) => post(url.replace(/^\//, `${server.url}/`), { ...params, ...fields });
  const age = (ms) =>
    db
      .updateTable('calls')
      .set((row) => ({ updated_at: row('updated_at', '-', ms), finally_at: 0 }))
      .execute();
  return { ...server, flows, db, got, rows, over, webhook, age, id: params.CallSid };
}

const ENDED = { CallStatus: 'completed', CallDuration: '42' };

describe('finally runs once', () => {
  it("after a call that ran to its end, with the carrier's seconds, however often the status comes", async () => {
    const { webhook, got, over, url, id } = await reporting();
    await webhook((await webhook('/voice/x')).next, { Digits: '3' });
    await Promise.all([webhook('/status', ENDED), webhook('/status', ENDED)]);
    expect(await over()).toMatchObject({ status: 'done', progress: null });
    await webhook('/status', ENDED);
    await sleep(600);
    expect(got).toMatchObject([{ 'call.outcome': 'counted', 'call.seconds': '42', count: 3 }]);
    const headers = { authorization: `Bearer ${ADMIN_TOKEN}` };
    const { transcript } = await (await fetch(`${url}/api/calls/${id}`, { headers })).json();
    expect(transcript.at(-1).events).toContainEqual(
      expect.objectContaining({ type: 'result', name: 'request' }),
    );
  });

  it('after a hang-up, and an outcome that it sets becomes the outcome of the call', async () => {
    const { webhook, got, row, id } = await reporting(ASK, { more: '[[outcome abandoned]]' });
    await webhook('/voice/x');
    await webhook('/status', ENDED);
    await vi.waitFor(async () => expect((await row(id)).outcome).toBe('abandoned'), 15_000);
    expect(got).toMatchObject([{ 'call.outcome': 'hung-up' }]);
  });

  it('after a recording that reached us later than the status callback', async () => {
    const { webhook, got, over, age } = await reporting('[[record count]] [[outcome message]]');
    const { next } = await webhook('/voice/x');
    await webhook('/status', ENDED);
    await sleep(600);
    await webhook(next, { ...ENDED, RecordingUrl: 'https://example.org/r' });
    await age(3000);
    await over();
    expect(got).toMatchObject([{ 'call.outcome': 'message', count: 'https://example.org/r' }]);
  });

  it('when no status callback comes after the last words', async () => {
    const { webhook, got, over, age } = await reporting();
    await webhook((await webhook('/voice/x')).next, { Digits: '3' });
    await age(4000);
    await over();
    expect(got).toMatchObject([
      { 'call.outcome': 'counted', 'call.seconds': expect.stringMatching(/^\d+$/) },
    ]);
  });

  it('when a caller left and only the carrier knows, but not while the carrier says that they are there', async () => {
    let status = 'in-progress';
    let asked = 0;
    const TWILIO_API_URL = await listen((_request, response) => {
      asked++;
      response
        .writeHead(200, { 'content-type': 'application/json' })
        .end(JSON.stringify({ status, duration: '7' }));
    });
    const { webhook, got, over, age, row, id } = await reporting(ASK, { env: { TWILIO_API_URL } });
    await webhook('/voice/x');
    await age(3_600_000);
    await vi.waitFor(async () => expect((await row(id)).finally_at).toBeGreaterThan(Date.now()), 15_000);
    expect([asked, got, (await row(id)).status]).toEqual([1, [], 'in-progress']);
    status = 'completed';
    await age(0);
    await over();
    expect(got).toMatchObject([{ 'call.outcome': 'hung-up', 'call.seconds': '7' }]);
  });

  it('after texts and after a chat', async () => {
    const { carrier, url, got, runtime } = await reporting();
    for (const body of ['Hello', '4']) await carrier.text({ url: `${url}/sms/x`, from: CALLER, body });
    const chat = await openChat(`${url}/chat/x`, localCredentials(runtime.settings).authToken);
    for (const type of ['start', 'end']) for await (const _ of chat.send({ type }));
    await vi.waitFor(
      () => expect(got.map((each) => each['call.outcome']).sort()).toEqual(['counted', 'hung-up']),
      15_000,
    );
  });

  it('although two processes look for it', async () => {
    const env = { DATABASE_URL: await testDatabase() };
    const { flows, url, got, rows } = await reporting('Bye.', { env });
    await startServer(flows, { env });
    for (const CallSid of Array.from({ length: 20 }, newSid)) {
      await post(`${url}/voice/x`, { CallSid });
      await post(`${url}/status`, { CallSid, ...ENDED });
    }
    await vi.waitFor(
      async () => expect((await rows()).filter(({ status }) => status === 'done')).toHaveLength(20),
      15_000,
    );
    expect([got.length, new Set(got.map(({ key }) => key)).size]).toEqual([20, 20]);
  });
});

describe('a follow-up', () => {
  const queue = ({ runtime, db }, more) => {
    const { version } = runtime.flows.get('x');
    const parties = { medium: 'robocall', direction: 'outbound', from: OURS, to: CALLER, carrier: 'twilio' };
    const call = { id: 'never', flow: 'x', version, ...parties };
    return queueFollowUp(db, {
      id: 'one',
      entry: 'finally',
      call,
      outcome: 'busy',
      variables: { count: 2 },
      ...more,
    });
  };

  it('goes on from the failure of an effect whose process died, and does not repeat it', async () => {
    const env = { DATABASE_URL: await testDatabase() };
    const first = await reporting(ASK, { env, answers: false, more: '[[sms Sorry.]]' });
    await queue(first);
    await vi.waitFor(() => expect(first.got).toHaveLength(1), 15_000);
    // To another process, one that has let its claim run out is dead.
    await first.db.updateTable('follow_ups').set({ due_at: 0 }).execute();
    const second = await startServer(first.flows, { env });
    expect(await first.over()).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('server stopped'),
    });
    expect([first.got.length, second.carrier.messages.length]).toEqual([1, 1]);
  }, 30_000);

  it('needs no stored call, waits to text until it may, and is erased with the number', async () => {
    const server = await reporting(ASK, { more: '[[sms We missed you.]]' });
    const { runtime, got, over, carrier, rows } = server;
    const gate = vi.fn().mockResolvedValueOnce(Date.now() + 300);
    runtime.followUps.withhold = gate;
    await Promise.all([queue(server), queue(server)]);
    expect((await over()).status).toBe('done');
    expect(got).toMatchObject([{ 'call.outcome': 'busy', 'call.seconds': '0', count: 2 }]);
    expect([gate.mock.calls.length, carrier.messages]).toMatchObject([
      2,
      [{ to: CALLER, body: 'We missed you.' }],
    ]);
    await erase(runtime, CALLER);
    expect(await rows()).toEqual([]);
  });

  it('texts nobody who has opted out', async () => {
    const server = await reporting(ASK, { more: '[[sms We missed you.]]' });
    await addToDnc(server.db, [{ phone: CALLER, carrier: 'twilio', reason: 'asked', call: null }]);
    await queue(server);
    expect((await server.over()).reason).toMatch(/sms failed: the number is on the do-not-call list/);
    expect(server.carrier.messages).toEqual([]);
  });
});
