import { expect, test } from 'vitest';
import { talk } from '../../support/talk.js';

const text = async (...args) => (await talk(...args)).last.text;

test('a go out of nested detours drops their returns', async () => {
  const script = `[[detour a]] Never. [[exit]] [[section a A. [[detour b]] Never.]]
    [[section b B. [[go c]] ]] [[section c C.]] End.`;
  expect(await text(script)).toBe('A. B. C. End.');
});

test('a loop goes on where it was after a detour that runs the same loop', async () => {
  const script = `[[@ expects: list]] [[set depth = 0]] [[detour walk]] [[exit]]
    [[section walk [[set depth = depth + 1]]
      [[each item in list
        [[$ depth]][[$ item]] [[if depth < 2 [[detour walk]] ]]
      ]] [[set depth = depth - 1]] ]]`;
  expect(await text(script, [], { variables: { list: ['a', 'b'] } })).toBe('1a 2a 2b 1b 2a 2b');
});

test.each([
  '[[set n = 0]] [[! top]] [[set n = n + 1]] [[if n > 0 [[go top]] ]]',
  '[[set n = 1]] [[detour a]] [[exit]] [[section a [[if n [[detour a]] ]] Back.]]',
])('a script that never waits is ended with an apology: %s', async (script) => {
  const { last, log } = await talk(script);
  expect([last.done, last.text]).toEqual([true, expect.stringContaining('Sorry')]);
  expect(log.join()).toContain('10000 steps');
});

test('a call is ended at its 500th turn', async () => {
  const { turns } = await talk('[[! a]] [[prompt Go? [[response 1 [[go a]] ]] ]]', Array(500).fill('1'));
  expect(turns.findIndex(({ done }) => done)).toBe(500);
});

test.each([
  ['Hi [[set a b]][[$ a]].', 'Hi b.'],
  ['You have 2 item[[if 2 > 1 [[ s ]] ]].', 'You have 2 items.'],
  ['Hello [[if 1 > 2 [[ x ]] ]] there.', 'Hello there.'],
  ['It is [[if 1 > 2 [[ up ]] [[else down]] ]], sadly.', 'It is down, sadly.'],
  ['[[@ expects: name]] Hello [[$ name]].', 'Hello.'],
  ['[[set a = 1]] Is [[$ a.constructor]] [[$ a.__proto__]] gone?', 'Is gone?'],
  ['[[$ call.direction]] [[$ call.language]]', 'inbound en-US'],
])('%s says %s', async (script, said) => {
  expect(await text(script)).toBe(said);
});

test.each([
  ['$1,042.50', 1042.5],
  ['1,042.50', 1042.5],
  ['-$5.25', -5.25],
  ['($5.25)', -5.25],
  ['1.042,50 €', 1042.5],
  ['€1,042.50', 1042.5],
  ['€42.50', 42.5],
  ['£ 7', 7],
])('%s in a spreadsheet compares and computes as %d', async (cell, amount) => {
  const script = `[[import bills.csv]] [[set twice = bills.0.due * 2]]
    [[set same = bills.0.due = ${amount} and bills.0.due < 9000 and bills.0.due > -6]]`;
  const { last } = await talk(script, [], { files: { 'bills.csv': `Name,Due\r\nA,"${cell}"\r\n` } });
  expect(last.variables).toMatchObject({ twice: amount * 2, same: true });
});

test('an item cannot take the name of its own list', async () => {
  await expect(talk('[[@ expects: a]] [[each a in a.parts [[$ a]] ]]')).rejects.toThrow('another name');
});

test.each(['[[set a = a + a]]', '[[set a [[$ a a]] ]]'])(
  'a text cannot grow without end by %s',
  async (grow) => {
    await expect(talk(`[[set a x]] [[! top]] ${grow} [[if a [[go top]] ]]`)).rejects.toThrow('1 MB');
  },
);
