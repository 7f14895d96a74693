import { describe, expect, test } from 'vitest';
import { explain } from '../../src/conversation/explain.js';
import { Runnable } from '../../src/conversation/runnable.js';
import { diagramOf } from '../../src/graph/diagram.js';
import { compiled, diagnosticsOf, engineWith, faults } from '../support/script.js';
import { talk } from '../support/talk.js';

const DESK = `[[keyword 0, a person
  [[examples this machine is useless]]
  Connecting. [[exit]]
]]
[[prompt How can I help?
  [[@ save: topic]]
  [[response 1, billing
    [[examples
      how much do I owe
      I think I was charged twice
    ]]
    Billing.
  ]]
  [[response 2
    [[examples
      - "Where is my parcel?"
      - my order never arrived
    ]]
    Deliveries.
  ]]
  [[response 3, sales [[ Sales. ]] ]]
  [[giveup Goodbye. [[exit]] ]]
]]
That was [[$ topic]].`;
const VAGUE = 'maybe I was charged twice';
const matches = ({ events }) => events.filter(({ type }) => type === 'match');

describe('"Did you mean…?"', () => {
  test('is not asked when the examples are sure', async () => {
    const { said, warnings } = await talk(DESK, ['you have charged me twice']);
    expect([said, warnings]).toEqual([['How can I help?', 'Billing. That was 1.'], []]);
  });

  test.each(['yes', "that's right", '1', 'one', 'billing', 'yes, what I owe'])(
    'takes the guess on "%s"',
    async (yes) => {
      const { said } = await talk(DESK, [VAGUE, yes]);
      expect(said.slice(1)).toEqual(['Did you mean billing?', 'Billing. That was 1.']);
    },
  );

  test.each([
    ['no, sales', 'Sales. That was 3.'],
    ['no sales', 'Sales. That was 3.'],
    ['yes, well, sales really', 'Sales. That was 3.'],
    ['no my order never arrived', 'Deliveries. That was 2.'],
    ['operator', 'Connecting.'],
    ['0', 'Connecting.'],
    ['pardon', 'Did you mean billing?'],
    ['hold on', 'Take your time.'],
    [null, expect.stringMatching(/didn't hear.*Did you mean billing\?$/)],
    ...['no', '2', 'two', 'no, not billing'].map((no) => [
      no,
      expect.stringMatching(/^Sorry.*How can I help\?$/),
    ]),
  ])('answered with "%s"', async (answer, reply) => {
    expect((await talk(DESK, [VAGUE, answer])).last.text).toEqual(reply);
  });

  test('names a keyword, and a response that has no phrase', async () => {
    expect((await talk(DESK, ['maybe this machine is useless', 'yes'])).said.slice(1)).toEqual([
      'Did you mean a person?',
      'Connecting.',
    ]);
    expect((await talk(DESK, ['maybe my order'])).last.text).toBe('Did you mean “Where is my parcel”?');
  });

  test('goes back to its own question, and works beside a list', async () => {
    expect((await talk(`[[keyword go back [[back]] ]]\n${DESK}`, [VAGUE, 'go back'])).last.text).toBe(
      'How can I help?',
    );
    const script = `[[prompt Which day?
      [[choose day in days [[ Booked. ]] ]]
      [[response waiting list [[examples none of those suit my work]] Listed. ]]
    ]]`;
    const say = async (...answers) =>
      (await talk(`[[@ expects: days]]${script}`, answers, { variables: { days: ['Monday', 'Friday'] } }))
        .last.text;
    expect([await say('Friday'), await say('maybe none of those suit my work', 'yes')]).toEqual([
      'Booked.',
      'Listed.',
    ]);
  });

  test('costs an attempt each time that it is wrong', async () => {
    const { last } = await talk(DESK, [VAGUE, 'no', 'purple elephants', VAGUE, 'no']);
    expect([last.text, last.done]).toEqual(['Goodbye.', true]);
  });

  test('goes on after the prompt when a giveup does not leave', async () => {
    const script = DESK.replace('Goodbye. [[exit]]', '[[set topic nothing]]');
    expect((await talk(script, [VAGUE, null, null, null])).last.text).toBe('That was nothing.');
    expect((await talk(script, [null, null, VAGUE, 'no'])).last.text).toBe('That was nothing.');
  });
});

test('events and hooks tell how an answer was matched, and how surely', async () => {
  const told = [];
  const install = ({ hooks }) => {
    for (const hook of [hooks.speech.didHear, hooks.prompt.didMatch, hooks.prompt.noMatch])
      hook.tap((event) => void told.push(event));
  };
  const answers = [{ speech: 'mumble', confidence: 0.2 }, { speech: VAGUE, confidence: 0.81234 }, '1'];
  const { turns } = await talk(DESK, answers, { plugins: [{ manifest: { name: 'Spy' }, install }] });
  const score = expect.toSatisfy((value) => value > 0 && value <= 1);
  const expected = [
    { event: 'unsure', meant: 'response billing', by: 'examples', score, confidence: 0.812 },
    { event: 'response yes', meant: 'response billing', by: 'keys' },
  ];
  expect(turns.flatMap(matches)).toMatchObject(expected);
  expect(told.filter(({ type }) => type === 'match')).toMatchObject(expected);
  expect(told.slice(0, 2)).toMatchObject([
    { type: 'heard', confidence: 0.2 },
    { type: 'nomatch', confidence: 0.2 },
  ]);
  const how = async (answer) => matches((await talk(DESK, [answer])).last)[0];
  expect(await how('sales')).toMatchObject({ by: 'phrase' });
  expect(await how('what do I owe')).toMatchObject({ event: 'response billing', by: 'examples', score });
  expect(await how({ speech: 'sales', confidence: 'high' })).not.toHaveProperty('confidence');
});

test('examples are translated as one message, and "a person" needs no translator', async () => {
  const catalogue = `msgctxt "answer"\nmsgid "billing"\nmsgstr "facturación"

msgctxt "examples"
msgid "how much do I owe\\nI think I was charged twice"
msgstr "cuánto debo\\nme cobraron dos veces\\nel recibo está mal"`;
  const say = async (...answers) =>
    (await talk(`[[language es-MX]]\n${DESK}`, answers, { files: { 'main.es.po': catalogue } })).said.slice(
      1,
    );
  expect(await say('mi recibo está mal')).toEqual(['Billing. That was 1.']);
  expect(await say('quizás me cobraron dos veces', 'sí')).toEqual([
    '¿Quiso decir facturación?',
    'Billing. That was 1.',
  ]);
  expect(await say('quiero hablar con alguien')).toEqual(['Connecting.']);
});

test('the graph shows the follow-up beside its question, and each answer once', async () => {
  const { nodes, edges } = diagramOf((await compiled(DESK)).definition);
  const [question, followUp] = nodes.filter(({ kind }) => kind === 'prompt');
  const labels = (from, to) =>
    edges.filter((edge) => edge.from === from.id && (!to || edge.to === to.id)).map(({ label }) => label);
  expect(followUp.label).toBe('Did you mean…? (How can I help?)');
  expect([labels(question, followUp), labels(followUp, question)]).toEqual([
    ['not sure'],
    ['1 · yes / 2 · no'],
  ]);
  expect(labels(question)).toContain('1 · billing / 2 / 3 · sales');
});

describe('check', () => {
  const menu = (first, second = 'where is my parcel') => `[[prompt Well?
[[response billing [[examples
  how much do I owe
  ${first}
]] ]]
[[response cancel [[examples ${second}]] ]]
]]`;

  test.each([
    ["another response's phrase", menu('cancel'), ['4:3 ambiguous-example']],
    ['a short sentence that holds one', menu('I want to cancel'), ['4:3 ambiguous-example']],
    [
      'the same sentence in two responses',
      menu('where is my parcel'),
      ['4:3 ambiguous-example', '6:30 ambiguous-example'],
    ],
    ['a request to repeat', menu('say that again'), ['4:3 ambiguous-example']],
    ['an example without words', menu('""'), ['4:3 empty-example']],
    ['no examples', menu('', ''), ['6:19 empty-example']],
    ['an element', menu('I owe [[$ sum]]'), ['4:3 not-literal']],
    ['a paragraph on one line', menu('owe '.repeat(100)), ['4:3 bad-value']],
    ['too many', menu('owe\n'.repeat(2000)), ['1:1 too-large']],
    [
      'examples outside a response',
      '[[prompt Well? [[examples hello]] [[response yes]] ]]',
      ['1:16 misplaced-child'],
    ],
    [
      'examples beside a text',
      '[[prompt Well? [[collect a text]] [[response x [[examples hello]] ]] ]]',
      ['1:59 ambiguous-example'],
    ],
  ])('reports %s', async (_, script, expected) => expect(await faults(script)).toEqual(expected));

  test('names the response that would take an example', async () => {
    expect((await diagnosticsOf(menu('cancel')))[0].message).toContain(
      '"cancel" would go to the response on line 6',
    );
  });
});

test('a prompt can be asked how it would take a sentence, with no call', async () => {
  const { engine } = engineWith();
  const { definition } = await compiled(DESK, engine);
  const flow = await Runnable.from(definition, { type: new Map(), voice: new Map() });
  const [state] = Object.entries(definition.states).find(([, { meta }]) => meta.wait?.options?.length === 4);
  const taken = (speech) => explain(flow, state, { speech });
  expect(await taken('what do I owe')).toMatchObject({
    kind: 'option',
    event: 'response billing',
    at: { line: 7 },
    by: 'examples',
  });
  expect(await taken(VAGUE)).toMatchObject({ kind: 'unsure', event: 'response billing' });
  expect(await taken('purple elephants')).toEqual({ kind: 'nomatch' });
});

test.each(['3', 'three'])('at "Did you mean…?", %s is still the key of another response', async (key) => {
  expect((await talk(DESK, [VAGUE, key])).last.text).toBe('Sales. That was 3.');
});
