import { expect, it } from 'vitest';
import { readSettings } from '../../src/project/settings.js';
import { dialing, people } from '../campaigns/campaign.js';
import { ACCOUNT, newSid, post, startServer } from '../support/server.js';
import { openSocket, socketIn } from '../support/sockets.js';

const OLD = 'the-old-token';
const rotating = { TWILIO_AUTH_TOKEN: OLD, TWILIO_SECONDARY_AUTH_TOKEN: ACCOUNT.authToken };

it('takes a call that begins under one token and goes on under the other, and no third', async () => {
  const script = '[[@ transport: relay]] [[prompt First? [[response 1]] ]]';
  const { url } = await startServer({ 'x.ws': script }, { env: rotating });
  const CallSid = newSid();
  const { xml } = await post(`${url}/voice/x`, { CallSid }, { token: OLD });
  const relay = socketIn(xml, 'ConversationRelay');
  const { send, reply } = await openSocket(relay.url, { token: ACCOUNT.authToken });
  send({ type: 'setup', callSid: CallSid, customParameters: { token: relay.token } });
  expect(JSON.stringify(await reply())).toContain('First?');
  expect((await post(`${url}/status`, { CallSid })).status).toBe(204);
  expect((await post(`${url}/status`, { CallSid }, { token: 'another' })).status).toBe(403);
});

it('dials on with the other token once the first is refused, and keeps to it', async () => {
  const tokens = [];
  const intercept = ({ headers }) => void tokens.push(atob(headers.authorization.slice(6)).split(':')[1]);
  const { start, reaches, placed } = await dialing({ env: rotating, intercept });
  await reaches(await start(people(3), { concurrency: 1 }), 'completed');
  expect([placed.length, tokens.filter((token) => token === OLD).length]).toEqual([3, 1]);
});

it('refuses a secondary token with no first, and a fallback that is no number', () => {
  expect(() => readSettings({ TWILIO_SECONDARY_AUTH_TOKEN: 'x' })).toThrow('TWILIO_AUTH_TOKEN must be set');
  expect(() => readSettings({ FALLBACK_NUMBER: '<Hangup/>' })).toThrow('FALLBACK_NUMBER must be a number');
});
