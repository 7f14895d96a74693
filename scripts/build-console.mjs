// Bundles the browser app into dist/console/. Everything that it needs is in there: it loads nothing else.
import { build } from 'esbuild';

await build({
  entryPoints: {
    index: 'src/console/index.html',
    main: 'src/console/main.tsx',
    'public/icon': 'src/console/icon.svg',
    'public/base': 'src/console/styles/base.css',
  },
  outdir: 'dist/console',
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  loader: { '.html': 'copy', '.svg': 'copy' },
  logLevel: 'warning',
});
