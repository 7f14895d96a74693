import { expect, it } from 'vitest';
import { generate } from '../../../src/script-tests/generate/index.js';
import { failuresOf, flowOf } from '../../script-tests/flow.js';
import { startServer } from '../../support/server.js';

const SCRIPT = `[[! line]]
[[queue support
  Press 1 for a text, or 2 for our hours.
  [[response 1, text me
    [[sms We will be in touch.]] [[prompt Anything else? [[response no [[exit]] ]] ]]
  ]]
  [[response 2
    We close at five. [[go line]]
  ]]
]]`;

it.each(['webhook', 'relay'])('a caller chooses while waiting in a queue, over %s', async (transport) => {
  const server = await startServer({
    'x.ws': `[[@ transport: ${transport}]] ${SCRIPT}`,
    'agent.ws': '[[dequeue support]]',
  });
  const [first, second, third] = [await server.call('x'), await server.call('x'), await server.call('x')];
  await second.press('7');
  expect(second.heard).toBe('Press 1 for a text, or 2 for our hours. You are number 2 in line.');
  await second.press('2');
  expect(second.heard).toMatch(/^We close at five.*number 2 in line/);
  await first.say('text me please');
  expect([first.queued, first.heard, server.carrier.messages.length]).toEqual([false, 'Anything else?', 1]);
  await second.silence();
  expect(second.heard).toMatch(/number 1 in line/);
  await third.hangUp();
  expect((await server.row(third.sid)).status).toBe('hangup');
  await server.call('agent');
  await second.answer('completed');
  expect((await server.row(second.sid)).status).toBe('completed');
  expect(server.log.join()).not.toContain('has no value');
});

it('is played in conversation tests, and the generator finds every way', async () => {
  const flow = await flowOf(SCRIPT);
  const test =
    'Queue: waiting\nHear: number 1\nPress: 9\nPress: 1\nTexted: in touch\nText: sent\nHear: Anything else';
  expect(await failuresOf(flow, test)).toEqual([]);
  expect((await generate(flow)).unreached).toEqual([]);
});

it('keeps what is set while the caller waits, and their place too', async () => {
  const server = await startServer({
    'x.ws': `[[set rounds = 0]] [[! line]] [[queue desk
      [[set rounds = rounds + 1]] [[if note [[ Marked [[$ note]]. ]] ]]
      [[response 1 [[set note urgent]] [[outcome urgent]] [[go line]] ]]
      [[response 2 [[$ note rounds]] [[exit]] ]]
    ]]`,
  });
  const [first] = [await server.call('x'), await server.call('x')];
  await first.press('1');
  await first.silence();
  expect(first.heard).toBe('Marked urgent. You are number 1 in line.');
  await first.press('2');
  expect(first.heard).toBe('urgent 3');
  expect((await server.row(first.sid)).outcome).toBe('urgent');
});
