// Makes a fresh clone ready to run: installs when the lock file is newer than node_modules, then builds.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changed('node_modules/.package-lock.json') < changed('package-lock.json') - 60_000) {
  execSync('npm ci --include=dev', { stdio: 'inherit' });
}
await import('./build.mjs');
