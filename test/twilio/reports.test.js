// What Twilio's pages say that its webhooks hold, and how each is read.

import { describe, expect, it } from 'vitest';
import { CALLER, newSid, post, startServer } from '../support/server.js';
import { elementsIn } from '../support/xml.js';

const OURS = '+12025550100';

/** Opens a call by hand, and answers its first document with these parameters. */
async function replyTo(server, params) {
  const call = { CallSid: newSid(), From: CALLER, To: OURS };
  const first = await post(`${server.url}/voice/x`, call);
  return { first: first.xml, second: (await post(first.next, { ...call, ...params })).xml };
}

describe('a recording', () => {
  const FLOWS = {
    'x.ws': '[[record message]] [[if message [[ We will call you back. ]] [[else I heard nothing.]] ]]',
  };

  it('is a message only when its length leaves room for one', async () => {
    const server = await startServer(FLOWS);
    const RecordingUrl = 'https://api.twilio.com/Recordings/RE1';
    for (const [RecordingDuration, Digits, said] of [
      ['0', '', 'nothing'],
      ['4', '', 'nothing'],
      ['5', '', 'nothing'],
      ['0', '#', 'nothing'],
      ['6', '', 'call you back'],
      ['2', '#', 'call you back'],
      ['300', '', 'call you back'],
    ]) {
      const { second } = await replyTo(server, { RecordingUrl, RecordingDuration, Digits });
      expect.soft(second, `${RecordingDuration} s, "${Digits}"`).toContain(said);
    }
  });

  it('comes with a URL from the local carrier even when it is silent', async () => {
    const call = await (await startServer(FLOWS)).call('x');
    await call.silence();
    expect(call.heard).toBe('I heard nothing.');
    expect(call.events.find(({ params }) => params?.RecordingUrl).params.RecordingDuration).toBe('5');
  });
});

it('treats each number that stands for a withheld one as withheld', async () => {
  const server = await startServer({
    'x.ws': 'From [[$ call.from]]. [[sms Hello. [[else No text.]] ]] [[transfer +12025550111]]',
  });
  for (const from of ['+266696687', '+7378742833', '+2562533', '+8656696', '+86282452253', 'anonymous']) {
    const call = await server.call('x', { from });
    expect([call.heard, call.waiting]).toEqual(['From anonymous. No text.', 'dial']);
    expect(elementsIn(call.events.findLast(({ xml }) => xml).xml, 'Dial')[0].attributes.callerId).toBe(OURS);
  }
  expect(server.carrier.messages).toEqual([]);
});

describe('dequeue', () => {
  const FLOWS = { 'x.ws': '[[dequeue desk [[else Nobody is waiting. [[exit]] ]] ]] That was a caller.' };

  it('waits only briefly at an empty queue', async () => {
    const server = await startServer(FLOWS);
    const { first } = await replyTo(server, {});
    expect(elementsIn(first, 'Dial')[0].attributes.timeout).toBe('5');
    expect((await server.call('x')).heard).toBe('Nobody is waiting.');
  });

  it('counts both of the reports that Twilio may give', async () => {
    const server = await startServer(FLOWS);
    for (const [params, said] of [
      [{ DequeueResult: 'bridged' }, 'That was a caller'],
      [{ DialCallStatus: 'completed' }, 'That was a caller'],
      [{ DequeueResult: 'bridged', DialCallStatus: 'no-answer' }, 'That was a caller'],
      [{ DequeueResult: 'queue-empty', DialCallStatus: 'completed' }, 'Nobody is waiting'],
      [{ DequeueResult: 'queue-not-found' }, 'Nobody is waiting'],
      [{ DialCallStatus: 'no-answer' }, 'Nobody is waiting'],
    ])
      expect.soft((await replyTo(server, params)).second, JSON.stringify(params)).toContain(said);
  });
});
