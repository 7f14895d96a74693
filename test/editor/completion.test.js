import { expect, test } from 'vitest';
import { complete } from '../../src/editor/completion.js';
import { hover } from '../../src/editor/hover.js';
import { editing } from '../support/workspace.js';

const shop = ({ register }) => {
  register.tag('aside', {
    description: 'A remark.',
    words: ['TARGET'],
    compile: ({ words }, script) => script.refer(words[0]),
  });
  register.attribute('mood', { description: 'How it is said.', on: ['aside'] });
  register.action('double', () => {});
  register.type('order', { read: () => undefined });
  register.lookup('shop', { names: ['name', 'city'], get: () => '' });
};

const FILES = { '_parts.ws': '[[section hours Nine.]]', 'rates.json': '{ "day": { "adult": 1 } }' };
const TOP =
  '[[import _parts]] [[import rates.json]] [[@ branch: x]] [[set total = 1]] [[! top]] [[section "the end"]]\n';

test.each([
  ['[[‸', ['prompt', 'aside', '$'], ['response', 'else', '']],
  ['[[prompt Go on?\n  [[re‸\n]]', ['response', 'request'], ['else']],
  ['[[prompt Go on?\n  [[‸]]\n]]', ['response', 'collect'], ['else']],
  ['[[request a https://x.example [[‸]] ]]', ['else', '@'], ['prompt']],
  ['[[go ‸', ['top', 'the end', 'parts.hours'], ['total']],
  ['[[aside t‸]]', ['top'], []],
  ['[[detour ‸]]', ['parts.hours'], ['top']],
  ['[[$ ‸]]', ['total', 'rates', 'shop', 'call', '@branch'], ['top']],
  ['[[$ shop.‸]]', ['shop.city'], ['total']],
  ['[[if 1 < rates.day.a‸\n]]', ['rates.day.adult'], []],
  ['[[set a = 2 * ‸]]', ['total'], []],
  ['[[each a in ‸', ['rates'], []],
  ['[[prompt Which? [[collect a ‸]] ]]', ['digits', 'order'], []],
  ['[[action ‸]]', ['double', 'exit'], []],
  ['[[aside top [[@ ‸]] ]]', ['mood', 'voice'], ['save']],
  ['[[@ ‸]]', ['title'], ['mood']],
  ['[[include ‸]]', ['_parts.ws'], ['main.ws']],
])('offers what fits at %j', async (text, offered, withheld) => {
  const { workspace, file, position } = editing({ ...FILES, 'main.ws': TOP + text }, shop);
  const labels = (await complete(workspace, file, position)).suggestions.map(({ label }) => label);
  expect(labels).toEqual(expect.arrayContaining(offered));
  expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
});

test.each([
  'Hello ‸',
  '[[go top]] ‸',
  '[[prompt Hello ‸',
  '[[# see [[go ‸]] ]]',
  '\\[\\[‸',
  '[[set a b ‸]]',
  '[[if a = "‸',
  '[[transfer ‸]]',
  '[[@ title: ‸]]',
])('offers nothing at %j', async (text) => {
  const { workspace, file, position } = editing({ ...FILES, 'main.ws': TOP + text });
  expect((await complete(workspace, file, position)).suggestions).toEqual([]);
});

test('replaces what is typed, and writes what the syntax needs', async () => {
  const applied = async (text, label) => {
    const { workspace, file, position } = editing(`[[section "the end"]] [[set total 1]]\n${text}`);
    const { range, suggestions } = await complete(workspace, file, position);
    const chosen = suggestions.find((each) => each.label === label);
    return text.slice(0, range.start.character) + (chosen.text ?? label);
  };
  expect(await applied('[[b,say-a‸', 'say-as')).toBe('[[b,say-as');
  expect(await applied('[[go th‸', 'the end')).toBe('[[go "the end"');
  expect(await applied('[[@‸', 'title')).toBe('[[@ title: ');
  expect(await applied('[[$to‸', 'total')).toBe('[[$total');
});

test.each([
  ['[[! top]] [[as‸ide top]]', '[[aside TARGET …]]', 'A remark. Its attributes are mood.'],
  ['[[! top]] [[aside top [[@ mo‸od: x]] ]]', '[[@ mood: …]]', 'How it is said. It belongs on aside.'],
  ['[[go e‸nd]]\n  [[section end Bye.]]', '[[section end Bye.]]', 'This section is named at main.ws:2.'],
  ['[[$ sh‸op.city]]', 'shop', 'No element here sets this by name. It has name, city.'],
])('explains %j', async (text, code, words) => {
  const { workspace, file, position } = editing(text, shop);
  const found = await hover(workspace, file, position);
  expect([found.code, found.text.join(' ')]).toEqual([code, words]);
});
