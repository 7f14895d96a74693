import { describe, expect, test } from 'vitest';
import { diagnosticsOf } from '../../support/script.js';
import { gather, imported, say, split, studioFlow, widget } from '../../support/studio.js';
import { talk } from '../../support/talk.js';

const DESK = '+12025550111';
const CALL = { id: 'CA1', medium: 'phone', direction: 'inbound', from: '+12025550123', to: '+12025550100' };
const dialled = (result, seconds = 0) => ({
  result: result === 'answered' ? 'done' : 'failed',
  value: { result, seconds },
});
const text = (name, body, next) => widget(name, 'send-message', { body }, { sent: next });
const ring = (properties, wires) => widget('ring', 'connect-call-to', { to: DESK, ...properties }, wires);

/** Talks to a flow that must import and check without a warning. */
async function clean(widgets, answers = []) {
  const { script, warnings } = imported(widgets);
  const result = await talk(script, answers, { call: CALL });
  expect([...warnings, ...result.warnings]).toEqual([]);
  return { ...result, script };
}

describe('Connect Call To', () => {
  test('rings several numbers at once, for its time and with its caller id', async () => {
    const to = `${DESK}, 12025550112 ext. 204,+12025550113ww7`;
    const { last } = await clean([
      ring({ noun: 'number-multi', to, timeout: 12, caller_id: '+1 202 555 0100' }),
    ]);
    expect(last.handover).toMatchObject({
      args: [DESK, '+12025550112x204', '+12025550113x7'],
      params: { ring: 12, callerId: '+12025550100' },
    });
  });

  test.each([
    [{ to: `${DESK},,204` }, `${DESK}x204`],
    [{ noun: 'client', to: 'ada' }, 'client:ada'],
    [{ noun: 'sip', sip_endpoint: 'sip:desk@example.org' }, 'sip:desk@example.org'],
  ])('%j rings %s', async (properties, target) => {
    expect((await clean([ring(properties)])).last.handover.args).toEqual([target]);
  });

  test.each([
    [dialled('busy'), 'It was busy after 0.'],
    [dialled('no-answer'), 'It was no-answer after 0.'],
    [dialled('failed'), 'It was failed after 0.'],
    [dialled('answered', 42), 'It was completed after 42.'],
  ])('goes on after %j', async (result, heard) => {
    const report = say(
      's',
      'It was {{widgets.ring.DialCallStatus}} after {{widgets.ring.DialCallDuration}}.',
    );
    expect((await clean([ring({}, { callCompleted: 's' }), report], [result])).said[1]).toBe(heard);
  });

  test('records the conversation, and nothing after it', async () => {
    const widgets = [ring({ record: true }, { callCompleted: 'bye' }), say('bye', 'Bye.')];
    const { turns } = await clean(widgets, [{ result: 'done' }, dialled('answered')]);
    expect(turns.map(({ handover }) => handover.args[0])).toEqual(['start', DESK, 'stop']);
  });
});

describe('a wire from a hang-up', () => {
  const widgets = [
    ring({}, { callCompleted: 'how', hangup: 'how' }),
    split('how', '{{widgets.ring.DialCallStatus}}', [['equal_to', 'completed', 'thanks']], 'sorry'),
    text('thanks', 'Thanks for calling.'),
    text('sorry', 'Sorry we missed you.', 'mail'),
    widget('mail', 'record-voicemail'),
  ];
  const textsOf = ({ turns }) => turns.flatMap(({ handover }) => handover?.text ?? []);
  const DONE = { result: 'done' };

  test.each([
    ['while it rings', [{ hangup: true }, DONE], ['Sorry we missed you.']],
    ['while they talk', [{ ...dialled('answered'), hangup: true }, DONE], ['Thanks for calling.']],
    ['later, and so not twice', [dialled('busy'), DONE, { hangup: true }], ['Sorry we missed you.']],
  ])('is followed when the caller leaves %s', async (_when, answers, texts) => {
    const result = await clean(widgets, answers);
    expect([textsOf(result), result.last.done]).toEqual([texts, true]);
  });

  test('delivers a message that the caller did not stay to confirm', async () => {
    const flow = [
      widget('mail', 'record-voicemail', {}, { recordingComplete: 'ask', hangup: 'send' }),
      gather('ask', 'Press any key to send it.', { keypress: 'send' }),
      text('send', 'Got {{widgets.mail.RecordingUrl}}'),
    ];
    const { script } = imported(flow);
    const left = { result: 'done', value: 'r.mp3' };
    expect(textsOf(await talk(script, [{ ...left, hangup: true }], { call: CALL }))).toEqual(['Got r.mp3']);
    expect(textsOf(await talk(script, [left, { hangup: true }], { call: CALL }))).toEqual([]);
  });

  test("is also what follows a queue's conversation", async () => {
    const flow = [
      widget('q', 'enqueue-call', { queue_name: 'Front desk' }, { callComplete: 't' }),
      text('t', 'Rate us.'),
    ];
    const result = await clean(flow, [DONE]);
    expect([result.turns[0].handover.args, textsOf(result)]).toEqual([['Front desk'], ['Rate us.']]);
  });
});

test('a voicemail keeps its length, its keys and its transcription', async () => {
  const settings = { max_length: 90, finish_on_key: '*', transcribe: true, timeout: 5, play_beep: 'true' };
  expect((await clean([widget('m', 'record-voicemail', settings)])).last.handover.params).toEqual({
    length: 90,
    finish: '*',
    transcribe: true,
  });
});

test('Call Recording starts and stops', async () => {
  const widgets = [
    widget(
      'on',
      'record-call',
      { record_call: true, recording_channels: 'dual' },
      { success: 'off', failed: 'off' },
    ),
    widget('off', 'record-call', { record_call: false }),
  ];
  const { turns } = await clean(widgets, [{ result: 'done' }]);
  expect(turns.map(({ handover }) => [handover.name, ...handover.args].join(' '))).toEqual([
    'recording start',
    'recording stop',
  ]);
});

describe('Capture Payments', () => {
  const EVENTS = ['maxFailedAttempts', 'providerError', 'payInterrupted', 'validationError'];
  const settings = {
    payment_amount: '19.99',
    currency: 'gbp',
    payment_connector: 'Shop',
    description: 'A book',
  };
  const widgets = [
    widget('card', 'capture-payments', settings, {
      success: 'ok',
      ...Object.fromEntries(EVENTS.map((event) => [event, event])),
    }),
    say('ok', '{{widgets.card.PaymentConfirmationCode}} {{widgets.card.PaymentCardNumber}}'),
    ...EVENTS.map((event) => say(event, event, event === 'providerError' ? 'card' : undefined)),
  ];
  const failure = (result) => ({ result: 'failed', variables: { pay: { result } } });

  test('charges its amount, and keeps the receipt', async () => {
    const { turns, said } = await clean(widgets, [
      { result: 'done', value: { confirmation: 'c1', last4: '4242' } },
    ]);
    expect(turns[0].handover).toMatchObject({
      args: ['19.99'],
      params: { currency: 'GBP', connector: 'Shop', description: 'A book' },
    });
    expect(said[1]).toBe('c1 4242');
  });

  test.each([
    ['invalid', 'maxFailedAttempts'],
    ['declined', 'providerError'],
    ['cancelled', 'payInterrupted'],
    ['failed', 'validationError'],
  ])('follows the wire for %s', async (result, event) => {
    expect((await clean(widgets, [failure(result)])).said[1]).toBe(event);
  });

  test('does not ask again for a card that may have been charged', async () => {
    expect((await clean(widgets, [failure('unknown')])).last.done).toBe(true);
  });
});

test('each Flex workflow has a queue of its own', async () => {
  const flex = (name, workflow, next) =>
    widget(name, 'send-to-flex', { workflow }, { failedToEnqueue: next });
  const { script } = imported([flex('a', 'WW1', 'b'), flex('b', 'WW2', 'c'), flex('c', 'WW1')]);
  const { turns } = await talk(script, [{ result: 'failed' }, { result: 'failed' }]);
  expect(turns.map(({ handover }) => handover.args[0])).toEqual(['WW1', 'WW2', 'WW1']);
});

test.each([
  ['gather-input-on-call', 'profanity_filter', 'false'],
  ['gather-input-on-call', 'speech_model', 'phone_call'],
  ['record-voicemail', 'play_beep', 'false'],
  ['record-voicemail', 'timeout', 30],
  ['record-voicemail', 'trim', 'do-not-trim'],
  ['record-call', 'recording_status_callback', 'https://example.org/r'],
  ['connect-call-to', 'time_limit', '600'],
  ['connect-call-to', 'caller_id', '{{flow.channel.address}}'],
  ['capture-payments', 'security_code', false],
  ['capture-payments', 'postal_code', 'false'],
  ['enqueue-call', 'timeout', 3600],
  ['enqueue-call', 'wait_url', 'https://example.org/twiml'],
  ['send-message', 'content_sid', 'HX1'],
  ['send-message', 'media_url', 'https://example.org/a.png'],
  ['send-message', 'from', '+12025550177'],
  ['say-play', 'some_new_switch', false],
])('a %s with %s: %s gets a warning', async (type, name, value) => {
  const usual = { 'connect-call-to': { to: DESK }, 'capture-payments': { payment_amount: '5' } }[type];
  const wires = type.startsWith('gather') ? { speech: 'w' } : {};
  const warned = (properties) =>
    imported([widget('w', type, { ...usual, ...properties }, wires)]).warnings.some((line) =>
      line.includes(name),
    );
  expect([warned({}), warned({ [name]: value })]).toEqual([false, true]);
});

test.each(['equal_to', 'greater_than'])(
  'a split that tests another widget than it shows (%s) is named',
  (type) => {
    const copied = split('s', '{{widgets.first.Digits}}', [[type, '1', 'first']]);
    const flow = (input) => [
      gather('first', 'Key?', { keypress: 's' }),
      { ...copied, properties: { input } },
    ];
    expect(imported(flow('{{widgets.second.Digits}}')).warnings.join()).toMatch(
      /"s".*widgets\.second.*widgets\.first/,
    );
    expect(imported(flow('{{ widgets["first"].Digits }}')).warnings).toEqual([]);
  },
);

describe('a subflow', () => {
  const run = (name, who, next) =>
    widget(
      name,
      'run-subflow',
      { flow_sid: 'FW1', flow_revision: 'LatestPublished', parameters: [{ key: 'who', value: who }] },
      { completed: next },
    );
  const parent = [
    run('first', 'Ada', 'second'),
    run('second', 'Bo', 'ask'),
    say('ask', 'Got {{widgets.first.pin}} and {{widgets.second.pin}}.'),
  ];
  const child = studioFlow(
    [
      gather('ask', 'PIN, {{trigger.parent.parameters.who}}?', { keypress: 'keep' }),
      widget('keep', 'set-variables', { variables: [{ key: 'pin', value: '{{widgets.ask.Digits}}' }] }),
    ],
    'incomingParent',
  );
  const other = studioFlow([say('x', 'Wrong.')], 'incomingParent');

  test.each([
    [
      'its SID',
      { 'a.json': { sid: 'FW2', definition: other }, 'b.json': { sid: 'FW1', definition: child } },
      [],
    ],
    ["its file's name", { 'a.json': other, 'in/pin-FW1.json': child, 'package.json': {} }, []],
    ["a widget's name", { 'a.json': other, 'Second.json': child }, []],
    ['being the only one', { 'b.json': child }, [/b.json is taken/, /b.json is taken/]],
  ])('is found by %s, takes parameters and gives its variables back', async (_how, others, expected) => {
    const { script, warnings } = imported(parent, others);
    expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
    expect((await talk(script, ['12', '34'])).said).toEqual(['PIN, Ada?', 'PIN, Bo?', 'Got 12 and 34.']);
  });

  test('is not guessed among several', () => {
    expect(imported(parent, { 'a.json': other, 'b.json': child }).warnings.join()).toMatch(/not found/);
  });

  test('that runs itself is marked, as Studio refuses it', async () => {
    const endless = { sid: 'FW1', definition: studioFlow([run('again', 'x')], 'incomingParent') };
    const { script, warnings } = imported([run('first', 'x')], { 'a.json': endless });
    expect(warnings.join()).toMatch(/first, again: This run-subflow widget is not carried over/);
    expect(await diagnosticsOf(script)).toEqual([]);
  });

  test('goes back to its flow after an answered transfer', async () => {
    const others = { 'FW1.json': studioFlow([ring({})], 'incomingParent') };
    const { script } = imported([run('first', 'x', 'bye'), say('bye', 'Bye.')], others);
    expect((await talk(script, [dialled('answered')])).said[1]).toBe('Bye.');
  });
});
