// Bundles src/ into dist/. One flat folder of a few chunks starts much faster than a file per module.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    index: 'src/index.ts',
    cli: 'src/cli/main.ts',
    'sqlite-writer': 'src/store/sqlite-writer.ts',
    'sqlite-bulk-thread': 'src/store/sqlite-bulk-thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
await import('./build-console.mjs');
await import('./build-widget.mjs');
await import('./build-browser.mjs');
chmodSync('dist/cli.js', 0o755);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
