import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { project, ROOT } from './support/project.js';

const FOLDERS = readdirSync(join(ROOT, 'src'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** Has the linter judge an import of every folder from every other, and gives those that each may import. */
function allowedImports(folders, inner) {
  const { $schema, vcs, ...settings } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'));
  const up = '../'.repeat(inner.split('/').length);
  const probe = folders.map((folder) => `import '${up}${folder}/file.js';\n`).join('');
  const { dir } = project({
    'biome.json': JSON.stringify(settings),
    ...Object.fromEntries(folders.map((folder) => [`src/${folder}/${inner}`, probe])),
  });
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const { stdout } = spawnSync(
    process.execPath,
    [biome, 'lint', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd: dir, encoding: 'utf8' },
  );
  const allowed = new Map(folders.map((from) => [from, new Set(folders.filter((to) => to !== from))]));
  for (const [, from, line] of stdout.matchAll(
    /noRestrictedImports,file=.*?src\/([\w-]+)\/[^,]*,line=(\d+)/g,
  ))
    allowed.get(from).delete(folders[line - 1]);
  return allowed;
}

it.each(['probe.ts', 'inner/probe.ts'])(
  'the linter lets imports from %s point only one way',
  (inner) => {
    const allowed = allowedImports([...FOLDERS, 'unlisted'], inner);
    expect([...allowed.get('contracts')]).toEqual(['language']);
    expect([...allowed.get('unlisted')]).toEqual([]);

    // Taking away the folders that import none of the rest leaves only those in a cycle.
    for (const _ of FOLDERS) {
      for (const [from, targets] of allowed)
        if (![...targets].some((to) => allowed.has(to))) allowed.delete(from);
    }
    expect([...allowed.keys()]).toEqual([]);
  },
  30_000,
);
