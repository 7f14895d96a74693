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

const sections = read('docs/reference/checks.md').split(/^### /m).slice(1);
const examples = new Map(sections.map((section) => [section.split('\n', 1)[0], filesOf(section)]));

test.each([...examples.keys()])(
  'the example of %s gives it',
  async (id) => {
    const files = examples.get(id);
    const engine = createWordscriptEngine(await projectOptions(project(files).dir));
    const diagnostics =
      id === 'private-text'
        ? (await built(files, 'message')).diagnostics
        : await diagnosticsOf(files, engine);
    expect(diagnostics.map((diagnostic) => diagnostic.id)).toContain(id);
  },
  30_000,
);

test('every id in the source is documented', () => {
  const reported = /\b(?:error|warn|report)\(\s*'([a-z]+(?:-[a-z]+)*)',/g;
  const ids = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => [...read('src', file).matchAll(reported)].map(([, id]) => id));
  expect(ids).toContain('unknown-tag');
  expect(ids.filter((id) => !examples.has(id))).toEqual([]);
});
