import { expect, test } from 'vitest';
import { ACCOUNT, CALLER, listen, newSid, post, startServer } from '../../support/server.js';
import { talk } from '../../support/talk.js';

test.each([
  ['[[sms Hi [[prompt Well? [[response yes]] ]] ]]', 'part of a text'],
  ['[[sms Hi [[go on]] ]] [[! on]]', 'part of a text'],
  ['[[queue line [[record message]] ]]', 'waits in a queue'],
  ['[[transfer 5550100]]', 'country code'],
])('%s is refused', async (script, message) => {
  await expect(talk(script)).rejects.toThrow(message);
});

test.each(['sip:desk@example.org', 'client:desk', '"+1 (202) 555-0100"'])(
  'a call is transferred to %s',
  async (target) => {
    const call = await (await startServer({ 'a.ws': `[[transfer ${target}]] Unanswered.` })).call('a');
    await call.answer('no-answer');
    expect(call.heard).toBe('Unanswered.');
  },
);

test('a looked-up target that is no number runs else', async () => {
  const server = await startServer({ 'a.ws': '[[set to nobody]] [[transfer [[$ to]] [[else Failed.]] ]]' });
  expect((await server.call('a')).heard).toBe('Failed.');
});

test('a caller who hangs up on a recording still gets the text that follows it', async () => {
  const server = await startServer({ 'a.ws': 'Speak. [[record message]] [[sms We have your message.]]' });
  await (await server.call('a')).hangUp();
  await expect.poll(() => server.carrier.messages.map(({ body }) => body)).toEqual(['We have your message.']);
});

test('a waiting caller who is sent to a prompt can answer it', async () => {
  const script =
    '[[queue line [[go offer]] ]] [[section offer [[prompt Call back? [[response yes [[ Good. ]] ]] ]] ]]';
  const call = await (await startServer({ 'a.ws': script })).call('a');
  await call.say('yes');
  expect([call.heard, call.waiting]).toEqual(['Good.', 'ended']);
});

test('a hang-up while a text is being sent ends the call, and the text goes once', async () => {
  const sending = [];
  const env = { TWILIO_API_URL: await listen((_request, response) => sending.push(response)) };
  const server = await startServer({ 'a.ws': '[[sms Hello.]] [[prompt More? [[response yes]] ]]' }, { env });
  const form = { AccountSid: ACCOUNT.accountSid, CallSid: newSid(), From: CALLER, To: '+12025550100' };
  const first = post(`${server.url}/voice/a`, { ...form, CallStatus: 'ringing' });
  await expect.poll(() => sending.length, { timeout: 10_000 }).toBe(1);
  const over = post(`${server.url}/status`, { ...form, CallStatus: 'completed' });
  sending[0].writeHead(201, { 'content-type': 'application/json' }).end('{}');
  await Promise.all([first, over]);
  await expect.poll(async () => (await server.row(form.CallSid)).status).toBe('hangup');
  expect(sending).toHaveLength(1);
});

test('readings and spoken forms reach the caller, and the record keeps what is written', async () => {
  const script = '[[@ language: de-DE]] Code [[say-as digits 0472]] in [[sub Nine Elms [[ NineElms ]] ]].';
  const server = await startServer({ 'a.ws': script });
  const call = await server.call('a');
  expect(call.heard).toMatch(/^Code 0 ?4 ?7 ?2 in Nine Elms\.$/);
  expect(await server.events(call.sid)).toContainEqual(
    expect.objectContaining({ text: 'Code 0472 in NineElms.' }),
  );
});
