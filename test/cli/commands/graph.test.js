import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../../support/project.js';

test.each([
  [['graph', 'a.ws'], /^<svg /],
  [['graph', 'a.ws', '--mermaid'], /^flowchart TD/],
  [['export', 'a.ws', '--format', 'mermaid'], /^flowchart TD/],
  [['graph', 'a.ws', '--out', 'a.MMD'], /^flowchart TD/],
  [['graph', 'a.ws', '--out', 'a.md'], /^```mermaid\nflowchart TD/],
])('%j picks its format', async (args, start) => {
  const { run, path } = project({ 'a.ws': 'Hi.' });
  const { stdout } = await run(args);
  expect(args.includes('--out') ? readFileSync(path(args.at(-1)), 'utf8') : stdout).toMatch(start);
});

test.each([
  ['a.png', 2, 'cannot write .png'],
  ['a.ws', 1, 'would be lost'],
  ['notes.md', 1, 'would be lost'],
])('--out %s is refused', async (out, code, cause) => {
  const result = await project({ 'a.ws': 'Hi.', 'notes.md': '# Mine' }).run(['graph', 'a.ws', '--out', out]);
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(cause) });
});
