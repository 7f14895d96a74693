import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { describe, expect, it, vi } from 'vitest';
import { client, people, twilio } from '../campaigns/campaign.js';
import { readiness, until } from '../server/trouble.js';
import { needs } from '../support/needs.js';
import { faultyLink, freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project } from '../support/project.js';
import { CALLER, listen, newSid, ON_POSTGRES, post, startServer } from '../support/server.js';
import { talk } from '../support/talk.js';

const HEAD = '[[@ organization: Riverside Dental]] [[@ callback: +12025550100]] [[@ purpose: informational]]';
const CONFIRMED = /<Response><Say[^>]*>You will not get these calls again\. Goodbye\.<\/Say><Hangup\/>/;
const redirectIn = ({ xml }) => /<Redirect[^>]*>([^<]+)/.exec(xml)[1].replaceAll('&amp;', '&');

const outbound = (CallSid) => ({ CallSid, From: '+12025550100', To: CALLER, Direction: 'outbound-api' });

function listed({ db }) {
  const phones = db.selectFrom('dnc').select('phone');
  return vi.waitFor(async () => expect(await phones.execute()).toEqual([{ phone: CALLER }]), 15_000);
}

/** A campaign call that is hearing the holding line, for a request that lasts until `finish`. */
async function holding(rest) {
  const pending = [];
  const service = await listen((_request, response) => pending.push(response));
  const server = await startServer({ 'x.ws': `${HEAD} [[request a ${service}]] ${rest}` });
  const params = outbound(newSid());
  const send = (url, more) => post(url, { ...params, ...more });
  return {
    send,
    first: await send(`${server.url}/voice/x`),
    finish: () => pending.pop().end('{}'),
    hangUp: () => send(`${server.url}/status`, { CallStatus: 'completed' }),
    outcome: async () => (await server.row(params.CallSid)).outcome,
    isListed: () => listed(server.runtime.store),
  };
}

describe('the opt-out key, during a slow effect', () => {
  it('is confirmed once the effect is over, and is listened for while the caller waits', async () => {
    const { first, send, finish, isListed } = await holding('[[prompt Coming? [[response 1]] ]]');
    const [held, pressed] = await Promise.all([send(redirectIn(first)), send(first.next, { Digits: '9' })]);
    expect(held.xml).toMatch(/<Gather action="[^"]*optout=9/);
    finish();
    expect((await send(redirectIn(pressed))).xml).toMatch(CONFIRMED);
    await isListed();
  }, 30_000);

  it('counts although the caller hangs up before the effect is over', async () => {
    const { first, send, finish, hangUp, isListed } = await holding('We are closed today.');
    await send(first.next, { Digits: '9' });
    const gone = hangUp();
    finish();
    await gone;
    await isListed();
  }, 30_000);
});

it.skipIf(ON_POSTGRES)(
  'stores an opt-out after the outage in which its caller pressed the key and left',
  async () => {
    const server = await startServer({ 'x.ws': `${HEAD} We are closed today.` });
    const { store, settings } = server.runtime;
    const { next } = await post(`${server.url}/voice/x`, outbound('CA1'));
    const other = new Database(settings.DATABASE_URL.slice('file:'.length));
    other.exec('begin immediate');
    const commit = vi.spyOn(store, 'commit').mockRejectedValue(new Error('The connection was cut.'));
    await post(next, { ...outbound('CA1'), Digits: '9' });
    await vi.waitFor(() => expect(server.log.join()).toContain('cannot be written'), 15_000);
    commit.mockRestore();
    other.close();
    await listed(store);
  },
  40_000,
);

it('gives a call the outcome of an opt-out that was waiting for a request when the callee hung up', async () => {
  const { first, send, finish, hangUp, outcome } = await holding('[[prompt Coming? [[response 1]] ]]');
  const pressed = send(first.next, { Digits: '9' });
  await sleep(300);
  const gone = hangUp();
  await sleep(100);
  finish();
  await gone;
  expect(await outcome()).toBe('opted-out');
  await pressed;
}, 30_000);

describe.runIf(needs('PostgreSQL', await hasPostgres()))('a wish that meets an outage', () => {
  const WISHES = [
    { Digits: '9' },
    { SpeechResult: 'Stop calling me.' },
    { SpeechResult: 'Dejen de llamarme' },
  ];
  const TEXTS = ['STOP', 'Please stop texting me'];
  const phoneOf = (index) => `+1202555014${index}`;

  it.each([undefined, 'SIGKILL'])(
    'is confirmed, and listed before anybody is dialed (%s)',
    async (signal) => {
      const database = await freshDatabase();
      const link = await faultyLink(database);
      const { carrier, env } = await twilio();
      const files = project({ 'flows/visit.ws': `${HEAD} [[prompt Coming? [[response 1]] ]]` });
      const settings = { ...env, DATABASE_URL: link.url, WORDSCRIPT_SECRET: 'test-secret' };
      let server = await files.serve(settings);
      const calls = await Promise.all(
        WISHES.map(async (wish, index) => {
          const params = { ...outbound(newSid()), To: phoneOf(index) };
          const { xml } = await post(`${server.url}/voice/visit`, params);
          const action = [...xml.matchAll(/action="([^"]+)/g)].at(-1)[1].replaceAll('&amp;', '&');
          return async () => {
            const reply = await post(action, { ...params, ...wish });
            return reply.next ? post(reply.next, params) : reply;
          };
        }),
      );
      const texts = TEXTS.map((Body, index) => () => {
        const From = phoneOf(WISHES.length + index);
        return post(`${server.url}/sms/visit`, { MessageSid: newSid(), From, To: '+12025550100', Body });
      });

      link.refuse();
      const replies = await Promise.all([...calls, ...texts].map((send) => send()));
      for (const { xml } of replies.slice(0, WISHES.length)) expect(xml).toMatch(CONFIRMED);
      expect(replies.at(-1).xml).toContain('You are unsubscribed');
      if (signal) await server.stop(signal);
      link.mend();
      if (signal) server = await files.serve(settings);
      await until(async () => expect(await readiness(server)).toBe('200 ok'));

      const { start, reaches } = client(server.url);
      const phones = [...replies.keys(), 9].map(phoneOf);
      const campaign = await start(phones.map((phone) => ({ ...people(1)[0], phone })));
      await reaches(campaign, ({ contacts }) => contacts.waiting === 0 && carrier.placed.length > 0);
      expect(carrier.placed.map(({ to }) => to)).toEqual([phoneOf(9)]);
      expect(await query(database, 'select phone from dnc')).toHaveLength(replies.length);
    },
    90_000,
  );
});

it('lists a callee who asks in words over the relay, although their turn cannot be stored', async () => {
  let asked;
  const callee = { talk: (call) => new Promise(() => (asked = call)) };
  const { env } = await twilio({ population: () => callee });
  const script = `[[@ transport: relay]] ${HEAD} [[prompt Coming? [[response 1]] ]]`;
  const server = await startServer({ 'visit.ws': script }, { env });
  await client(server.url).start([{ ...people(1)[0], phone: CALLER }]);
  await until(() => expect(asked?.events.some(({ xml }) => xml?.includes('<ConversationRelay'))).toBe(true));
  vi.spyOn(server.runtime.store, 'commit').mockRejectedValue(new Error('The connection was cut.'));
  const said = asked.say('take me off your list').catch(() => {});
  await listed(server.runtime.store);
  vi.restoreAllMocks();
  await said;
}, 30_000);

describe("a phone's call screening", () => {
  const SCRIPT = `${HEAD} [[outcome reminded]] [[prompt Coming? [[response 1, yes]] ]]`;
  const SCREEN = "Hi, if you record your name and reason for calling, I'll see if this person is available.";
  it.each([
    [[SCREEN, null, null, null], 'screened'],
    [[SCREEN, 'Thanks, please stay on the line', { hangup: true }], 'screened'],
    [['Bitte nennen Sie Ihren Namen', { hangup: true }], 'screened'],
    [[SCREEN, 'yes'], 'reminded'],
    [[SCREEN, '5', { hangup: true }], 'reminded'],
    [['Who is this?', { hangup: true }], 'reminded'],
  ])('%j gives %s', async (answers, outcome) => {
    const call = { medium: 'robocall', direction: 'outbound' };
    expect((await talk(SCRIPT, answers, { call })).last).toMatchObject({ done: true, outcome });
  });
});
