import { describe, expect, it } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { readSettings } from '../../src/project/settings.js';
import { twilioAccount } from '../../src/twilio/account.js';
import { diagnose } from '../../src/twilio/doctor/diagnose.js';
import { pointNumber } from '../../src/twilio/numbers.js';
import { project } from '../support/project.js';
import { ACCOUNT, listen, startServer } from '../support/server.js';

const [OURS, SPARE, MOBILE] = ['+12025550100', '+12025550101', '+12025550102'];
const KEY = { TWILIO_API_KEY: `SK${'2'.repeat(32)}`, TWILIO_API_SECRET: 'key-secret' };
const apiKeys = { [KEY.TWILIO_API_KEY]: KEY.TWILIO_API_SECRET };

/** An account whose number is connected to a running server. */
async function connected(options) {
  const server = await startServer({ 'menu.ws': 'Hello.' });
  const env = {
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
    TWILIO_FROM_NUMBER: OURS,
    TWILIO_API_URL: await listen(createCarrier({ ...ACCOUNT, apiKeys, verified: [MOBILE], ...options }).rest),
    PUBLIC_URL: server.url,
  };
  const account = twilioAccount(readSettings(env));
  await pointNumber(account, OURS, { base: server.url, flow: 'menu', calls: true });
  const { incomingPhoneNumbers } = await account.client();
  const change = async (fields) => (await incomingPhoneNumbers.list({ phoneNumber: OURS }))[0].update(fields);
  async function faults(more) {
    const findings = await diagnose(readSettings({ ...env, ...more }), ['menu']);
    return findings
      .filter(({ level }) => level !== 'ok')
      .map((each) => `${each.level}: ${each.message} ${each.mend}`);
  }
  return { server, env, change, faults };
}

const says = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('doctor', () => {
  it('finds nothing wrong with a good set-up, and changes nothing', async () => {
    const { server, faults } = await connected();
    expect([await faults(), await faults(KEY)]).toEqual([[], []]);
    expect(await server.runtime.store.db.selectFrom('calls').selectAll().execute()).toEqual([]);
  });

  it('names a trial account, and only warns of a spare number', async () => {
    const { faults } = await connected({ trial: true, numbers: [OURS, SPARE] });
    expect(await faults()).toEqual(
      says(/^problem: .*trial account.*Upgrade/, /^warning: \+12025550101 has no webhook/),
    );
  });

  it('names a wrong token, key or caller id', async () => {
    const { faults } = await connected();
    const wrongToken = says(
      /^problem: Twilio refuses the auth token.*TWILIO_AUTH_TOKEN/,
      /refuses this account's signature/,
    );
    expect(await faults({ TWILIO_AUTH_TOKEN: 'wrong' })).toEqual(wrongToken);
    expect(await faults({ ...KEY, TWILIO_AUTH_TOKEN: 'wrong' })).toEqual(wrongToken);
    expect(await faults({ ...KEY, TWILIO_API_SECRET: 'wrong' })).toEqual(
      says(/^problem: Twilio refuses the API key/),
    );
    expect(await faults({ TWILIO_FROM_NUMBER: '' })).toEqual(says(/no caller id.*TWILIO_FROM_NUMBER/));
    expect(await faults({ TWILIO_FROM_NUMBER: SPARE })).toEqual(
      says(/^problem: The caller id .* is neither/),
    );
    expect(await faults({ TWILIO_FROM_NUMBER: MOBILE })).toEqual(says(/^warning: .*cannot send texts/));
  });

  it("names what is wrong with a number's webhook", async () => {
    const { server, change, faults } = await connected();
    const good = {
      voiceUrl: `${server.url}/voice/menu`,
      voiceMethod: 'POST',
      voiceApplicationSid: '',
      statusCallback: `${server.url}/status`,
    };
    for (const [fields, fault] of [
      [
        { voiceUrl: 'https://me:pw@old.example.org/ivr?key=1' },
        /^problem: .*elsewhere, at https:\/\/old.example.org\/ivr\. .*wordscript connect/,
      ],
      [{ voiceUrl: `${server.url}/voice/gone` }, /^problem: .*"gone", which is not in the flows folder/],
      [{ voiceMethod: 'GET' }, /^problem: .*must use POST.*connect \+12025550100 menu/],
      [{ voiceApplicationSid: 'AP1' }, /^problem: .*TwiML app/],
      [{ statusCallback: '' }, /^warning: .*not told when they end/],
    ]) {
      await change({ ...good, ...fields });
      expect.soft(await faults()).toEqual(says(fault));
    }
  });

  it('names a public address that does not lead to the server', async () => {
    const { faults } = await connected();
    const answering = (status, headers) =>
      listen((_request, response) => response.writeHead(status, headers).end());
    for (const [PUBLIC_URL, fault] of [
      ['', /PUBLIC_URL is not set/],
      [await listen((request) => request.socket.destroy()), /cannot be reached.*wordscript serve/],
      [await answering(502), /HTTP 502.*forwards to its PORT/],
      [await answering(200), /HTTP 200/],
      [await answering(301, { location: '/login' }), /redirects to \/login/],
    ])
      expect.soft((await faults({ PUBLIC_URL })).at(-1)).toMatch(fault);
  });

  it('is a command that fails only for a problem, and shows no secret', async () => {
    const { env } = await connected();
    const { run } = project({ 'flows/menu.ws': 'Hello.' });
    const [none, wrong, malformed] = await Promise.all([
      run(['doctor']),
      run(['doctor'], { env: { ...env, TWILIO_AUTH_TOKEN: 'mistyped-token' } }),
      run(['doctor', '--json'], { env: { ...env, TWILIO_API_KEY: KEY.TWILIO_API_KEY } }),
    ]);
    expect([none.code, wrong.code, malformed.code]).toEqual([0, 1, 1]);
    expect(none.stdout).toContain('no Twilio account');
    expect(wrong.stdout).toContain('refuses the auth token');
    expect(wrong.stdout + wrong.stderr).not.toContain('mistyped-token');
    expect(JSON.parse(malformed.stdout).findings[0].message).toContain('TWILIO_API_SECRET must be set');
  });
});

describe('REST', () => {
  it('uses an API key, while webhooks are still checked with the token', async () => {
    const carrier = createCarrier({ ...ACCOUNT, apiKeys });
    const logins = [];
    const TWILIO_API_URL = await listen((request, response) => {
      logins.push(atob(request.headers.authorization.slice('Basic '.length)));
      carrier.rest(request, response);
    });
    const server = await startServer(
      { 'x.ws': '[[sms Hi. [[else Failed.]] ]] Done.' },
      { env: { ...KEY, TWILIO_API_URL } },
    );
    expect((await server.call('x')).heard).toMatch(/^(One moment, please\. )?Done\.$/);
    expect(logins).toEqual([`${KEY.TWILIO_API_KEY}:key-secret`]);
    await carrier.close();
  });

  it.each([
    [{}, 'api.twilio.com'],
    [{ TWILIO_REGION: 'IE1' }, 'api.dublin.ie1.twilio.com'],
    [{ TWILIO_REGION: 'au1' }, 'api.sydney.au1.twilio.com'],
    [{ TWILIO_REGION: 'us1', TWILIO_EDGE: 'umatilla' }, 'api.umatilla.us1.twilio.com'],
  ])('with %j is addressed to %s', async (env, host) => {
    const settings = { TWILIO_ACCOUNT_SID: ACCOUNT.accountSid, TWILIO_AUTH_TOKEN: 'x', ...env };
    const client = await twilioAccount(readSettings(settings)).client();
    expect(client.getHostname('api.twilio.com', client.edge, client.region)).toBe(host);
  });
});
