import Database from 'better-sqlite3';
import fc from 'fast-check';
import twilio from 'twilio';
import { describe, expect, it, vi } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { CALLER, newSid, ON_POSTGRES, post, startServer } from '../support/server.js';
import { elementsIn } from '../support/xml.js';

const SCRIPT = `[[prompt Pay now? [[response yes, 1]] ]]
You owe us.
[[pay receipt 42.5
  [[@ connector: Stripe_1]] [[@ description: Fees & <fines>]]
  [[else It was [[$ pay.result]]. [[exit]] ]]
]]
[[sms Paid: [[$ receipt.confirmation]] ]]
Card [[$ receipt.last4]] was charged.`;
const FLOWS = { 'x.ws': SCRIPT, 'relay.ws': `[[@ transport: relay]]\n${SCRIPT}` };
const CARD = ['5555555555554444', '1139', '8642', '73951'];

const charges = (call) => call.events.filter(({ type }) => type === 'charge');
const pays = (...documents) => documents.flatMap((xml) => elementsIn(xml, 'Pay'));

async function atPayment(server, flow = 'x') {
  const call = await server.call(flow);
  await call.press('1');
  expect(call.waiting).toBe('pay');
  return call;
}

/** Takes a call to its payment by hand. `start` is the URL that gives the Pay. */
async function byHand(server) {
  const call = { CallSid: newSid(), From: CALLER, To: '+12025550100' };
  const send = (url, params) => post(url, { ...call, ...params });
  const answer = (await send(`${server.url}/voice/x`)).next;
  return { call, send, answer, start: (await send(answer, { Digits: '1' })).next };
}
const SUCCESS = {
  Result: 'success',
  PaymentConfirmationCode: 'ch_1',
  PaymentCardNumber: 'xxxx-xxxx-xxxx-1111',
};

describe.each(['x', 'relay'])('a payment in %s.ws', (flow) => {
  it('goes each way that Twilio reports', async () => {
    const server = await startServer(FLOWS);
    const keyed =
      (...keys) =>
      async (call) => {
        for (const each of keys) await call.press(each);
      };
    for (const [act, heard, charged] of [
      [keyed(...CARD), 'Card 4444 was charged.', 1],
      [keyed('4242424242424241', ...CARD), 'Card 4444 was charged.', 1],
      [keyed('4000000000000002', ...CARD.slice(1)), 'It was declined.', 0],
      [keyed('1', '2', '3'), 'It was invalid.', 0],
      [keyed(CARD[0], '*'), 'It was cancelled.', 0],
      [(call) => call.answer('failed'), 'It was unknown.', 0],
      [(call) => call.press(CARD[0]).then(call.hangUp), '', 0],
    ]) {
      const call = await atPayment(server, flow);
      await act(call);
      expect([call.heard, call.waiting, charges(call).length]).toEqual([heard, 'ended', charged]);
      expect((await server.row(call.sid)).status).toBe(heard ? 'completed' : 'hangup');
    }
    expect(server.carrier.messages).toHaveLength(2);
  });

  it('is not offered again when any of its webhooks is repeated', async () => {
    const server = await startServer(FLOWS);
    const call = await atPayment(server, flow);
    const repeatAll = async () => {
      const requests = call.events.filter(({ type, url }) => type === 'request' && url.includes('/voice/'));
      for (const { url, params } of requests) expect(pays((await post(url, params)).xml)).toEqual([]);
    };
    await repeatAll();
    await call.answer('completed');
    await repeatAll();
    expect([call.heard, charges(call).length, server.carrier.messages.length]).toEqual([
      'Card 4242 was charged.',
      1,
      1,
    ]);
  });
});

it('is what the twilio package writes', async () => {
  const { send, start } = await byHand(await startServer(FLOWS));
  const { xml, next: action } = await send(start);
  const expected = new twilio.twiml.VoiceResponse();
  expected.pay({
    action,
    chargeAmount: '42.50',
    currency: 'usd',
    paymentConnector: 'Stripe_1',
    description: 'Fees & <fines>',
    language: 'en-US',
    postalCode: 'true',
    maxAttempts: 3,
    timeout: 10,
  });
  expected.redirect({ method: 'POST' }, action);
  expect(elementsIn(xml)).toEqual(elementsIn(expected.toString()));
});

it('is sent once, however its requests overlap between two servers', async () => {
  const first = await startServer(FLOWS);
  const second = await startServer(FLOWS, { env: { DATABASE_URL: first.runtime.settings.DATABASE_URL } });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.boolean(), { minLength: 2, maxLength: 6 }), async (places) => {
      const { send, start } = await byHand(first);
      const replies = await Promise.all(
        places.map((other) => send(other ? start.replace(first.url, second.url) : start)),
      );
      expect(pays(...replies.map(({ xml }) => xml))).toHaveLength(1);
      // The repeats have decided nothing, so the payment that is running still counts.
      expect((await send(replies.find(({ xml }) => pays(xml).length).next, SUCCESS)).xml).toContain('1111');
    }),
    { seed: 15, numRuns: 6 },
  );
});

it('runs else, and charges nothing, when the reply with the Pay was lost', async () => {
  const { send, start } = await byHand(await startServer(FLOWS));
  await send(start);
  expect((await send((await send(start)).next)).xml).toContain('It was unknown.');
});

it('still counts when the caller hangs up as the card is charged, whichever report comes first', async () => {
  const server = await startServer(FLOWS);
  for (const statusFirst of [true, false]) {
    const { send, start } = await byHand(server);
    const action = (await send(start)).next;
    if (statusFirst) await send(`${server.url}/status`, { CallStatus: 'completed' });
    await send(action, { ...SUCCESS, CallStatus: 'completed' });
  }
  await vi.waitFor(
    () => expect(server.carrier.messages.map(({ body }) => body)).toEqual(['Paid: ch_1', 'Paid: ch_1']),
    10_000,
  );
});

it.skipIf(ON_POSTGRES)(
  'still counts when its result comes while the database is down',
  { timeout: 60_000 },
  async () => {
    const server = await startServer(FLOWS);
    const { send, start } = await byHand(server);
    const action = (await send(start)).next;
    const other = new Database(server.files.path('calls.db'));
    other.exec('begin immediate');
    const commit = vi
      .spyOn(server.runtime.store, 'commit')
      .mockRejectedValue(new Error('The connection was cut.'));
    expect((await send(action, SUCCESS)).xml).toContain('something went wrong');
    commit.mockRestore();
    other.close();
    await vi.waitFor(
      () => expect(server.carrier.messages.map(({ body }) => body)).toEqual(['Paid: ch_1']),
      30_000,
    );
  },
);

it('leaves no card data in the log, a hook or the store', async () => {
  const told = [];
  const onlooker = {
    manifest: { name: 'Onlooker' },
    install({ hooks }) {
      for (const group of [hooks.call, hooks.speech, hooks.prompt])
        for (const hook of Object.values(group)) hook.tap((event) => void told.push(event));
    },
  };
  const server = await startServer(FLOWS, { plugins: [onlooker] });
  const { send, start } = await byHand(server);
  const card = {
    ExpirationDate: 'EXPIRY',
    PaymentCardPostalCode: 'POSTAL',
    SecurityCode: 'CVC',
    PaymentToken: 'TOKEN',
  };
  await send((await send(start)).next, { ...SUCCESS, ...card, PaymentCardNumber: 'NUMBER-1111' });
  const other = await byHand(server);
  await other.send((await other.send(other.start)).next, {
    ...card,
    Result: 'NUMBER',
    PaymentError: 'NUMBER',
    ConnectorError: 'NUMBER',
  });
  const { db } = server.runtime.store;
  const rows = await Promise.all(
    (await db.introspection.getTables())
      .filter(({ schema }) => schema !== 'bullmq')
      .map(({ name }) => db.selectFrom(name).selectAll().execute()),
  );
  const everything = JSON.stringify([told, server.log, rows]);
  expect(JSON.stringify(told)).toContain('1111');
  expect(everything).toContain('ch_1');
  expect(everything).not.toMatch(/EXPIRY|POSTAL|CVC|TOKEN|NUMBER/);
});

it('gives plugins none of its audio', async () => {
  const frames = [];
  const install = ({ hooks }) => void hooks.audio.didReceive.tap((frame) => void frames.push(frame));
  const server = await startServer(
    { 'x.ws': '[[pay r 5]]' },
    { plugins: [{ manifest: { name: 'Ear' }, install }] },
  );
  const call = await server.call('x');
  await call.say('four two four two, four two four two');
  await call.hangUp();
  await vi.waitFor(() => expect(frames.at(-1)?.last).toBe(true), 10_000);
  expect(frames.at(-1).withheld).toBeGreaterThan(100);
  expect(frames.filter(({ samples }) => samples.some(Boolean))).toEqual([]);
});

it('charges what say-as says, in its currency, and never an amount that is none', async () => {
  const script = (due, attributes = '') =>
    `${attributes} [[set due ${due}]] [[pay r [[$ due]] [[else No: [[$ pay.result]]. ]] ]]`;
  const cases = [
    ['$1,280.05', '', '1280.05 usd en-US'],
    ['9,50', '[[@ language: de-AT]]', '9.50 eur de-DE'],
    ['£3', '', '3.00 gbp en-US'],
    ['1200', '[[@ currency: JPY]]', '1200 jpy en-US'],
    ['= 0.1 + 0.2', '[[@ language: fr-CA]]', '0.30 cad fr-CA'],
    ...['0', '0.004', '-5', '1000001', 'soon'].map((due) => [due, '', undefined]),
  ];
  const server = await startServer(
    Object.fromEntries(cases.map(([due, more], nth) => [`p${nth}.ws`, script(due, more)])),
  );
  for (const [nth, [due, , sent]] of cases.entries()) {
    const call = await server.call(`p${nth}`);
    const [pay] = pays(...call.events.flatMap(({ xml }) => xml ?? []));
    const { chargeAmount, currency, language } = pay?.attributes ?? {};
    expect
      .soft(pay ? `${chargeAmount} ${currency} ${language}` : call.heard, due)
      .toBe(sent ?? 'No: failed.');
  }
});

it('never thanks a caller for a payment that failed, on the phone or in writing', async () => {
  const server = await startServer({ 'x.ws': '[[@ channels: phone, sms]] [[pay r 5]] Thank you.' });
  const call = await server.call('x');
  await call.answer('declined');
  const { replies } = await server.carrier.text({ url: `${server.url}/sms/x`, body: 'Hi' });
  expect([call.heard, ...replies]).toEqual(
    Array(2).fill('Sorry, I could not complete the payment. Please contact us.'),
  );
});

it.each([
  ['[[pay r 0]]', 'bad-value'],
  ['[[pay r -5]]', 'bad-value'],
  ['[[pay r 4.999]]', 'bad-value'],
  ['[[pay r 2000000]]', 'bad-value'],
  ['[[set due 5]] [[pay r due]]', /\[\[\$ due\]\]/],
  ['[[pay r]]', 'missing-word'],
  ['Hi. [[finally [[pay r 5]] ]]', 'waits-unheard'],
  ['[[sms Hi [[pay r 5]] ]]', 'misplaced-child'],
])('%s is an error', async (script, cause) => {
  const { diagnostics } = await createWordscriptEngine()
    .compile(script)
    .catch((error) => error);
  expect(diagnostics.map(({ id, message }) => `${id} ${message}`).join('\n')).toMatch(cause);
});
