import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ROOT } from '../support/project.js';
import { startServer } from '../support/server.js';

const OPEN = '2027-01-05T15:00Z';
afterEach(() => vi.useRealTimers());

/** Keys, speech, `null` for silence, or `{ answer }` for the other end of a transfer or queue. */
function act(call, step) {
  if (step === null) return call.silence();
  if (step.answer) return call.answer(step.answer);
  return /^\d+$/.test(step) ? call.press(step) : call.say(step);
}

async function ring(flow, steps, { at = OPEN, from } = {}) {
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, now: new Date(at) });
  const server = await startServer({}, { folder: join(ROOT, 'flows') });
  const call = await server.call(flow, from && { from });
  for (const step of steps) await act(call, step);
  expect(call.events.filter(({ type }) => type === 'error')).toEqual([]);
  return { server, call };
}

const BUSY = { answer: 'busy' };
const DONE = { answer: 'completed' };

describe.each([
  ['English', 0, [], 'en-US'],
  ['Spanish', 1, ['8'], 'es-MX'],
])('the help desk in %s', (_name, index, opening, language) => {
  const own = (step) => (Array.isArray(step) ? step[index] : step);
  const YES = ['yes please', 'sí'];
  const OWING = [['my bill', 'mi recibo'], '104233', YES];
  const TONE = ['after the tone', 'después del tono'];
  const BYE = ['Goodbye.', 'Adiós.'];
  const DESK = ['find someone', 'buscar a alguien'];

  test.each([
    ['reads a bill', OWING, ['42 dollars and 50 cents', '42 dólares con 50 centavos'], 'gather'],
    ['texts a link', [...OWING, YES], ['I have sent it', 'Ya se lo envié'], 'gather'],
    ['cannot text', [...OWING, YES], ["couldn't send", 'No pude enviar'], 'gather', { from: 'anonymous' }],
    ['is done', [...OWING, 'no', 'no'], BYE, 'ended'],
    ['has nothing due', ['1', '204817', '1'], ['Nothing is due', 'No tiene saldo'], 'gather'],
    ['corrects a number', ['1', '111111', 'no', '047200', '1'], ['You owe', 'Su saldo'], 'gather'],
    ['tries another account', ['1', '999999', '1', YES], ['six digit', 'seis dígitos'], 'gather'],
    ['has no other account', ['1', '999999', '1', 'no'], DESK, 'dial'],
    ['gives up on the account', ['1', null, null, null], DESK, 'dial'],
    ['gives up on the menu', ['zebra', null, 'zebra'], DESK, 'dial'],
    ['tells the hours', [['opening hours', 'horario']], ['We are open', 'Abrimos'], 'gather'],
    ['returns to the menu', ['3', YES], ['For your bill', 'Para su factura'], 'gather'],
    ['reaches the crew', [['a leak', 'una fuga'], DONE], '', 'ended'],
    ['misses the crew', ['2', { answer: 'no-answer' }], TONE, 'record'],
    [
      'takes a message',
      ['2', { answer: 'failed' }, 'a pipe burst'],
      ['call you back', 'devolveremos'],
      'ended',
    ],
    ['hears no message', ['2', BUSY, null], ["didn't hear a message", 'ningún mensaje'], 'ended'],
    ['reaches the desk', [['operator', 'operadora'], DONE], '', 'ended'],
    ['queues', ['0', BUSY], ['number 1 in line', 'número 1 en la fila'], 'queue'],
    ['is taken from the queue', ['0', BUSY, null, DONE], '', 'ended'],
    ['finds the queue full', ['0', BUSY, BUSY], ['Nobody is free', 'No hay nadie'], 'record'],
    ['is closed at night', ['0'], ['is closed', 'está cerrada'], 'record', { at: '2027-01-05T23:00Z' }],
    ['is closed on a holiday', ['0'], TONE, 'record', { at: '2027-01-01T15:00Z' }],
  ])('%s', async (_what, steps, heard, waiting, options = {}) => {
    const { call } = await ring('helpdesk', [...opening, ...steps.map(own)], options);
    expect([call.heard, call.waiting]).toEqual([expect.stringContaining(own(heard)), waiting]);
    const spoken = call.events.filter(({ type }) => type === 'say');
    expect(spoken.at(-1).language === language || call.heard.includes('español')).toBe(true);
  });

  test('offers voicemail after a long wait', async () => {
    const { call } = await ring('helpdesk', [...opening, '0', BUSY]);
    for (let round = 0; round < 200 && call.waiting === 'queue'; round++) await call.silence();
    expect(call.heard).toContain(own(['long wait', 'larga espera']));
    expect(call.waiting).toBe('record');
  });

  test.each([
    ['a prompt', []],
    ['a transfer', ['0']],
    ['a queue', ['0', BUSY]],
    ['a recording', ['2', BUSY]],
  ])('records a hang-up during %s', async (_what, steps) => {
    const { server, call } = await ring('helpdesk', [...opening, ...steps]);
    await call.hangUp();
    expect((await server.row(call.sid)).status).toBe('hangup');
    expect((await server.events(call.sid)).filter(({ type }) => type === 'end')).toHaveLength(1);
    expect(server.log.join()).not.toMatch(/translat|no value|failed/);
  });
});

test('an agent who dequeues is connected to the waiting caller, then goes on', async () => {
  const server = await startServer({
    'wait.ws': '[[queue support Hold on.]] Never.',
    'agent.ws': '[[dequeue support [[else Empty. [[exit]] ]] ]] Next.',
  });
  expect((await server.call('agent')).heard).toBe('Empty.');
  const caller = await server.call('wait');
  const agent = await server.call('agent');
  await caller.hangUp();
  await vi.waitFor(() => expect(agent.heard).toBe('Next.'));
});

test.each([[['yes', 'five', 'they were quick']], [['2', '9', '2', null]]])(
  'the survey is completed by %j',
  async (steps) => {
    const { server, call } = await ring('survey', steps);
    expect(call.heard).toContain("That's everything.");
    expect((await server.row(call.sid)).outcome).toBe('complete');
  },
);
