import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './project.js';

/**
 * Packs the built package and unpacks it into a folder's node_modules. Its declared dependencies, and only those,
 * are linked from the checkout, since tests reach no registry.
 */
export function installPacked(dir) {
  // Packing runs `prepare`, which would rebuild dist/ under the other tests. So a copy without it is packed.
  const { scripts: _scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const copy = join(dir, 'checkout');
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !/[/\\](node_modules|\.git)$/.test(path) });
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  const [packed] = Object.values(
    JSON.parse(execFileSync('npm', ['pack', '--json', '--offline'], { cwd: copy, encoding: 'utf8' })),
  );

  const home = join(dir, 'node_modules/wordscript');
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', join(copy, packed.filename), '-C', home, '--strip-components=1']);
  rmSync(copy, { recursive: true });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(dir, 'node_modules', name)), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), join(dir, 'node_modules', name));
  }
  return { cli: join(home, manifest.bin.wordscript), paths: packed.files.map(({ path }) => path) };
}
