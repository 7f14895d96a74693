// Writes the declarations, and keeps only those that the package's entries lead to.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ALL = 'dist/all-types';

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '--outDir', ALL], {
  stdio: 'inherit',
});
const needed = new Set(['index.d.ts', 'plugin.d.ts', 'browser.d.ts']);
for (const file of needed) {
  cpSync(join(ALL, file), join('dist/types', file));
  for (const [, path] of readFileSync(join(ALL, file), 'utf8').matchAll(/['"](\.\.?\/[^'"]+)\.js['"]/g))
    needed.add(join(dirname(file), `${path}.d.ts`));
}
rmSync(ALL, { recursive: true });
