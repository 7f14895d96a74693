import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { project, ROOT } from './support/project.js';

const FOLDERS = readdirSync(join(ROOT, 'src'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

/** Has the linter judge files that each import some paths, and gives the paths that it lets each import. */
function permitted(imports) {
  const { $schema, vcs, ...settings } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'));
  const probes = imports.map(([file, paths]) => [file, paths.map((path) => `import '${path}';\n`).join('')]);
  const { dir } = project({ 'biome.json': JSON.stringify(settings), ...Object.fromEntries(probes) });
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const { stdout } = spawnSync(
    process.execPath,
    [biome, 'lint', '--reporter=github', '--max-diagnostics=none', 'src'],
    { cwd: dir, encoding: 'utf8' },
  );
  const refusals = stdout.matchAll(/noRestrictedImports,file=.*?(src\/[^,]*),line=(\d+)/g);
  const refused = new Set([...refusals].map(([, file, line]) => `${file}:${line}`));
  return imports.map(([file, paths]) => paths.filter((_, index) => !refused.has(`${file}:${index + 1}`)));
}

/** The folders that each folder may import. */
function allowedImports(folders, inner) {
  const up = '../'.repeat(inner.split('/').length);
  const probe = folders.map((folder) => `${up}${folder}/file.js`);
  const lists = permitted(folders.map((folder) => [`src/${folder}/${inner}`, probe]));
  const targets = (index) => lists[index].map((path) => path.split('/').at(-2));
  return new Map(folders.map((from, index) => [from, new Set(targets(index).filter((to) => to !== from))]));
}

it('the linter lets a standard plugin import only wordscript/plugin and its own folder', () => {
  const good = ['plugin.js', 'plugins/text/own.js', 'plugins/text/inner/own.js'];
  const bad = ['index.js', 'package-root.js', 'plugins/logic/set.js', 'plugins/shared.js'];
  const targets = [...good, ...bad, ...FOLDERS.map((folder) => `${folder}/file.js`)];
  const folders = ['plugins/text', 'plugins/text/inner'];
  const from = (folder, paths) => paths.map((path) => posix.relative(folder, path).replace(/^(?!\.)/, './'));
  const imports = folders.map((folder) => [`src/${folder}/probe.ts`, from(folder, targets)]);
  expect(permitted(imports)).toEqual(folders.map((folder) => from(folder, good)));
}, 30_000);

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
