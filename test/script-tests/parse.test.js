import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScriptError } from '../../src/language/diagnostic.js';
import { find } from '../../src/script-tests/match.js';
import { parseTranscript } from '../../src/script-tests/parse.js';
import { writeTest } from '../../src/script-tests/write.js';
import { handovers } from './flow.js';

const parse = (text) => parseTranscript(text, 'a.test', handovers);
const CLEAN = 'Test: Café\n  Given: name = "Sam"\n  Say: "yes"\n  Request bill: {"due": 4}\n  End\n';

test.each([
  ['a BOM', Buffer.from(`\ufeff${CLEAN}`)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['CRLF', Buffer.from(CLEAN.replaceAll('\n', '\r\n'))],
  ['curly quotes', CLEAN.replace(/"(\w+)"/g, '“$1”')],
])('a file with %s reads as a clean one', (_, content) => expect(parse(content)).toEqual(parse(CLEAN)));

test.each([
  ['Test: a\n  Haer: hello', /a\.test:2:3.*Did you mean "hear"/s],
  ['Say yes', /Put a colon after "say"/],
  ['Press: one', /keys 0-9/],
  ['Hear:', /Give some words/],
  ['Clock: 2027-02-30 10:00\nEnd', /not a date and time/],
  ['Say: a\nClock: 2027-01-01 10:00', /Move it up/],
  ['Transfer: maybe', /answered, busy/],
  ['Request bill: {due: 4', /not valid JSON/],
  ['Given: name', /name = value/],
  ['Test: a\nTest: b\nEnd', /"a" checks nothing/],
])('%j is refused with its cause', (text, cause) => expect(() => parse(text)).toThrow(cause));

test('settings above the first test hold for all, and an indented line continues the one above', () => {
  const { tests } = parse(
    'Given: a.b = 1\nTest: x\nGiven: a.c = 007\nHear: one\n  two\nTest: y\nTransfer sip:a@b.org: busy',
  );
  expect(tests.map(({ setup }) => setup.given)).toEqual([{ a: { b: 1, c: '007' } }, { a: { b: 1 } }]);
  expect(tests[0].steps[0].text).toBe('one two');
  expect(tests[1].steps[0].name).toBe('sip:a@b.org');
});

test('any bytes are read or refused, and never crash', () => {
  const read = (bytes) => {
    try {
      expect(parse(bytes).tests).toBeInstanceOf(Array);
    } catch (error) {
      expect(error).toBeInstanceOf(ScriptError);
    }
  };
  fc.assert(fc.property(fc.uint8Array(), read), { seed: 1 });
});

test('what is written reads back the same', () => {
  const value = fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.array(fc.string()));
  const speech = fc.string().filter((text) => text && text === text.trim());
  const same = (value, speech) => {
    const steps = [
      { kind: 'caller', input: { speech } },
      { kind: 'result', tag: 'request', name: 'r', input: { result: 'done', value } },
    ];
    const written = { name: 'a', setup: { given: { value } }, steps };
    expect(parse(writeTest(written, handovers)).tests).toMatchObject([written]);
  };
  fc.assert(fc.property(value, speech, same), { seed: 1, numRuns: 500 });
});

test.each([
  ['GOOD BYE', 'Well, goodbye!', true],
  ['we’re open', "We're  open.", true],
  ['you owe * today', 'You owe $4 today.', true],
  ['open*', 'opening', true],
  ['1280.05', '$1,280.05', true],
  ['no', 'nothing', false],
  ['42', '$42.50', false],
  ['4250', '$42.50', false],
  ['b ... a', 'a b', false],
])('%j in %j is %s', (expected, text, found) => expect(find(expected, text) !== undefined).toBe(found));
