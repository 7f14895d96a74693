import { describe, expect, it } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { CALLER, newSid, post, startServer } from '../support/server.js';

const HEAD = '[[@ organization: Riverside Dental]] [[@ callback: +12025550100]] [[@ purpose: informational]]';
const ASK = `${HEAD} Hello. [[prompt Coming? [[@ input: keys]] [[response 1, yes [[ Good. ]] ]] ]] [[voicemail We missed you.]]`;
const said = (xml) => [...xml.matchAll(/<Say[^>]*>(.*?)<\/Say>/g)].map(([, text]) => text).join(' ');
const outsideGathers = (xml) => said(xml.replace(/<Gather.*?<\/Gather>/g, ''));
const lastAction = (xml) => [...xml.matchAll(/action="([^"]+)/g)].at(-1)[1].replaceAll('&amp;', '&');

async function dial(script, more) {
  const server = await startServer({ 'x.ws': script });
  const params = { CallSid: newSid(), From: '+12025550100', To: CALLER, Direction: 'outbound-api' };
  const send = (url, extra) => post(url, { ...params, ...extra });
  const listed = async () => {
    await server.runtime.exchange.drain();
    return (await server.runtime.store.db.selectFrom('dnc').select('phone').execute()).map(
      ({ phone }) => phone,
    );
  };
  return {
    server,
    send,
    listed,
    row: () => server.row(params.CallSid),
    first: await send(`${server.url}/voice/x`, more),
  };
}

describe('a campaign call', () => {
  it('opens with who is calling, the opt-out key and the callback number, and listens throughout', async () => {
    const { first } = await dial(ASK);
    expect(said(first.xml)).toMatch(
      /^This is an automated call from Riverside Dental\. To stop these calls, press 9.*5 5 5.*Hello\. Coming\?$/,
    );
    expect(outsideGathers(first.xml)).toBe('');
  });

  it('has no such opening when someone calls in', async () => {
    expect((await (await startServer({ 'x.ws': ASK })).call('x')).heard).toBe('Hello. Coming?');
  });

  it.each([
    ['the key during the opening', ASK, (first) => [first.next, { Digits: '9' }]],
    ['the key at a prompt', ASK, (first) => [lastAction(first.xml), { Digits: '9' }]],
    [
      'words at a prompt that takes only keys',
      ASK,
      (first) => [lastAction(first.xml), { SpeechResult: 'No, stop calling me.' }],
    ],
    [
      'the key during the last words',
      `${HEAD} We are closed today.`,
      (first) => [first.next, { Digits: '9' }],
    ],
    [
      'the key before a transfer',
      `${HEAD} Hold on. [[transfer +12025550111]]`,
      (first) => [first.next, { Digits: '9' }],
    ],
    [
      'the script',
      `${HEAD} [[prompt Stop? [[response 1 [[optout]] ]] ]]`,
      (first) => [first.next, { Digits: '1' }],
    ],
  ])('opts out by %s, durably, and then confirms it', async (_how, script, answer) => {
    const { first, send, listed, row } = await dial(script);
    const { xml } = await send(...answer(first));
    expect(xml).toMatch(
      /<Response><Say[^>]*>You will not get these calls again\. Goodbye\.<\/Say><Hangup\/>/,
    );
    expect([await listed(), (await row()).outcome]).toEqual([[CALLER], 'opted-out']);
  });

  it.each([
    ['with it', (_server, first, send) => send(first.next, { Digits: '9', CallStatus: 'completed' })],
    [
      'before it',
      async ({ url }, first, send) => {
        await send(`${url}/status`, { CallStatus: 'completed' });
        await send(first.next, { Digits: '9' });
      },
    ],
  ])('honours the key when word of the hang-up comes %s', async (_when, act) => {
    const { server, first, send, listed } = await dial(ASK);
    await act(server, first, send);
    expect(await listed()).toEqual([CALLER]);
  });

  it('plays a notice again after a stray key', async () => {
    const { first, send, listed } = await dial(`${HEAD} We are closed today.`);
    expect((await send(first.next, { Digits: '4' })).xml).toBe(first.xml);
    expect(await listed()).toEqual([]);
  });

  it("never takes a phone's call screening for an answer", async () => {
    const { first, send } = await dial(`${HEAD} [[prompt Any comment? [[collect comment text]] ]] Noted.`);
    const SpeechResult =
      "Hi, if you record your name and reason for calling, I'll see if this person is available.";
    expect(said((await send(lastAction(first.xml), { SpeechResult })).xml)).toBe(
      'This is an automated call from Riverside Dental. Any comment?',
    );
  });

  it('leaves the whole voicemail after the beep, with a callback number and no keys', async () => {
    const { first, row } = await dial(ASK, { AnsweredBy: 'machine_end_beep' });
    expect(said(first.xml)).toMatch(
      /^This is an automated call from Riverside Dental\. We missed you\. You can reach us at 2 0 2/,
    );
    expect(first.xml).not.toMatch(/Gather|press/);
    expect((await row()).outcome).toBe('voicemail');
  });

  it('hangs up on a fax', async () => {
    expect((await dial(ASK, { AnsweredBy: 'fax' })).first.xml).toContain('<Response><Hangup/>');
  });
});

it.each([
  ['[[prompt Code? [[collect code digits]] ]]', ['optout-key']],
  ['[[keyword 9 [[exit]] ]] [[prompt Go? [[response 1]] ]]', ['optout-key']],
  ['[[prompt Rating? [[collect rating number [[@ min: 1]] [[@ max: 5]] ]] ]]', []],
  ['[[@ optout: *]] [[prompt Code? [[collect code digits]] ]]', []],
  ['[[voicemail [[prompt Go? [[response 1]] ]] ]]', ['misplaced-child']],
])('finds in %s: %j', async (script, ids) => {
  const { diagnostics } = await createWordscriptEngine()
    .compile(`${HEAD} ${script}`)
    .catch((error) => error);
  expect(diagnostics.map(({ id }) => id)).toEqual(ids);
});
