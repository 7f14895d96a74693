import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../../src/conversation/understanding/understand.js';

const option = (phrase, ...examples) => ({ keys: [], phrases: [phrase], examples });
const SURGERY = [
  option(
    'book',
    'I need to see a doctor',
    'can I make an appointment',
    'do you have anything free this week',
  ),
  option(
    'cancel',
    'I cannot come to my appointment',
    'please call off my visit',
    "I don't want my slot any more",
  ),
  option('reschedule', 'can I move my appointment to another day', 'I need a different time'),
  option('prescriptions', 'I ran out of my pills', 'I need a refill', 'can you renew my medication'),
  { ...option('a person'), keyword: true },
];

/** The phrase of the option that is taken; with a question mark, of the one that is offered. */
function asker(options, language = 'en-US') {
  const read = prepare({ options }, language);
  return (speech) => {
    const { kind, index } = read({ speech }, { language, now: 0 });
    return index === undefined ? kind : options[index].phrases[0] + (kind === 'unsure' ? '?' : '');
  };
}
const ask = asker(SURGERY);

test.each([
  ["I'd like to make an appointment", 'book'],
  ['I need to see the doctor about my knee', 'book'],
  ['could we do a different day', 'reschedule'],
  ['my medication needs renewing', 'prescriptions'],
  ["I don't want the slot", 'cancel'],
  ['appointment', expect.stringMatching(/\?$/)],
  ['maybe I need a refill', 'prescriptions?'],
  ['I need a taxi', 'nomatch'],
  ['who won the match last night', 'nomatch'],
  ['pardon', 'repeat'],
])('"%s" is %s', (speech, result) => expect(ask(speech)).toEqual(result));

test('what is refused, denied or taken back is not taken', () => {
  expect(ask("I don't want to call off my visit")).toBe('nomatch');
  expect(ask("I don't think I want to cancel")).toBe('nomatch');
  expect(ask("don't renew my medication")).toBe('nomatch');
  expect(ask('I have not run out of my pills, really')).not.toBe('prescriptions');
  expect(ask("I don't want to call off my visit I want to move it to another day")).toBe('reschedule');
  expect(ask('I need a refill, no wait, I need to see a doctor')).toBe('book');
});

test('a negation that describes is the same however the sentence opens', () => {
  const faults = asker([option('fault', "doesn't work"), option('full', 'none of the times suit')]);
  const said = [
    "it doesn't work",
    "my phone doesn't work",
    'um none of those times suit',
    "um don't work on it",
  ];
  expect(said.map(faults)).toEqual(['fault', 'fault', 'full', 'nomatch']);
});

test('examples overrule a stray word in a long sentence, and nothing firmer', () => {
  expect(ask('I read in a book that I need a refill of my medication')).toBe('prescriptions');
  expect(ask('book a refill')).toBe('book');
  expect(ask('let me speak to someone about a refill of my medication')).toBe('a person');
  const polar = asker([option('yes'), option('no'), SURGERY[2]]);
  expect(polar('yes I will not need to move my appointment to another day')).toBe('yes');
});

test("a phrase that another response's examples hold is asked about", () => {
  const cards = asker([
    option('limit', 'how much can I spend', 'what is the most I can charge'),
    option('increase', 'raise my limit', 'I want a higher limit'),
  ]);
  expect([cards('limit'), cards('what is my limit'), cards('raise the limit')]).toEqual([
    'limit',
    'limit',
    'increase?',
  ]);
});

test('one response with two examples takes no other talk', () => {
  const billing = asker([option('billing', 'how much do I owe', 'I think I was charged twice')]);
  expect(['what do I owe you', 'you charged me twice'].map(billing)).toEqual(['billing', 'billing']);
  for (const speech of [
    'how much is a pizza',
    'I think I was followed',
    'I think so',
    'do I',
    'I was not charged twice',
  ])
    expect(billing(speech), speech).not.toBe('billing');
});

test.each([
  ['es-MX', 'me cobraron dos veces', 'me han cobrado dos veces', 'qué hora es'],
  ['fr-FR', "j'ai été débité deux fois", "vous m'avez débitée deux fois", 'quelle heure est-il'],
  ['de-DE', 'mir wurde doppelt abgebucht', 'Sie haben doppelt abgebucht', 'wie spät ist es'],
  ['zh-CN', '我被扣了两次钱', '你们扣了我两次钱', '现在几点'],
])('examples work in %s', (language, example, alike, other) => {
  expect([alike, other].map(asker([option('x', example)], language))).toEqual(['x', 'nomatch']);
});

test('the same examples always read an answer alike, with a score from 0 to 1', () => {
  const [one, other] = [0, 1].map(() => prepare({ options: [...SURGERY] }, 'en-US'));
  const words = SURGERY.flatMap(({ examples }) => examples.join(' ').split(' '));
  const sentence = fc.array(fc.oneof(fc.constantFrom(...words, 'not', ','), fc.string({ unit: 'grapheme' })));
  fc.assert(
    fc.property(sentence, (parts) => {
      const result = one({ speech: parts.join(' ') }, {});
      expect(other({ speech: parts.join(' ') }, {})).toEqual(result);
      expect(result.score ?? 1).toSatisfy((score) => score > 0 && score <= 1);
    }),
    { seed: 14, numRuns: 300 },
  );
});
