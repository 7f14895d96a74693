import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createWordscriptEngine } from '../../src/index.js';
import { projectOptions } from '../../src/project/options.js';
import { built } from '../support/media.js';
import { project, ROOT } from '../support/project.js';
import { diagnosticsOf } from '../support/script.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

/** A section's fences as files. The one without `file=` is the script. */
function filesOf(section) {
  const fences = [...section.matchAll(/^```\w+(.*)\n([\s\S]*?)^```$/gm)];
  return Object.fromEntries(
    fences.map(([, marks, text]) => [
      /file=(\S+)/.exec(marks)?.[1] ?? 'main.ws',
      text.repeat(Number(/repeat=(\d+)/.exec(marks)?.[1] ?? 1)),
    ]),
  );
}

const sections = read('test/docs/diagnostic-examples.md').split(/^## /m).slice(1);
const examples = new Map(sections.map((section) => [section.split('\n', 1)[0], filesOf(section)]));

/** Each id that the manual lists, and whether it is marked as a warning. */
const listed = new Map(
  [
    ...read('docs/reference/checks.md')
      .split('## Diagnostics')[1]
      .matchAll(/^- (.*?): /gm),
  ].flatMap(([, ids]) =>
    [...ids.matchAll(/`(.*?)`( †)?/g)].map(([, id, mark]) => [id, mark ? 'warning' : 'error']),
  ),
);

test.each([...examples.keys()])(
  'the example of %s gives it, with the severity that the manual says',
  async (id) => {
    const files = examples.get(id);
    const engine = createWordscriptEngine(await projectOptions(project(files).dir));
    const diagnostics =
      id === 'private-text'
        ? (await built(files, 'message')).diagnostics
        : await diagnosticsOf(files, engine);
    expect(diagnostics).toContainEqual(expect.objectContaining({ id, severity: listed.get(id) }));
  },
  30_000,
);

test('every id in the source has a line in docs/reference/checks.md, and one in diagnostic-examples.md', () => {
  const reported = /\b(?:error|warn|report)\(\s*'([a-z]+(?:-[a-z]+)*)',/g;
  const ids = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [...read('src', file).matchAll(reported)].map(([, id]) => id));
  expect(ids).toContain('unknown-tag');
  expect(ids.filter((id) => !examples.has(id))).toEqual([]);
  expect([...listed.keys()].sort()).toEqual([...examples.keys()].sort());
});
