import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/project.js';
import { startServer } from '../support/server.js';

const read = (name) => readFileSync(join(ROOT, 'flows', name), 'utf8');
const card = (number) => [number, '1139', '737', '94107'].map((keys) => ['press', keys]);
const [YES, NO] = [
  ['say', 'yes'],
  ['say', 'no'],
];
const [GOOD, DECLINED] = [card('4242424242424242'), card('4000000000000002')];

/** What the caller does when asked to pay, what they then hear, and the call's outcome. */
const BRANCHES = [
  [[NO], /^Is there anything else/, 'balance'],
  [[YES, ...GOOD], /card ending in 4242 was charged/, 'paid'],
  [[YES, ...GOOD, YES, ['press', '3']], /You owe nothing/, 'paid'],
  [[YES, ...DECLINED, YES, ...GOOD], /was charged/, 'paid'],
  [[YES, ...DECLINED, NO], /^Is there anything else/, 'balance'],
  [[YES, ['press', '1'], ['silence'], ['press', '2']], /That card didn't work/, 'balance'],
  [[YES, ['press', '*']], /Nothing was charged/, 'balance'],
  [[YES, ['answer', 'failed']], /couldn't complete the payment/, 'balance'],
  [[YES, GOOD[0], ['hangUp']], /^$/, 'balance'],
];

it.each(['webhooks', 'relay'])("the clinic's payment goes down every branch over %s", async (transport) => {
  const server = await startServer({
    'clinic.ws': (transport === 'relay' ? '[[@ transport: relay]]' : '') + read('clinic.ws'),
    'patients.csv': read('patients.csv'),
    'slots.csv': read('slots.csv'),
  });
  for (const [acts, heard, outcome] of BRANCHES) {
    const call = await server.call('clinic');
    for (const speech of ['how much do I owe', 'November 4th 1982', 'yes', 'Sample']) await call.say(speech);
    expect(call.heard).toContain('pay by card');
    for (const [act, given] of acts) await call[act](given);
    expect(call.heard).toMatch(heard);
    await call.hangUp();
    const of = (type) => call.events.filter((event) => event.type === type);
    expect(of('charge').map(({ amount }) => amount)).toEqual(outcome === 'paid' ? ['85.00'] : []);
    expect([of('error'), (await server.row(call.sid)).outcome]).toEqual([[], outcome]);
  }
});
