import { expect, test } from 'vitest';
import { holderAt, withExample } from '../../src/editor/examples.js';
import { editing } from '../support/workspace.js';

const prompt = (response) => `[[prompt Cafe\u0301?\n  ${response}\n]]\n`;
const EXAMPLES = (...lines) => `\n    [[examples\n${lines.map((line) => `      ${line}\n`).join('')}    ]]\n`;

test.each([
  ['[[response a]]', `[[response a${EXAMPLES('new')}  ]]`],
  ['[[response a [[exit]] ]]', `[[response a${EXAMPLES('new')}    [[exit]]\n  ]]`],
  [
    '[[response e\u0301,\n      b\n    Good.\n  ]]',
    `[[response e\u0301,\n      b${EXAMPLES('new')}    Good.\n  ]]`,
  ],
  [`[[response a${EXAMPLES('old')}  ]]`, `[[response a${EXAMPLES('old', 'new')}  ]]`],
  ['[[response  a   [[exit]]]]', `[[response  a${EXAMPLES('new')}    [[exit]]]]`],
])('adds an example to %j, and moves nothing else', async (before, after) => {
  const { workspace, file } = editing(prompt(before));
  const { definition } = await workspace.analysis(file);
  const { at } = Object.values(definition.states).find(({ meta }) => meta.wait).meta.wait.options[0];
  expect(withExample(workspace, holderAt(workspace, at), 'new')).toBe(prompt(after));
});

test.each(['[[response a [[examples old]] ]]', '[[response [[ a ]] Good.]]', '[[keyword a [[exit]] ]]'])(
  "keeps a caller's words as text in %j",
  async (holder) => {
    const { workspace, file } = editing(prompt(holder));
    const optionIn = async (within) =>
      Object.values((await within.analysis(file)).definition.states).find(({ meta }) => meta.wait).meta.wait
        .options[0];
    const text = withExample(
      workspace,
      holderAt(workspace, (await optionIn(workspace)).at),
      'x ]] y\n[z] \\',
    );
    const taught = workspace.with([[file, text]]);
    expect(await taught.diagnostics(file)).toEqual([]);
    expect(JSON.stringify((await optionIn(taught)).examples)).toContain(JSON.stringify('x ]] y [z] \\'));
  },
);
