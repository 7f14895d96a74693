import twilio from 'twilio';
import { expect, it } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';
import { startServer } from '../../support/server.js';

const room = (call) => call.events.findLast(({ type }) => type === 'conference');

it('a conference waits for its host, and ends with them', async () => {
  const server = await startServer({
    'guest.ws': '[[conference board [[@ muted: true]] ]] The meeting is over.',
    'host.ws': '[[conference board [[@ host: true]] ]]',
  });
  const [first, second, early] = [
    await server.call('guest'),
    await server.call('guest'),
    await server.call('guest'),
  ];
  await early.hangUp();
  expect(room(first)).toMatchObject({ members: 2, started: false, muted: true });
  const host = await server.call('host');
  expect([room(first), room(host)]).toMatchObject([{ members: 3, started: true }, { muted: false }]);
  await host.hangUp();
  expect([first.heard, second.heard]).toEqual(Array(2).fill('The meeting is over.'));
  expect((await server.row(early.sid)).status).toBe('hangup');

  const built = new twilio.twiml.VoiceResponse();
  built
    .dial({ action: `${server.url}/voice/host?turn=2#rc=2&rp=ct,rt,5xx&rt=6000`, method: 'POST' })
    .conference({ startConferenceOnEnter: true, endConferenceOnExit: true }, 'board');
  expect(host.events.find(({ type }) => type === 'twiml').xml).toBe(built.toString());
});

it("a caller's words stay inside a conference's name, and one that is too long fails", async () => {
  const server = await startServer({
    'x.ws': '[[prompt Room? [[collect room text]] ]] [[conference [[$ room]] [[else No such room.]] ]]',
  });
  const name = 'a</Conference><Number>+19005550100</Number><Conference>"&';
  const [hostile, long] = [await server.call('x'), await server.call('x')];
  await hostile.say(name);
  await long.say('x'.repeat(129));
  expect([room(hostile).name, long.heard]).toEqual([name, 'No such room.']);
});

it.each(['webhook', 'relay'])(
  'reject refuses a call unanswered over %s, and later only hangs up',
  async (transport) => {
    const script = `[[@ transport: ${transport}]] [[if call.from = "+12025550166" [[reject]] ]]
    [[prompt Who is it? [[response 1 [[reject]] ]] ]]`;
    const server = await startServer({ 'x.ws': script });
    const blocked = await server.call('x', { from: '+12025550166' });
    expect(blocked.events.find(({ type }) => type === 'twiml').xml).toMatch(
      /<Response><Reject\/><\/Response>$/,
    );
    expect(blocked.events.at(-1)).toEqual({ type: 'end', reason: 'rejected' });
    expect(await server.row(blocked.sid)).toMatchObject({ status: 'completed', outcome: 'rejected' });
    const late = await server.call('x');
    await late.press('1');
    expect(late.events.at(-1)).toEqual({ type: 'end', reason: 'hangup' });
    expect((await createWordscriptEngine().compile(script)).diagnostics).toMatchObject([
      { id: 'late-reject', line: 2 },
    ]);
  },
);
