import { expect, it } from 'vitest';
import { account, application, codes, listen } from './application.js';

async function texting(page) {
  const app = await application({ '/': page, '/more': '<Message>More.</Message>' });
  return { ...app, text: (body, more) => app.carrier.text({ url: `${app.origin}/`, body, ...more }) };
}

it('delivers a signed text, and gives the replies in order', async () => {
  const { text, sent } = await texting(
    '<Message>A &amp; B</Message><Message><Body>C</Body></Message><Redirect>/more</Redirect>',
  );
  const { sid, replies } = await text('hello');
  expect(replies).toEqual(['A & B', 'C', 'More.']);
  expect(sent('/')).toMatchObject({ MessageSid: sid, Body: 'hello', From: '+12025550123', NumMedia: '0' });
  expect((await text('hello', { sid })).sid).toBe(sid);
});

it.each([
  ['<Say>Hello.</Say>', 12200],
  ['<Message/>', 14103],
  ['<Message>A<Body>B</Body></Message>', 12200],
  [`<Message>${'a'.repeat(1601)}</Message>`, 21617],
  ['<Redirect>/</Redirect>', 11215],
])('refuses a reply that Twilio would (%#)', async (verbs, code) => {
  const result = await (await texting(verbs)).text('hello');
  expect([codes(result), result.replies]).toEqual([[code], []]);
});

it('blocks replies and REST sends between STOP and START, for that pair of numbers alone', async () => {
  const { text, carrier, requests } = await texting('<Message>Hi.</Message>');
  const rest = `${await listen(carrier.rest)}/2010-04-01/Accounts/${account.accountSid}/Messages.json`;
  const send = () =>
    fetch(rest, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${account.accountSid}:${account.authToken}`)}` },
      body: new URLSearchParams({ From: '+12025550100', To: '+12025550123', Body: 'News.' }),
    }).then((response) => response.json());

  expect((await text('please stop')).replies).toEqual(['Hi.']);
  const stopped = await text(' Cancel ');
  expect([stopped.replies, codes(stopped), requests.length]).toEqual([[], [21610], 2]);
  expect(stopped.notice).toMatch(/START/);
  expect((await send()).code).toBe(21610);
  expect((await text('hello', { from: '+12025550124' })).replies).toEqual(['Hi.']);
  expect((await text('start')).replies).toEqual(['Hi.']);
  expect((await send()).status).toBe('queued');
});
