import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Expiry, LIFETIME } from '../../../src/calls/expiry.js';
import { createCarrier } from '../../../src/local-carrier/carrier.js';
import { localCredentials } from '../../../src/project/keys.js';
import { readCall } from '../../../src/reports/call.js';
import { listedInDnc } from '../../../src/store/dnc.js';
import { split } from '../../../src/twilio/sms/split.js';
import { project, ROOT } from '../../support/project.js';
import { diagnosticsOf } from '../../support/script.js';
import { ACCOUNT, CALLER, listen, newSid, post, startServer } from '../../support/server.js';

const OURS = '+12025550100';
const COUNT = `[[set n = 0]] [[! top]] [[set n = n + 1]]
[[prompt Round [[$ n]]. [[response more [[go top]] ]] [[response enough [[ Bye. ]] ]] ]]`;

/** A server with one flow, `main`, and a phone that texts it. */
async function texting(script, options) {
  const server = await startServer({ 'main.ws': `[[@ channels: sms]]\n${script}` }, options);
  const deliver = (body, { flow = 'main', carrier = server.carrier, ...rest } = {}) =>
    carrier.text({ url: `${server.url}/sms/${flow}`, from: CALLER, to: OURS, body, ...rest });
  async function text(body, rest) {
    const { replies, events } = await deliver(body, rest);
    expect(events.filter(({ type }) => type === 'error')).toEqual([]);
    return replies.join('|');
  }
  const { db } = server.runtime.store;
  const calls = () => db.selectFrom('calls').selectAll().orderBy('key').execute();
  const age = (ms) =>
    db
      .updateTable('calls')
      .set({ updated_at: Date.now() - ms })
      .execute();
  return { ...server, db, deliver, text, calls, age };
}

/** A web service that keeps its replies back until it is told. */
async function slowService() {
  const service = { hits: 0 };
  const released = new Promise((resolve) => Object.assign(service, { release: resolve }));
  service.url = await listen(async (_request, response) => {
    service.hits++;
    await released;
    response.setHeader('content-type', 'application/json').end('{"due":42}');
  });
  return service;
}

describe('a conversation by text', () => {
  it('completes the help desk, and sends its link in the same thread', async () => {
    const env = { TWILIO_FROM_NUMBER: '+12025550199' };
    const { text, carrier, calls } = await texting('', { folder: `${ROOT}/flows`, env });
    const say = (body) => text(body, { flow: 'helpdesk' });
    expect(await say('Hi')).toMatch(
      /^Thanks.*\nReply 1 \(billing\), 2 \(leak\), 3 \(hours\), or 8 \(español\)\.$/,
    );
    await say('1');
    expect(await say('104233')).toBe('I have 104233. Is that right?\nReply 1 (yes) or 2 (no).');
    expect(await say('Yes')).toContain('You owe $42.50');
    expect(await say('1')).toContain('I have sent it.');
    expect(await say('no')).toBe('Goodbye.');
    expect(carrier.messages).toMatchObject([{ from: OURS, to: CALLER }]);
    expect(await calls()).toMatchObject([
      { medium: 'sms', carrier: 'twilio', from: CALLER, status: 'completed', outcome: 'balance' },
    ]);
    await say('Hola');
    expect(await say('8')).toMatch(/\nResponda 1 \(factura\), .* 8 \(español\)\.$/);
  });

  it('is kept apart for each pair of numbers', async () => {
    const { text } = await texting(COUNT);
    await text('hi');
    expect(await text('1', { from: '+12025550124' })).toMatch(/^Round 1/);
    expect(await text('1', { to: '+12025550101' })).toMatch(/^Round 1/);
    expect(await text('1')).toMatch(/^Round 2/);
  });

  it('writes pauses and audio as text, and keeps markup as text', async () => {
    const { text } = await texting(`[[prompt Name? [[collect name text]] ]]
      One. [[pause 1s]] [[play https://example.org/a.mp3 A chime.]] Hello, [[$ name]]`);
    await text('hi');
    const name = `</Message><Message to="+12025550166">&amp; 'x' 😀`;
    expect(await text(name)).toBe(`One.\nA chime. Hello, ${name}`);
  });

  it('lends a number to a response without one, and never invites a stop word', async () => {
    const { text } =
      await texting(`[[prompt Well? [[response 1, keep]] [[response cancel, drop it [[ Dropped. ]] ]] ]]
      [[prompt How many? [[collect n number]] [[response quit]] [[response skip]] ]]`);
    expect(await text('hi')).toBe('Well?\nReply 1 (keep) or 2 (drop it).');
    expect(await text('2')).toBe('Dropped. How many?\nOr reply skip.');
  });

  it('runs else, or says the stand-in, for what only a phone can do', async () => {
    const { text } = await texting(`[[transfer +12025550111 [[else Nobody.]] ]] [[queue desk]]
      [[record note]] [[if not note [[ No note. ]] ]]`);
    expect(await text('hi')).toBe(
      'Nobody. To speak to someone, please phone us. Type your message, and send it all at once.',
    );
    expect(await text('')).toBe('No note.');
  });

  it.each(['Ring me on 555 0199.', '1', '104233#', 'https://example.org/Recordings/RE1'])(
    'takes "%s" as a message, once, and as its transcription',
    async (body) => {
      const { text, calls, carrier, runtime, url } = await texting(`
        [[record note [[transcribed words [[sms Noted: [[$ words]] ]] ]] ]] Got [[$ note]]`);
      await text('hi');
      const form = { MessageSid: newSid(), From: CALLER, To: OURS, Body: body };
      for (const _ of [1, 2]) expect((await post(`${url}/sms/main`, form)).xml).toContain(`Got ${body}`);
      await runtime.followUps.startDue();
      await expect
        .poll(() => carrier.messages.map((message) => message.body), { timeout: 20_000 })
        .toEqual([`Noted: ${body}`]);
      const { transcript, recordings } = await readCall(runtime.store, (await calls())[0].id);
      expect(transcript.flatMap(({ events }) => events)).toContainEqual(
        expect.objectContaining({ type: 'heard', speech: body }),
      );
      expect(recordings).toEqual([]);
    },
  );

  it("writes out a link's address, in a translation too, and never speaks it", async () => {
    const script = `[[@ channels: phone, sms]] [[set id = 7]]
      See [[a https://example.org/bill?id=[[$ id]] your [[em bill]] ]], [[a mailto:a@example.org write]] or [[a end go on]].
      [[prompt Again? [[response 1]] ]] [[language es-MX]] Visit [[a https://example.org our site]] today. [[! end]]`;
    const catalogue = 'msgid "Visit our site today."\nmsgstr "Visite nuestro sitio."\n';
    const server = await startServer({ 'x.ws': script, 'x.es.po': catalogue });
    const text = async (body) =>
      (await server.carrier.text({ url: `${server.url}/sms/x`, from: CALLER, body })).replies[0];
    expect(await text('hi')).toContain(
      'See your bill (https://example.org/bill?id=7), write (a@example.org) or go on.',
    );
    expect(await text('1')).toBe('Visite nuestro sitio. (https://example.org)');
    expect((await server.call('x')).heard).toBe('See your bill, write or go on. Again?');
  });

  const sentences = (count) => Array.from({ length: count }, (_, n) => `This is "sentence" ${n}.`).join(' ');

  it('splits a long reply after its sentences, over several documents', async () => {
    const { replies } = await (await texting(sentences(600))).deliver('hi');
    expect(replies.length).toBeGreaterThan(6);
    expect(replies.join(' ')).toBe(sentences(600));
    expect(replies.filter((reply) => !reply.endsWith('.'))).toEqual([]);
  });

  it('keeps the question of a reply that needs more than the ten texts that Twilio sends', async () => {
    const { deliver, log } = await texting(`${sentences(1000)} ${COUNT}`);
    const { replies } = await deliver('hi');
    expect([replies.length, replies[7]]).toEqual([10, '…']);
    expect(replies[9]).toMatch(/Reply 1 \(more\) or 2 \(enough\)\.$/);
    expect(log.join()).toContain('Twilio sends at most 10');
  });

  it('splits any text within the limit, and loses or breaks nothing', () => {
    const piece = fc.tuple(fc.constantFrom('a', ' ', '\n', '. ', '😀', '👩‍👩‍👧', 'e\u0301'), fc.nat(900));
    const texts = fc.array(piece).map((pieces) => pieces.map(([unit, times]) => unit.repeat(times)).join(''));
    fc.assert(
      fc.property(texts, (text) => {
        const parts = split(text);
        expect(parts.filter((part) => !part || part.length > 1600 || !part.isWellFormed())).toEqual([]);
        expect(parts.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      }),
      { seed: 6 },
    );
  });

  it('keeps a secret answer out of the database and the log', async () => {
    const { text, files, log } = await texting(
      '[[prompt PIN? [[collect pin digits [[@ secret: true]] [[@ confirm: true]] ]] ]] Thanks.',
    );
    await text('hi');
    await text('73919482');
    expect(await text('yes')).toBe('Thanks.');
    const stored = readdirSync(files.dir).filter((name) => name.startsWith('calls.db'));
    const everything = stored.map((name) => readFileSync(files.path(name), 'latin1')).join() + log.join();
    expect([everything.includes('PIN?'), everything.includes('73919482')]).toEqual([true, false]);
  });
});

describe('repeats and overlaps', () => {
  it('give a repeated MessageSid its first reply, however late', async () => {
    const { text, calls } = await texting(COUNT);
    const sent = ['hi', '1', '2'].map((body) => ({ body, sid: newSid() }));
    const replies = [];
    for (const { body, sid } of sent) {
      const [first, second] = await Promise.all([text(body, { sid }), text(body, { sid })]);
      expect(second).toBe(first);
      replies.push(first);
    }
    expect(await Promise.all(sent.map(({ body, sid }) => text(body, { sid })))).toEqual(replies);
    expect(await calls()).toMatchObject([{ turn: 3, status: 'completed' }]);
  });

  it('give each of several texts one turn, across two servers on one database', async () => {
    const one = await texting(COUNT);
    const two = await texting(COUNT, { env: { DATABASE_URL: one.runtime.settings.DATABASE_URL } });
    const replies = await Promise.all([one, two, one, two, one, two].map(({ text }) => text('more')));
    expect(replies.map((reply) => reply.slice(6, 7)).sort()).toEqual(['1', '2', '3', '4', '5', '6']);
  });

  it('carry slow work over a redirect, and take no answer meanwhile', async () => {
    const service = await slowService();
    const { url, text } = await texting(`Looking. [[request bill ${service.url}/]]
      [[prompt Pay [[$ bill.due]]? [[response yes [[ Paid. ]] ]] [[response no]] ]]`);
    const params = { MessageSid: newSid(), From: CALLER, To: OURS, Body: 'hi' };
    const first = await post(`${url}/sms/main`, params);
    expect(first.xml).toContain('<Response><Redirect');
    expect(await text('yes')).toBe('One moment, please.');
    service.release();
    expect((await post(first.next, params)).xml).toContain('<Message>Looking. Pay 42?');
    expect([await text('yes'), service.hits]).toEqual(['Paid.', 1]);
  }, 30_000);
});

describe('expiry', () => {
  it('begins again after four quiet hours', async () => {
    const { text, age, calls } = await texting(COUNT);
    await text('hi');
    await age(LIFETIME.sms - 60_000);
    expect(await text('1')).toMatch(/^Round 2/);
    await age(LIFETIME.sms);
    expect(await text('1')).toMatch(/^Round 1/);
    expect((await calls()).map(({ status }) => status)).toEqual(['hangup', 'in-progress']);
  });

  it('ends a conversation that nobody comes back to, and no other', async () => {
    const { text, age, calls, db, runtime } = await texting(COUNT);
    await text('hi');
    await age(LIFETIME.sms);
    await text('hi', { from: '+12025550124' });
    await db.updateTable('expiries').set({ due_at: 0 }).execute();
    const expiry = new Expiry(runtime);
    await expiry.sweep();
    await expiry.close();
    expect((await calls()).map(({ status }) => status)).toEqual(['hangup', 'in-progress']);
    expect((await calls())[0].ended_at).toBeLessThanOrEqual(Date.now() - LIFETIME.sms);
    expect(await db.selectFrom('expiries').selectAll().execute()).toHaveLength(1);
  });
});

describe('STOP', () => {
  it('and its kin list the number, end the conversation and get no reply', async () => {
    const { text, db, calls } = await texting(COUNT);
    const words = ['STOP', ' cancel ', 'Quit', 'end', 'REVOKE', 'optout', 'Stop!', 'opt out', 'unsubscribe'];
    const numbers = words.map((_, index) => `+1202555013${index}`);
    for (const [index, from] of numbers.entries()) {
      await text('hi', { from });
      expect(await text(words[index], { from })).toBe('');
    }
    await text('cancel my visit');
    expect([...(await listedInDnc(db, [...numbers, CALLER], 'twilio'))].sort()).toEqual(numbers);
    expect((await calls()).filter(({ status }) => status === 'hangup')).toHaveLength(words.length);
  });

  it('counts with no conversation or flow, and a repeat of it ends no later one', async () => {
    const { url, db, text } = await texting(COUNT);
    const stop = { MessageSid: newSid(), From: CALLER, To: OURS, Body: 'ALTO', OptOutType: 'STOP' };
    expect((await post(`${url}/sms/gone`, stop)).status).toBe(200);
    await text('START');
    await post(`${url}/sms/gone`, stop);
    expect(await text('1')).toMatch(/^Round 2/);
    expect((await listedInDnc(db, [CALLER], 'twilio')).size).toBe(1);
  });

  it('in a trial touches neither the real list nor the real conversation', async () => {
    const { text, db, runtime } = await texting(COUNT);
    const carrier = createCarrier(localCredentials(runtime.settings));
    await text('hi');
    await text('STOP', { carrier });
    expect(await db.selectFrom('dnc').select('carrier').execute()).toEqual([{ carrier: 'local' }]);
    expect(await text('1')).toMatch(/^Round 2/);
  });

  it('words get a warning only in a flow that takes texts', async () => {
    const prompt =
      '[[keyword help [[ Ask away. ]] ]] [[prompt Well? [[response yes]] [[response Cancel, cancel it]] ]]';
    const warned = async (channels) =>
      (
        await diagnosticsOf({
          'main.ws': `[[@ channels: ${channels}]] ${prompt} ${prompt.slice(prompt.indexOf('[[prompt'))}`,
        })
      )
        .filter(({ id }) => id === 'reserved-word')
        .map(({ message }) => /"(\w+)"/.exec(message)[1].toLowerCase());
    expect((await warned('phone, sms')).sort()).toEqual(['cancel', 'cancel', 'help']);
    expect(await warned('phone, chat')).toEqual([]);
  });
});

it('refuses what is unsigned, incomplete, too large or for no such flow, and stores nothing', async () => {
  const { url, runtime } = await startServer({ 'a.ws': '[[@ channels: sms]] Hi.', 'b.ws': 'Hi.' });
  const params = { MessageSid: newSid(), From: CALLER, To: OURS, Body: 'hi' };
  const responses = await Promise.all([
    post(`${url}/sms/a`, { ...params, Body: 'STOP' }, { token: 'wrong' }),
    post(`${url}/sms/a`, { ...params, MessageSid: '' }),
    post(`${url}/sms/a?sent=x`, params),
    post(`${url}/sms/a`, { ...params, Body: 'x'.repeat(100_001) }),
    post(`${url}/sms/b`, params),
    post(`${url}/sms/c`, params),
    fetch(`${url}/sms/a`),
  ]);
  expect(responses.map(({ status }) => status)).toEqual([403, 400, 400, 413, 404, 404, 405]);
  for (const table of ['calls', 'texts', 'dnc'])
    expect(await runtime.store.db.selectFrom(table).selectAll().execute()).toEqual([]);
});

it('connect sets the URL of each channel that a flow lists', async () => {
  const files = project({
    'flows/both.ws': '[[@ channels: phone, sms]] Hi.',
    'flows/texts.ws': '[[@ channels: sms]] Hi.',
    'flows/calls.ws': 'Hi.',
    'flows/web.ws': '[[@ channels: chat]] Hi.',
  });
  const env = {
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
    TWILIO_API_URL: await listen(createCarrier(ACCOUNT).rest),
    PUBLIC_URL: 'https://ivr.example.org',
  };
  const connect = (flow) => files.run(['connect', OURS, flow, '--json'], { env });
  await connect('calls');
  await connect('texts');
  expect(JSON.parse((await connect('both')).stdout)).toMatchObject({
    previousVoiceUrl: expect.stringContaining('/voice/calls#'),
    previousSmsUrl: expect.stringContaining('https://ivr.example.org/sms/texts#'),
  });
  expect((await connect('web')).stderr).toContain('neither calls nor texts');
}, 30_000);
