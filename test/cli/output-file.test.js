import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { project } from '../support/project.js';

const FILES = { 'flows/a.ws': 'Hi.', 'flows/a.test': 'Test: Hi\n  Hear: Hi\n', taken: 'mine' };

it.each([
  ['graph a --out flows', 'Cannot write flows: it is a folder.'],
  ['test --junit flows', 'Cannot write flows: it is a folder.'],
  ['export a --format json --out taken/deep/a.json', 'taken is a file, not a folder.'],
  ['serve taken', 'There is no folder "taken".'],
  ['init taken', 'taken is a file, not a folder.'],
])('%s says what is in the way', async (command, message) => {
  const { run, path } = project(FILES);
  const { code, stderr } = await run(command.split(' '), { env: { PORT: '0' } });
  expect([code, stderr, readFileSync(path('taken'), 'utf8')]).toEqual([
    1,
    expect.stringContaining(message),
    'mine',
  ]);
});

it('makes the folders of --out', async () => {
  const { run, path } = project(FILES);
  await run(['graph', 'a', '--out', 'new/deep/a.svg']);
  expect(readFileSync(path('new/deep/a.svg'), 'utf8')).toContain('<svg');
});
