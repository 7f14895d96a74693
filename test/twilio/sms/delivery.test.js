import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { erase } from '../../../src/operations/erase.js';
import { ADMIN_TOKEN, CALLER, newSid, post, startServer } from '../../support/server.js';

const FLOWS = { 'x.ws': '[[sms Renew at https://library.example.org]] Sent.' };

async function textsOf({ url }, id) {
  const response = await fetch(`${url}/api/calls/${id}`, {
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
  });
  return (await response.json()).texts;
}

it.each([
  [undefined, { status: 'delivered', error: null }],
  [30034, { status: 'undelivered', error: 30034, reason: expect.stringContaining('A2P 10DLC') }],
  [30006, { status: 'undelivered', error: 30006, reason: expect.stringContaining('landline') }],
  [30099, { status: 'undelivered', error: 30099, reason: expect.stringContaining('30099') }],
])('shows what became of a text that Twilio queued: %s', async (code, shown) => {
  const server = await startServer(FLOWS, { carrier: { undelivered: () => code } });
  const { sid } = await server.call('x');
  await vi.waitFor(async () => expect(await textsOf(server, sid)).toMatchObject([shown]), 15_000);
  expect(server.log.filter((line) => line.includes('not delivered'))).toHaveLength(code ? 1 : 0);
});

it('ends at the final status, in whatever order the reports come', async () => {
  const server = await startServer({ 'x.ws': 'Hello.' });
  const { sid } = await server.call('x');
  const orders = fc.shuffledSubarray(['queued', 'sending', 'sent', 'sent', 'undelivered'], { minLength: 5 });
  await fc.assert(
    fc.asyncProperty(orders, async (statuses) => {
      const MessageSid = newSid();
      for (const MessageStatus of statuses)
        await post(`${server.url}/status/text?call=${sid}`, { MessageSid, MessageStatus });
      expect((await textsOf(server, sid)).at(-1)).toMatchObject({ id: MessageSid, status: 'undelivered' });
    }),
    { seed: 7, numRuns: 8 },
  );
});

it('forgets deliveries with their call', async () => {
  const server = await startServer(FLOWS);
  const { sid } = await server.call('x');
  await vi.waitFor(
    async () => expect(await textsOf(server, sid)).toMatchObject([{ status: 'delivered' }]),
    5000,
  );
  await erase(server.runtime, CALLER);
  expect(await server.runtime.store.db.selectFrom('deliveries').selectAll().execute()).toEqual([]);
});
