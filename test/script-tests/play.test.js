import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startConversation } from '../../src/conversation/conversation.js';
import { generate } from '../../src/script-tests/generate/index.js';
import { transcriptOf } from '../../src/script-tests/record.js';
import { failuresOf, flowOf, handovers } from './flow.js';

const BILL = `Hello.
[[prompt Your bill? [[response yes]] [[response no [[exit]] ]] ]]
[[request bill http://127.0.0.1:1/bill [[else No records. [[exit]] ]] ]]
[[if bill.due > 100 [[outcome high]] That is a lot. [[transfer +12025550111]] ]]
You owe [[$ bill.due]].`;

test.each([
  ['Say: yes\nRequest bill: due = 4\nHear: You owe 5', { line: 3, heard: 'You owe 4.', script: { line: 5 } }],
  ['Say: yes', { line: 1, message: expect.stringContaining('Request bill: failed'), script: { line: 3 } }],
  ['Say: yes\nRequest: due = 101\nEnd', { message: expect.stringContaining('Transfer: answered') }],
  ['Say: yes\nRequest: due = 101\nTransfer +12025550199: busy', { heard: '+12025550111' }],
  ['Say: yes\nRequest: due = 101\nOutcome: low', { expected: 'low', heard: 'high' }],
  ['Say: yes\nRequest: due = 4\nVariable: bill.due = 5', { expected: '5', heard: '4' }],
  ['Say: no\nRequest bill: failed', { line: 2, message: expect.stringContaining('never came') }],
  ['Say: no\nSay: yes', { message: 'The call has already ended.' }],
  ['Never hear: hello', { line: 1 }],
  ['Hear: your bill\nHear: hello', { line: 2, message: expect.stringContaining('not after') }],
  ['End', { message: 'The call has not ended.', script: { line: 2 } }],
])('%j fails and says why', async (transcript, failure) => {
  expect(await failuresOf(await flowOf(BILL), transcript)).toMatchObject([failure]);
});

test("the clock is fixed, and is read in the script's time zone", async () => {
  const flow = await flowOf(
    '[[@ timezone: Asia/Tokyo]] [[$ time.weekday]] for [[$ call.from]] by [[$ call.medium]]',
  );
  const transcript = `Test: a\nHear: Tuesday * phone
Test: b\nClock: 2027-01-16 11pm\nFrom: +12025550177\nMedium: chat\nHear: Saturday for +12025550177 by chat
Test: c\nClock: 2027-01-16 23:00 UTC\nHear: Sunday`;
  expect(await failuresOf(flow, transcript)).toEqual([]);
});

test('any call, written from its events alone, passes as a test', async () => {
  const flow = await flowOf(`[[! top]] [[prompt Which?
    [[response pin [[prompt PIN? [[collect pin digits [[@ secret: true]] ]] ]] Got [[$ pin]]. ]]
    [[response desk [[transfer +12025550111]] ]]
    [[response message [[record note]] [[sms Thanks.]] Noted. ]]
  ]] [[go top]]`);
  const answers = ['pin', 'desk', 'message', '9082', 'repeat', 'a\nEnd', ''].map((speech) => ({ speech }));
  const results = [
    { result: 'done' },
    { result: 'failed' },
    { result: 'done', hangup: true },
    { hangup: true },
  ];
  const recorded = async (picks) => {
    const conversation = startConversation(flow);
    let turn = await conversation.next();
    const events = [...turn.events];
    for (const pick of [...picks, undefined]) {
      const inputs = turn.handover ? results : answers;
      turn = await conversation.next(pick === undefined ? { hangup: true } : inputs[pick % inputs.length]);
      events.push(...turn.events);
    }
    const text = transcriptOf(events, { name: 'a', startedAt: 0, handovers });
    expect(text).not.toMatch(/Got 9082|PIN\?\n {2}Say: 9082/);
    expect(await failuresOf(flow, text), text).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(fc.array(fc.nat(27), { maxLength: 12 }), recorded), {
    seed: 1,
    numRuns: 200,
  });
});

test.each([
  ['replies and failures', BILL],
  [
    'a value from a condition',
    '[[prompt Code? [[collect c digits]] ]] [[set d = c]] [[if d = "0412" [[ Yes. ]] ]]',
  ],
  ['a range', '[[prompt Age? [[collect n number]] ]] [[if n > 64 and n < 66 [[ Yes. ]] ]]'],
  ['a date', '[[prompt When? [[collect d date]] ]] [[if d = "2027-03-04" [[ Yes. ]] ]]'],
  ['given variables', '[[@ expects: tier]] [[if tier = "gold" [[ Yes. ]] [[else No.]] ]]'],
  ['a list', '[[request r http://127.0.0.1:1/]] [[each x in r.items [[if x.late [[ Late. ]] ]] ]] Bye.'],
  [
    'a counter',
    '[[set n = 0]] [[! a]] [[prompt More? [[response yes [[set n = n + 1]] ]] ]] [[if n < 5 [[go a]] ]]',
  ],
  [
    'two answers together',
    '[[prompt A? [[@ save: a]] [[response x]] [[response y]] ]] [[prompt B? [[@ save: b]] [[response x]] [[response y]] ]] [[if a = "y" and b = "y" [[ Both. ]] ]]',
  ],
])('generated tests pass and reach everything, with %s', async (_, source) => {
  const flow = await flowOf(source);
  const generated = await generate(flow);
  expect(generated.unreached).toEqual([]);
  expect(await failuresOf(flow, generated.text)).toEqual([]);
  expect((await generate(flow)).text).toBe(generated.text);
});

test('the search ends on an endless counter, and names what it cannot reach', async () => {
  const source =
    '[[set n = 0]] [[! a]]\n[[prompt More? [[response yes [[set n = n + 1]] ]] ]]\n[[if n < 0 [[exit]] ]] [[go a]]';
  expect((await generate(await flowOf(source))).unreached).toMatchObject([{ line: 3 }]);
});
