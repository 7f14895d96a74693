import { expect, it } from 'vitest';
import { CALLER, startServer, testDatabase } from '../support/server.js';
import { LINES } from './lines.js';

const script = (transport) => `[[@ channels: phone, sms, chat]] ${transport}
[[prompt How can I help?
  [[response billing [[examples I think I was charged twice]] Billing. ]]
  [[response deliveries [[examples my order never arrived]] Deliveries. ]]
]]
[[prompt Your postcode? [[collect zip postcode]] ]]
Thank you, [[$ zip]].`;

it.each(Object.keys(LINES))('an open question is clarified over %s', async (channel) => {
  const server = await startServer({ 'x.ws': script(channel === 'relay' ? '[[@ transport: relay]]' : '') });
  const line = await LINES[channel].open({ server }, 'x', { from: CALLER });
  for (const input of [{ speech: 'maybe my order' }, { keys: '1' }, { speech: 'oh two one three four' }])
    await line.act(input, { prompt: {} });
  expect(line.received()).toMatch(/Did you mean deliveries\?.*Deliveries\..*Thank you, 02134\./s);
});

it("another server takes the yes, and the recogniser's confidence is stored", async () => {
  const env = { DATABASE_URL: await testDatabase() };
  const first = await startServer({ 'x.ws': script('') }, { env });
  const text = ({ carrier, url }, body) => carrier.text({ url: `${url}/sms/x`, from: CALLER, body });
  await text(first, 'Hello');
  await text(first, 'maybe my order');
  const second = await startServer({ 'x.ws': script('') }, { env });
  expect((await text(second, 'yes')).replies.join()).toContain('Deliveries.');

  const call = await second.call('x');
  await call.say('you charged me twice');
  expect(await second.events(call.sid)).toContainEqual(
    expect.objectContaining({ type: 'match', by: 'examples', confidence: 0.9 }),
  );
});
