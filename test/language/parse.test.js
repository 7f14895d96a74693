import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMachine } from 'xstate';
import { createWordscriptEngine } from '../../src/index.js';
import { faults, heard } from '../support/script.js';

test.each([
  [String.raw`a \[\[ b \]\] \\ [x]`, 'a [[ b ]] \\ [x]'],
  ['[[B,I x]]y [[$ NAME]].[[@ expects: name]]', 'xy Ada.'],
  ['  a \n  [[b   b  ]] c ', 'a b c'],
  ['[[@title:Mill]][[$ @TITLE name]][[@ expects: name]]', 'Mill Ada'],
  ['[[go "A B"]] no [[section "a b" yes]]', 'yes'],
  [String.raw`[[# a \]\] b]]c`, 'c'],
  ['[[# [[response yes [[ Good ]] ]] ]]c', 'c'],
  ['[[section a\n  [[# open with [[ and a space]]\n  x [[# [[b y]] ]]\n]]', 'x'],
  ['[[media sms,\n  phone\n  x]] [[media [[ sms ]] y]]', 'x'],
  ['[[html <p>a &amp; b</p><script>c</script>]]!', 'a & b!'],
  ['[[ignore [[zork]] [[include none]] ]]a', 'a'],
  ['[[h 1 A]][[h + B]][[h =]][[* c]][[* d]] [[a https://example.org e]]', 'A B c d e'],
  ['[[play https://example.org/a.mp3 A chime.]] [[pause 1.5s]] b', 'A chime. b'],
  ['[[! constructor]] [[! __proto__]] x', 'x'],
])('%j says %j', async (script, text) => {
  expect(await heard(script)).toEqual([text]);
});

test.each([
  ['[[section a\n  [[prompt x\n    [[response yes [[go a]]\n    [[response no [[exit]] ]]\n  ]]\n]]', '3:5'],
  ['[[section a\n  [[prompt x\n    [[response 1 [[go a]] ]]\n]]\n[[go a]]', '2:3'],
  ['[[prompt a\n[[response yes\nok\n[[response no\nx]]\n]]', '2:1'],
  ['[[prompt a\n[[response yes\nok]]\n[[response no\nx]]\nBye.', '1:1'],
  ['[[prompt a [[response yes [[exit]] [[response no [[exit]] ]] ]]', '1:12'],
  ['[[section a\nHi [[b there.\nmore\n]]\n[[section b\nx\n]]', '2:4'],
  ['[[section a\n  Hi [[$ name].\n]]', '2:6'],
  ['Hi [[$ name, and welcome. [[b x]]', '1:4'],
  ['[[# a note\nHello [[b there]].', '1:1'],
  ['[[@ title: x\n[[prompt a [[response b]] ]]', '1:1'],
])('the one missing bracket of %j is blamed on %s alone', async (script, place) => {
  expect(await faults(script)).toEqual([`${place} unclosed-bracket`]);
});

test('every error is reported at once, in order', async () => {
  expect(await faults('[[zork]] ]]\n[[h 0 a]] [[go x]]\n[[response a]] [[b, i x]]\n[[b open')).toEqual([
    '1:3 unknown-tag',
    '1:10 unexpected-bracket',
    '2:5 bad-heading-level',
    '2:16 unknown-target',
    '3:1 misplaced-child',
    '3:16 missing-tag',
    '4:1 unclosed-bracket',
  ]);
});

test('a script gives the same machine however it was saved', async () => {
  const engine = createWordscriptEngine();
  const text = 'Café “open”.\n\n[[prompt Go on?\n  [[response yes\n    Good.]]\n]]';
  const windows = text.replace('“', '\x93').replace('”', '\x94');
  const { definition } = await engine.compile(text);
  for (const saved of [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll(' ', '\u00a0'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    Buffer.from(windows, 'latin1'),
  ]) {
    expect((await engine.compile(saved)).definition).toEqual(definition);
  }
});

const OPENINGS =
  '|#|@ x:|$|! a|section a|section b|b,i|h +|a x|*|html|ignore|media phone\n|pause 1s|prompt|response 1\n|keyword k\n|noinput|giveup|go a|detour b|exit|if name\n|else|set x|say-as digits|collect n digits'.split(
    '|',
  );
const opening = fc.constantFrom(...OPENINGS).map((tag) => `[[${tag} `);
const soup = fc.array(fc.oneof(opening, fc.constantFrom(']]', ']]', '[[', '\n', '\\', '"'), fc.string()));
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(fc.oneof({ maxDepth: 4 }, fc.constant('hi '), tie('element')), { maxLength: 3 }),
  element: fc.tuple(opening, tie('nodes')).map(([open, inner]) => `${open}${inner.join('')} ]]`),
}));

test('any text gives diagnostics or a machine that XState accepts', async () => {
  const engine = createWordscriptEngine();
  const property = fc.asyncProperty(fc.oneof(soup, nodes), async (pieces) => {
    const result = await engine.compile(pieces.join('')).catch((error) => error);
    if (result instanceof Error) {
      expect(result.name).toBe('ScriptError');
      expect(result.message).not.toMatch(/lost the state|Cannot read|is not a function|call stack/);
    } else expect(createMachine(JSON.parse(JSON.stringify(result.definition))).id).toBe('script');
  });
  await fc.assert(property, { seed: 2, numRuns: 3000 });
}, 30_000);
