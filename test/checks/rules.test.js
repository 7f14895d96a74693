import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { ROOT } from '../support/project.js';
import { diagnosticsOf, engineWith } from '../support/script.js';

const ids = async (script, engine) => (await diagnosticsOf(script, engine)).map(({ id }) => id);
const messageOf = async (script, id) =>
  (await diagnosticsOf(script)).find((found) => found.id === id)?.message;
const ask = (more = '', message = 'Go on?') =>
  `[[prompt ${message} [[response yes]] [[response no [[exit]] ]] ${more} ]]`;
const REQUEST = 'request r https://example.org/';
const catalogue = (id, text, context = '') =>
  `msgid ""\nmsgstr "Language: es-MX\\n"\n\n${context}msgid "${id}"\nmsgstr "${text}"\n`;

/** Each case is its name, a script, and how often the rule must report on it. */
const RULES = {
  'silent-loop': [
    ['two sections that jump to each other', '[[section a Hi. [[go b]] ]] [[section b [[go a]] ]]', 1],
    ['a loop on both sides of a condition', '[[! a]] [[if time.open [[ Hi. ]] ]] [[go a]]', 1],
    ['a loop through a request', `[[! a]] [[${REQUEST} ]] [[go a]]`, 1],
    ['a loop through a text', '[[! a]] [[sms Hi.]] [[go a]]', 1],
    ['a section that detours into itself', '[[section a [[detour a]] ]]', 1],
    [
      'a loop through a detour that others return from',
      `[[detour s]] ${ask()} [[! a]] [[detour s]] [[go a]] [[section s Hi.]]`,
      1,
    ],
    ['a guarded loop', '[[! a]] [[if time.open [[go a]] ]]', 0],
    ['a request that is tried again', `[[! a]] [[${REQUEST} [[else [[go a]] ]] ]]`, 0],
    ['two detours into one section', '[[detour s]] [[detour s]] [[exit]] [[section s Hi.]]', 0],
    ['a detour that asks', `[[! a]] [[detour s]] [[go a]] [[section s ${ask()} ]]`, 0],
    ['a queue', '[[queue help Please hold.]]', 0],
    ['a loop whose prompt is misspelt', '[[! a]] [[promt Go on?]] [[go a]]', 0],
  ],
  'ambiguous-response': [
    ['a shared key', '[[prompt Which? [[response 1, a]] [[response 1, b]] ]]', 1],
    ['phrases that differ in case and accents', '[[prompt Which? [[response Café]] [[response cafe]] ]]', 1],
    [
      'phrases that a translation makes the same',
      {
        'main.ws': '[[language es-MX]] [[prompt Which? [[response bill]] [[response cuenta]] ]]',
        'main.es.po': catalogue('bill', 'cuenta', 'msgctxt "answer"\n'),
      },
      1,
    ],
    [
      'a response that overrides a keyword',
      '[[keyword 0, help [[exit]] ]] [[prompt Which? [[response 0, help]] [[response 1]] ]]',
      0,
    ],
  ],
  'unknown-name': [
    [
      'a name in text, a condition and a URL',
      '[[$ a]] [[if b [[ Hi. ]] ]] [[request r https://example.org/[[$ c]] ]]',
      3,
    ],
    ['a misspelling in a namespace', '[[if time.opne [[ Hi. ]] ]]', 1],
    ['what is expected in any scope', '[[$ a b.c]] [[ [[@ expects: A, b.c]] Hi. ]]', 0],
    [
      'contacts and imported data',
      { 'main.ws': '[[import d.json]] [[$ contact.x d.a call.From]]', 'd.json': '{"a":1}' },
      0,
    ],
    [
      'an imported section that is not used',
      { 'main.ws': '[[import _l.ws]] Hi.', '_l.ws': '[[section s [[$ x]] ]]' },
      0,
    ],
  ],
  'no-way-out': [
    ['a menu that only repeats', '[[! m]] [[prompt Which? [[response 1 [[go m]] ]] ]]', 1],
    [
      'a shared question that one caller loops on',
      '[[detour s]] [[if time.open [[exit]] ]] [[! a]] [[detour s]] [[go a]] [[section s [[prompt Ready? [[response 1]] ]] ]]',
      1,
    ],
    [
      'a keyword that transfers',
      '[[keyword 0 [[transfer +12025550100]] ]] [[! m]] [[prompt Which? [[response 1 [[go m]] ]] ]]',
      0,
    ],
    [
      'a keyword that jumps within a detour',
      '[[detour s]] [[exit]] [[section s [[keyword 0 [[if time.open [[ Hi. ]] ]] [[go out]] ]] [[! m]] [[prompt Which? [[response 1 [[go m]] ]] ]] [[! out]] ]]',
      0,
    ],
  ],
  'silent-caller-loop': [
    ['giving up to the same menu', `[[! m]] ${ask('[[giveup [[go m]] ]]')}`, 1],
    ['a go after silence', `[[! m]] ${ask('[[noinput [[go m]] ]]')}`, 1],
    [
      'a go inside a detour after silence',
      `${ask('[[noinput [[detour s]] ]]')} [[exit]] [[section s [[go t]] [[! t]] Hello?]]`,
      1,
    ],
    ['a question in a detour', `[[! m]] [[detour s]] [[go m]] [[section s ${ask('[[giveup Well.]]')} ]]`, 1],
    [
      'a counter that starts again',
      `[[! m]] [[set n = 0]] ${ask('[[giveup [[set n = n + 1]] [[if n < 3 [[go m]] ]] ]]')}`,
      1,
    ],
    [
      'a counter that is not counted',
      `[[set n = 0]] [[! m]] ${ask('[[giveup [[if n < 3 [[go m]] ]] ]]')}`,
      1,
    ],
    ['a counter', `[[set n = 0]] [[! m]] ${ask('[[giveup [[set n = n + 1]] [[if n < 3 [[go m]] ]] ]]')}`, 0],
    ['a flag', `[[! m]] ${ask('[[giveup [[if again [[exit]] ]] [[set again = true]] [[go m]] ]]')}`, 0],
    [
      'a second silence that ends the call',
      `[[! m]] ${ask('[[noinput Hello?]] [[noinput [[exit]] ]] [[giveup [[go m]] ]]')}`,
      0,
    ],
    [
      'a handler that prompts share',
      `[[noinput [[if time.open [[ Hello? ]] ]] ]] ${ask('[[giveup [[go b]] ]]')} [[! b]] ${ask()}`,
      0,
    ],
  ],
  'maybe-unset': [
    [
      'an answer that was given up on',
      '[[prompt Age? [[collect age number]] [[giveup Well.]] ]] [[$ age]]',
      1,
    ],
    ['a request that failed', `[[${REQUEST} [[else Sorry.]] ]] [[$ r.due]]`, 1],
    ['a read before the set', '[[set n = n + 1]]', 1],
    ['the wrong side of a test', '[[if time.open [[set x a]] ]] [[if not x [[$ x]] ]]', 1],
    [
      'a name that is tested',
      '[[if time.open [[set x a]] ]] [[if x [[$ x]] ]] [[if x and x > 1 [[ Hi. ]] ]] [[if not x [[set x b]] ]] [[$ x]]',
      0,
    ],
    ['a name that a detour sets', '[[detour s]] [[$ x]] [[exit]] [[section s [[set x a]] ]]', 0],
    [
      'a name that is set between two detours',
      '[[detour s]] [[set x a]] [[detour s]] [[$ x]] [[exit]] [[section s Hi.]]',
      0,
    ],
  ],
  unreachable: [
    ['a stretch after an exit', `Hi. [[exit]] One. ${ask()} Two.`, 1],
    ['each section that nothing leads to', '[[exit]] [[section a One.]] [[section b Two.]]', 2],
    ['text after a detour that never returns', '[[detour s]] One. [[section s [[exit]] ]]', 1],
    ['text after a section that is only detoured into', '[[detour s]] [[exit]] [[section s Hi.]] One.', 1],
    ['a retry past the last attempt', ask('[[@ attempts: 2]] [[noinput One.]] [[noinput Two.]]'), 1],
    ['text for another medium', 'Hi. [[exit]] [[media webpage [[ One. ]] ]]', 0],
    ['an imported script', { 'main.ws': '[[import _l.ws]] Hi.', '_l.ws': 'One. [[section s Two.]]' }, 0],
  ],
  'fall-through': [
    [
      'a section with no ending',
      '[[prompt Which? [[response 1 [[go a]] ]] [[response 2 [[go b]] ]] ]] [[section a One.]] [[section b Two.]]',
      1,
    ],
    ['a section that ends in a detour', '[[section a [[detour b]] ]] [[section b Two.]]', 1],
    [
      'sections that are only detoured into',
      '[[detour a]] [[detour b]] [[exit]] [[section a One.]] [[section b Two.]]',
      0,
    ],
    ['sections that are only headings', '[[section a One.]] [[section b Two.]]', 0],
    [
      'a section within a section',
      '[[section a One. [[section b [[prompt Again? [[response yes [[go b]] ]] [[response no]] ]] ]] ]]',
      0,
    ],
  ],
  'unoffered-key': [
    ...[
      'Press 3.',
      'Press three for sales.',
      'Press the star key.',
      'Press 1, 2 or 3.',
      'Press #.',
      'Hi. [[if time.open [[ Press [[b 3]]. ]] ]]',
      '[[@ language: es-MX]] Oprima el tres.',
      '[[@ language: fr-FR]] Appuyez sur la touche étoile.',
      '[[@ language: de-DE]] Drücken Sie die Drei.',
      '[[@ language: de-DE]] Bitte die 3 drücken.',
      '[[@ input: speech]] Press 1.',
    ].map((text) => [text, ask('', text), 1]),
    ...[
      'Press one or two.',
      'Press 1, 24 hours a day.',
      'In danger, dial 911.',
      '[[keyword 0 [[exit]] ]] Press zero.',
      '[[@ language: es-MX]] Presione una tecla.',
    ].map((text) => [text, ask('', text), 0]),
    ['the keys of a collect', '[[prompt Press 5, then press pound. [[collect n number]] ]]', 0],
    [
      'a key that is too short for a collect',
      '[[prompt Or press 0. [[collect n digits [[@ length: 6]] ]] ]]',
      1,
    ],
    [
      'a translation',
      {
        'main.ws': `[[language es-MX]] ${ask('', 'Press 1.')}`,
        'main.es.po': catalogue('Press 1.', 'Marque 4.'),
      },
      1,
    ],
  ],
  'unsupported-ssml': [
    ['pitch in a neural voice', '[[@ pitch: high]] One.\n\nTwo.', 1],
    [
      'a phoneme in a generative voice',
      '[[@ voice: Polly.Joanna-Generative]] [[phoneme təˈmɑːtəʊ tomato]]',
      1,
    ],
    ['pitch in a standard voice', '[[@ voice: Polly.Joanna]] [[@ pitch: high]] One.', 0],
    ['emphasis in a neural voice', '[[b One.]]', 0],
  ],
};

describe.each(Object.entries(RULES))('%s', (id, cases) => {
  test.each(cases.map(([name, script, count]) => [count ? 'reports' : 'allows', name, script, count]))(
    '%s %s',
    async (_verdict, _name, script, count) => {
      const found = await diagnosticsOf(script);
      expect(found.filter((each) => each.id === id)).toHaveLength(count);
      // Any other error would hide the warnings.
      const others = found.filter((each) => each.severity === 'error' && each.id !== id);
      expect(others.filter(({ message }) => !message.includes('promt'))).toEqual([]);
    },
  );
});

test('sections that jump to each other with no prompt between are refused before any call', async () => {
  const compiling = createWordscriptEngine().compile('[[section a [[go b]] ]]\n[[section b [[go a]] ]]');
  await expect(compiling).rejects.toThrow(/2:\d+ error silent-loop[\s\S]*"a", "b"/);
});

test("an action's variables are known when it declares them", async () => {
  const { engine } = engineWith(({ register }) => register.action('find', { sets: ['Found'], run() {} }));
  expect(await ids('[[action find]] [[$ found]]', engine)).toEqual([]);
  expect(await ids('[[action find]] [[$ fuond]]', engine)).toEqual(['unknown-name']);
});

test('a warning shows the shortest call, through the detour that it takes', async () => {
  const script = `[[detour s]] [[prompt Which?
    [[response 1 [[prompt Sure? [[response yes]] ]] ]]
    [[response 2, billing [[detour s]] ]]
    [[response 3 [[set x a]] ]] ]]
    [[$ x]] [[exit]]
    [[section s [[if time.open [[ Hi. ]] [[else [[exit]] ]] ]] ]]`;
  expect((await messageOf(script, 'maybe-unset')).split('\n').slice(2)).toEqual([
    '  line 6: "time.open" is true',
    '  line 1: asked "Which?", the caller says "billing"',
    '  line 6: "time.open" is true',
  ]);
});

test("a silent caller's loop is shown round once", async () => {
  expect(await messageOf(`[[! m]] ${ask('[[giveup [[go m]] ]]')}`, 'silent-caller-loop')).toContain(
    'again and again:\n  line 1: asked "Go on?", the caller stays silent 3 times',
  );
});

test('a chain of thousands of detours does not overflow the stack', async () => {
  const chain = Array.from({ length: 6000 }, (_, n) => `[[section s${n} [[detour s${n + 1}]] ]]`).join('\n');
  expect(
    await ids(`[[detour s0]] [[$ x]] [[exit]] ${chain} [[section s6000 [[if time.open [[set x a]] ]] ]]`),
  ).toEqual(['maybe-unset']);
}, 30_000);

test.each(readdirSync(join(ROOT, 'flows')).filter((file) => /^[^_].*\.ws$/.test(file)))(
  '%s is clean',
  async (file) => {
    expect((await createWordscriptEngine().load(join(ROOT, 'flows', file))).diagnostics).toEqual([]);
  },
);

test.each([
  '[[find member in members where member.card = 1]]',
  '[[prompt Who? [[choose member in members]] ]]',
])('a list that was never imported is not taken for a misspelling of its item: %s', async (script) => {
  expect(await messageOf(script, 'unknown-name')).toContain('add [[import members.csv]]');
});
