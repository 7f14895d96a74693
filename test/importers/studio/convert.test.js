import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare, wordsIn } from '../../../bench/support/studio-walk.js';
import { engineWith } from '../../support/script.js';
import { gather, imported, MENU, say, set, split, studioFlow, widget } from '../../support/studio.js';
import { talk } from '../../support/talk.js';

const said = async (widgets, answers, options) =>
  (await talk(imported(widgets).script, answers, options)).said;
const CALL = { id: 'CA1', medium: 'phone', direction: 'inbound', from: '+12025550123', to: '+12025550100' };
const ASK = 'For hours press 1. For loans press 2.';

describe('a gather', () => {
  test('and its splits become one prompt, with no warning', async () => {
    const { script, warnings } = imported(MENU);
    expect(script).toContain('[[section Main_menu');
    expect(script).toContain('[[response 2, loans, books [[go loans]] ]]');
    expect(script).not.toContain('[[if');
    expect([...warnings, ...(await talk(script)).warnings]).toEqual([]);
  });

  test('follows its wires at once, however often the caller misses', async () => {
    const again = `That is not a choice. ${ASK}`;
    expect(await said(MENU, ['7', 'fish', '7', '7', null])).toEqual([
      ASK,
      again,
      again,
      again,
      again,
      'Goodbye.',
    ]);
    expect((await said(MENU, ['your hours please']))[1]).toBe('We close at six.');
  });

  test('for speech alone gives its responses no numbers', async () => {
    const widgets = [
      gather('q', 'Yes?', { speech: 's' }),
      split('s', '{{widgets.q.SpeechResult}}', [['contains', 'yes', 'a']]),
      say('a', 'Good.'),
    ];
    expect(await said(widgets, ['1'])).toEqual(['Yes?', '']);
    expect(await said(widgets, ['yes'])).toEqual(['Yes?', 'Good.']);
  });

  test('keeps keys and speech apart when both are read later', async () => {
    const widgets = [
      gather('q', 'Who?', { keypress: 'k', speech: 's' }),
      say('k', 'Card {{widgets.q.Digits}}.'),
      say('s', 'Hello {{widgets.q.SpeechResult}}.'),
    ];
    expect((await said(widgets, ['042']))[1]).toBe('Card 042.');
    expect((await said(widgets, ['Ada']))[1]).toBe('Hello Ada.');
  });

  test('counts attempts with the usual Liquid counter', async () => {
    const widgets = [
      gather('q', 'Hello?', { timeout: 'count' }),
      set(
        'count',
        { n: '{% if flow.variables.n %}\n {{flow.variables.n | plus: 1}} {% else %} 1 {% endif %}' },
        'enough',
      ),
      split('enough', '{{flow.variables.n}}', [['less_than', '3', 'q']], 'bye'),
      say('bye', 'Asked {{flow.variables.n}} times.'),
    ];
    expect(await said(widgets, [null, null, null])).toEqual(['Hello?', 'Hello?', 'Hello?', 'Asked 3 times.']);
  });
});

test.each([
  [
    '{{trigger.call.From}} {{contact.channel.address}} {{flow.channel.address}}',
    '+12025550123 +12025550123 +12025550100',
  ],
  ["Hello {{ flow.data.nobody | default: 'there' }}.", 'Hello there.'],
  ['Press {% if flow.data.nobody %}1{% endif %}{% if flow.data.who %}2{% endif %}.', 'Press 2.'],
  ['{{flow.data.n | plus: 1 | times: 2}} days', '8 days'],
  ["{{flow.data.who | strip | append: '!' | prepend: 'Hi '}}", 'Hi Ada!'],
  ["Hi{% if flow.data.who == 'Ada' and flow.data.n > 2 %} you{% else %} all{% endif %}.", 'Hi you.'],
  ['{% if flow.data.n != 3 %}a{% elsif flow.data.who contains "d" %}b{% else %}c{% endif %}', 'b'],
  ['{% unless flow.data.who == blank %}known{% endunless %}', 'known'],
  [
    `{% case flow.data.n %}{% when 1, 3 %} ${'Odd. '.repeat(30)}{% else %} Even. {% endcase %}Bye.`,
    `${'Odd. '.repeat(30)}Bye.`,
  ],
  [
    '{% assign m = flow.data.n | minus: 1 %}{% capture c %}{{m}} left{% endcapture %}{{c}}{% comment %}no{% endcomment %}',
    '2 left',
  ],
  [
    '{% for b in flow.data.books %}{{b.title}}, {% endfor %}{{flow.data.books.size}} {{flow.data.books[1].title}}',
    'Atlas, Birds, 2 Birds',
  ],
  ['<speak>Wait<break time="1s"/> <prosody rate="slow">here</prosody>.</speak>', 'Wait here.'],
  ['a [[exit]] b \\ [{{flow.data.who}}]', 'a [[exit]] b \\ [Ada]'],
])('the template %s says the same', async (template, expected) => {
  const variables = { who: 'Ada', n: 3, books: [{ title: 'Atlas' }, { title: 'Birds' }] };
  expect(await said([say('a', template)], [], { variables, call: CALL })).toEqual([expected]);
});

test.each([
  ['regex', '[a-c]\\d{2}', 'B12', 'B123'],
  ['starts_with', '+1 (', '+1 (202)', '1'],
  ['is_before_time', '9:30', '08:00', '10:00'],
  ['is_after_date', '2027-01-05', '2027-02-01', '2026-12-31'],
  ['greater_than', '5', '10', 'N/A'],
  ['equal_to', 'say "hi" ]]', 'Say "hi" ]]', 'hi'],
  ['is_blank', '', '', '0'],
])('the condition %s %s tells values apart', async (type, value, yes, no) => {
  const widgets = [split('s', '{{flow.data.x}}', [[type, value, 'y']], 'n'), say('y', 'Yes'), say('n', 'No')];
  expect(await said(widgets, [], { variables: { x: yes } })).toEqual(['Yes']);
  expect(await said(widgets, [], { variables: { x: no } })).toEqual(['No']);
});

test.each([
  ['Flex', widget('w', 'send-to-flex', { workflow: 'WW1' }), /Flex/],
  ['a subflow', widget('w', 'run-subflow', {}, { completed: 'z' }), /subflow was not found/],
  ['an unknown widget', widget('w', 'fork-stream', {}, { next: 'z' }), /fork-stream/],
  ['a Function', widget('w', 'run-function', { url: '' }, { success: 'z' }), /Twilio Function/],
  [
    'a body that is no JSON',
    widget('w', 'make-http-request', { url: 'https://{{flow.data.h}}/a', method: 'POST', body: '<a/>' }),
    /body is not sent/,
  ],
  ['a placeholder number', widget('w', 'connect-call-to', { to: 'YOUR_NUMBER' }), /cannot be dialled/],
  ['a SIM', widget('w', 'connect-call-to', { noun: 'sim', to: 'DE1' }), /not carried over/],
  [
    'a text to a third party',
    widget('w', 'send-message', { to: '+12025550199', body: 'Hi' }),
    /nothing is sent/,
  ],
  [
    'a reply during a call',
    widget('w', 'send-and-wait-for-reply', { body: 'Hi' }, { incomingMessage: 'z' }),
    /cannot wait/,
  ],
  ['a long transcription', widget('w', 'record-voicemail', { transcribe: true }), /at most 120/],
  ['tones', widget('w', 'say-play', { digits: '12w3' }), /tones/],
  ['varying audio', widget('w', 'say-play', { play: '{{flow.data.url}}' }), /not a fixed URL/],
  ['an unusual filter', say('w', '{{flow.data.a | slice: 0, 2}}'), /slice/],
  ['an unusual tag', say('w', '{% cycle 1, 2 %}'), /cycle/],
  ['look-ahead', split('w', '{{flow.data.a}}', [['regex', '(?=a)', 'z']]), /in place of "false"/],
  ['a wire to nowhere', say('w', 'Hi', 'gone'), /not in the flow/],
  ['endless texts', widget('w', 'send-message', { body: 'Hi' }, { sent: 'w' }), /10 rounds/],
  ['endless requests', widget('w', 'run-function', { url: '' }, { success: 'w', fail: 'z' }), /10 rounds/],
  ['an endless loop', say('w', 'Hold on.', 'w'), /10 rounds/],
])('%s becomes a marked place in a script that compiles', async (_what, odd, warning) => {
  const { script, warnings } = imported([odd, say('z', 'End.')]);
  expect(warnings.filter((line) => line.startsWith('w: ')).join()).toMatch(warning);
  expect(script).toMatch(/\[\[section w\n {2}\[\[# SUPPLY:/);
  expect((await engineWith().engine.compile(script)).name).toBe('script');
});

test('a payment is never said to have succeeded', async () => {
  const pay = widget('pay', 'capture-payments', {}, { success: 'ok', providerError: 'no' });
  expect(await said([pay, say('ok', 'Paid.'), say('no', 'Not paid.')])).toEqual(['Not paid.']);
});

test('credentials stay out of the script and the warnings', () => {
  const request = widget('r', 'make-http-request', { url: 'https://AC1:hunter2@api.example.org/a' });
  const result = imported([
    request,
    widget('c', 'connect-call-to', { noun: 'sip', sip_password: 'hunter2' }),
  ]);
  expect(JSON.stringify(result)).not.toContain('hunter2');
});

test('a request sends its parameters under their own names', () => {
  const url = 'https://api.example.org/a b';
  const parameters = [
    { key: 'card no', value: 'a&b' },
    { key: 'from', value: '{{trigger.call.From}}' },
  ];
  const body = '{"cardNo": "{{flow.data.card}}", "n": {{flow.data.n}}, "ok": true}';
  expect(imported([widget('r', 'make-http-request', { url, parameters })]).script).toContain(
    '/a%20b?card+no=a%26b&from=[[$ call.from]]',
  );
  expect(imported([widget('r', 'make-http-request', { url, body, method: 'POST' })]).script).toContain(
    '[[field cardNo [[$ card]] ]]\n    [[field n = n]]\n    [[field ok = true]]',
  );
});

test('an unanswered transfer goes on, with its status', async () => {
  const { turns } = await talk(
    imported([
      widget('ring', 'connect-call-to', { noun: 'number', to: '12025550199' }, { callCompleted: 's' }),
      split('s', '{{widgets.ring.DialCallStatus}}', [['equal_to', 'completed']], 'sorry'),
      say('sorry', 'Nobody is in.'),
    ]).script,
    [{ result: 'failed' }],
  );
  expect([turns[0].handover.args, turns[1].text]).toEqual([['+12025550199'], 'Nobody is in.']);
});

test('a flow of messages becomes a conversation', async () => {
  const widgets = [
    widget('ask', 'send-and-wait-for-reply', { body: 'Your name?' }, { incomingMessage: 'hi' }),
    widget('hi', 'send-message', { body: 'Hello {{widgets.ask.inbound.Body}}.' }),
  ];
  expect(await said(studioFlow(widgets, 'incomingMessage'), ['Ada'])).toEqual(['Your name?', 'Hello Ada.']);
});

test('an outbound flow starts where the call is answered', async () => {
  const widgets = [
    widget('dial', 'make-outgoing-call-v2', {}, { answered: 'hi', busy: undefined }),
    say('hi', 'Hello {{flow.data.name}}.'),
  ];
  expect(await said(studioFlow(widgets, 'incomingRequest'), [], { variables: { name: 'Ada' } })).toEqual([
    'Hello Ada.',
  ]);
});

test('widgets that no call reaches are kept, and named', async () => {
  const { script, warnings } = imported([say('a', 'One.'), say('old', 'Two.'), say('a', 'Three.')]);
  expect(script).toMatch(/\[\[ignore.*Two\..*Three\./s);
  expect(warnings.join()).toMatch(/Two widgets have this name.*old/);
  expect((await talk(script)).said).toEqual(['One.']);
});

test('the wrappers of the REST API and the CLI give the same script', () => {
  const definition = studioFlow(MENU);
  for (const wrapped of [{ definition }, { definition: JSON.stringify(definition) }, [{ definition }]])
    expect(imported(JSON.stringify(wrapped))).toEqual(imported(definition));
});

test.each([
  ['', /empty/],
  ['{"states": [', /not valid JSON/],
  ['null', /not a Studio flow/],
  ['{"name": "package"}', /no list of "states"/],
  ['{"states": ["Ohio"]}', /state 1 lacks/],
  ['{"states": []}', /no Trigger/],
  ['{"states": [{"type": "InitialState", "name": "Trigger"}]}', /older format/],
])('%j is refused with its cause', (text, cause) => expect(() => imported(text)).toThrow(cause));

describe('any flow', () => {
  const { engine } = engineWith();
  const NAMES = ['a', 'A', 'b-1', 'b_1', '9', 'call', 'not'];
  const next = fc.option(fc.constantFrom(...NAMES), { nil: undefined, freq: 8 });
  const subject = fc.constantFrom(
    '{{widgets.a.Digits}}',
    '{{widgets.a.Digits}}',
    '{{widgets.A.Digits}}',
    '{{flow.variables.time}}',
  );
  const type = fc.constantFrom(
    ...'equal_to equal_to equal_to not_equal_to contains does_not_contain starts_with does_not_start_with matches_any_of does_not_match_any_of is_blank is_not_blank less_than greater_than regex'.split(
      ' ',
    ),
  );
  const tests = fc.array(fc.tuple(type, fc.constantFrom('1', '2', '12'), next), { maxLength: 3 });
  const asking = (name) =>
    fc
      .tuple(next, next, next, fc.constantFrom(1, 2, undefined))
      .map(([keypress, speech, timeout, number_of_digits]) =>
        gather(name, `Ask ${name}.`, { keypress, speech, timeout }, { number_of_digits }),
      );
  const other = (name) =>
    fc.oneof(
      fc
        .tuple(fc.option(subject, { nil: '', freq: 2 }), next)
        .map(([value, to]) => say(name, `Say ${name} ${value}`, to)),
      { weight: 2, arbitrary: fc.tuple(subject, tests, next).map((parts) => split(name, ...parts)) },
      fc.tuple(subject, next).map(([time, to]) => set(name, { time }, to)),
    );

  test('says the same words as Studio for the same keys', { timeout: 60_000 }, async () => {
    const flows = fc.tuple(...NAMES.map((name, index) => (index < 2 ? asking : other)(name)));
    const property = fc.asyncProperty(flows, async (widgets) => {
      const flow = await engine.compile(imported(widgets).script);
      const options = { keys: ['1', '2', '5', '12'], depth: 3 };
      expect((await compare(engine, studioFlow(widgets), flow, options)).differences).toEqual([]);
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 100) });
  });

  test('says the same words as Studio around its transfers', { timeout: 60_000 }, async () => {
    const status = (name) => `{{widgets.${name}.DialCallStatus}}`;
    // Wires lead only onwards, since a loop of transfers would never end.
    const later = (index) => fc.constantFrom(undefined, ...NAMES.slice(index + 1));
    const step = (name, index) =>
      fc
        .tuple(later(index), later(index), fc.boolean(), fc.integer({ min: 0, max: 2 }))
        .map(([to, other, record, kind]) => {
          if (index === 0 || kind === 0)
            return widget(
              name,
              'connect-call-to',
              { to: '+12025550111', record },
              { callCompleted: to, hangup: other },
            );
          return kind === 1
            ? say(name, `${name} ${status('a')}`, to)
            : split(name, status('a'), [['equal_to', 'completed', to]], other);
        });
    const property = fc.asyncProperty(fc.tuple(...NAMES.map(step)), fc.boolean(), async (widgets, busy) => {
      const flow = await engine.compile(imported(widgets).script);
      expect(await compare(engine, studioFlow(widgets), flow, { busy })).toEqual({
        calls: 1,
        differences: [],
      });
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 60) });
  });

  const soup = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 8 }).map((all) => all.join(''));
  const SIGNS = ['[', ']', '[[', ']]', '\\', ' ', '\n', '"', "'", '=', ',', '#', 'é', 'go', '1'];

  test('keeps its text as text', async () => {
    const property = fc.asyncProperty(soup(...SIGNS), async (text) => {
      const widgets = [set('s', { x: text }, 'a'), say('a', text, 'b'), say('b', '{{flow.variables.x}}')];
      expect(await said(widgets)).toEqual([wordsIn(`${text} ${text}`)]);
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 100) });
  });

  test('compiles, whatever its names and settings hold', { timeout: 60_000 }, async () => {
    const odd = soup(
      ...SIGNS,
      '{{',
      '}}',
      '{{flow.data.a}}',
      '{{ 1 | plus: x }}',
      "{{'a' | append: b}}",
      '{% if a %}',
      '{% else %}',
      '{% endif %}',
      '{% assign x = 1 %}',
      '{% for i in a %}',
      '{% endfor %}',
      '<break time="1s"/>',
    );
    const property = fc.asyncProperty(odd, odd, async (name, text) => {
      const fields =
        `say body to queue_name voice language timeout loop hints speech_timeout caller_id max_length
        finish_on_key transcription_callback_url description payment_connector`.split(/\s+/);
      const all = Object.fromEntries(fields.map((field) => [field, text]));
      const parameters = [{ key: name, value: text }];
      const widgets = [
        say(`x${name}`, text, 'set'),
        set('set', { [name]: text }, 'q'),
        gather('q', text, { keypress: 'if', speech: 'words', timeout: 'get' }, all),
        split('words', '{{widgets.q.SpeechResult}}', [
          ['contains', text, 'sms'],
          ['contains', name, 'get'],
        ]),
        split(
          'if',
          text,
          ['equal_to', 'regex', 'matches_any_of', 'less_than'].map((kind) => [kind, name, 'ring']),
        ),
        widget(
          'get',
          'make-http-request',
          { url: `https://example.org/${text}`, parameters },
          { success: 'post' },
        ),
        widget('post', 'run-function', { url: text, parameters }, { success: 'json' }),
        widget(
          'json',
          'make-http-request',
          {
            url: `https://${text}`,
            method: 'POST',
            headers: parameters,
            body: JSON.stringify({ [name]: [text, { [text]: 1 }] }),
          },
          { success: 'sms', failed: 'pay' },
        ),
        widget(
          'pay',
          'capture-payments',
          { ...all, payment_amount: text },
          { success: 'room', providerError: 'room', hangup: 'sms' },
        ),
        widget('room', 'connect-call-to', { ...all, noun: 'conference' }, { callCompleted: 'mail' }),
        widget('mail', 'record-voicemail', { ...all, transcribe: true }, { hangup: 'get' }),
        widget('sms', 'send-message', { body: text }, { sent: 'play' }),
        widget('play', 'say-play', { play: `https://example.org/${text}` }, { audioComplete: 'ring' }),
        widget('ring', 'connect-call-to', all, { callCompleted: 'wait' }),
        widget('wait', 'enqueue-call', all),
        say('spare', text),
      ];
      const { diagnostics } = await engine.compile(
        imported({ ...studioFlow(widgets), description: text }).script,
      );
      expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    });
    await fc.assert(property, { seed: 4, numRuns: Number(process.env.RUNS ?? 100) });
  });
});
