// Bundles src/ into dist/. One flat folder of a few chunks starts much faster than a file per module.
import { chmodSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

/** What the library and every command load at start. */
const CORE = ['src/project/options.ts', 'src/compiler/compile.ts'];

/**
 * esbuild makes a chunk for each set of lazy imports that share some code, which would cut the core into dozens.
 * When every lazy import reaches all of the core, it stays one.
 */
const wholeCore = {
  name: 'whole-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' ? { path: resolve(resolveDir, path), namespace: 'lazy' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `${CORE.map((file) => `import './${file}';`).join('')} export * from ${JSON.stringify(path)};`,
      resolveDir: '.',
    }));
  },
};

const options = {
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });
await build({
  ...options,
  entryPoints: {
    index: 'src/index.ts',
    plugin: 'src/plugin.ts',
    cli: 'src/cli/main.ts',
    'compile-thread': 'src/server/compile-thread.ts',
  },
  splitting: true,
  plugins: [wholeCore],
});
await build({ ...options, entryPoints: ['src/store/sqlite-writer.ts', 'src/store/sqlite-bulk-thread.ts'] });
await import('./build-console.mjs');
await import('./build-widget.mjs');
await import('./build-browser.mjs');
chmodSync('dist/cli.js', 0o755);
await import('./build-types.mjs');
