import express from 'express';
import twilio from 'twilio';
import { expect, test } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { account, listen } from './application.js';

const text = { from: '+12025550100', to: '+12025550123', body: 'Ash & Oak + é' };

async function connect({ mount = (rest) => rest, prefix = '', token = account.authToken } = {}) {
  const carrier = createCarrier({ ...account, numbers: ['+12025550100', '+12025550101'] });
  const client = twilio(account.accountSid, token);
  client.api.baseUrl = (await listen(mount(carrier.rest))) + prefix;
  return { carrier, client };
}

test.each([
  ['at the root', {}],
  ['under a prefix', { prefix: '/carrier', mount: (rest) => express().use('/carrier', rest) }],
  ['behind a body parser', { mount: (rest) => express().use(express.urlencoded(), rest) }],
])('the twilio client sends and pages through texts %s', async (_name, options) => {
  const { carrier, client } = await connect(options);
  const { sid } = await client.messages.create(text);
  expect(carrier.messages).toEqual([{ sid, ...text }]);
  await client.messages.create({ ...text, to: '+12025550124' });
  await client.messages.create({ ...text, body: 'Last' });
  const listed = await client.messages.list({ to: text.to, pageSize: 1 });
  expect(listed.map(({ body }) => body)).toEqual(['Last', text.body]);
});

test.each([
  [{ to: '202-555-0123' }, 400, 21211],
  [{ from: '+1' }, 400, 21212],
  [{ body: '' }, 400, 21602],
  [{ body: 'a'.repeat(1601) }, 400, 21617],
  [{ body: 'a'.repeat(200_000) }, 413, 20413],
])('bad text %# is refused and not kept', async (change, status, code) => {
  const { carrier, client } = await connect();
  await expect(client.messages.create({ ...text, ...change })).rejects.toMatchObject({ status, code });
  expect(carrier.messages).toEqual([]);
});

test('a wrong token is refused', async () => {
  const { client } = await connect({ token: 'wrong' });
  await expect(client.messages.create(text)).rejects.toMatchObject({ status: 401, code: 20003 });
});

test('only the latest 1,000 texts are kept', async () => {
  const { carrier, client } = await connect();
  carrier.messages.push(...Array(1000).fill(text));
  const { sid } = await client.messages.create(text);
  expect([carrier.messages.length, carrier.messages.at(-1).sid]).toEqual([1000, sid]);
});

test('a number is found and pointed at a server, all or nothing', async () => {
  const { client } = await connect();
  const found = await client.incomingPhoneNumbers.list({ phoneNumber: '+12025550101' });
  expect(found).toHaveLength(1);
  const number = client.incomingPhoneNumbers(found[0].sid);
  await number.update({ voiceUrl: 'https://example.com/a' });
  await expect(number.update({ voiceUrl: 'https://example.com/b', smsUrl: 'b' })).rejects.toMatchObject({
    code: 21402,
  });
  expect(await number.fetch()).toMatchObject({ voiceUrl: 'https://example.com/a', voiceMethod: 'POST' });
  await expect(client.incomingPhoneNumbers('PN0').fetch()).rejects.toMatchObject({ status: 404 });
});
