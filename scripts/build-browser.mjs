// Bundles what runs in a browser with no server: the browser entry, and the scripts of built pages.
import { basename } from 'node:path';
import { build } from 'esbuild';

const BROWSER = { bundle: true, minify: true, platform: 'browser', target: 'es2023', logLevel: 'warning' };

/** Gives modules other contents. `importer` narrows it to the imports of some files. */
const replacing = (modules, importer = /./) => ({
  name: 'replace',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, (asked) =>
      Object.hasOwn(modules, asked.path) && importer.test(asked.importer)
        ? { path: asked.path, namespace: 'replaced' }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'replaced' }, ({ path }) => ({ contents: modules[path] }));
  },
});

// gettext-parser wants these only for streams and bytes, and we give it text.
const TEXT_ONLY = {
  'node:stream': 'export class Transform {}',
  'node:util': 'export default { inherits() {} }',
  'node:buffer': 'export const Buffer = { from: (text) => text }',
  encoding: 'export default {}',
};

// Each is a script of its own, so that an interactive page holds only those that its flow needs.
const LIBRARIES = {
  luxon: 'DateTime',
  'chrono-node': 'de, en, es, fr',
  'libphonenumber-js': 'isSupportedCountry, parsePhoneNumberFromString',
  re2js: 'RE2JS',
  'double-metaphone': 'doubleMetaphone',
  '@orama/stemmers/french': 'stemmer',
  '@orama/stemmers/german': 'stemmer',
  '@orama/stemmers/spanish': 'stemmer',
};
const slotOf = (library) => `globalThis['wordscript ${library}']`;
const slots = Object.keys(LIBRARIES).map((library) => [library, `module.exports = ${slotOf(library)}`]);

/** A flow that collects no value needs none of the answer types, and so none of their readers. */
const withoutTypes = {
  name: 'without-types',
  setup: ({ onLoad }) =>
    onLoad({ filter: /values[/\\]types\.ts$/ }, () => ({ contents: 'export const STANDARD_TYPES = {};' })),
};

await Promise.all([
  build({
    ...BROWSER,
    entryPoints: ['src/publishing/player/main.ts'],
    outfile: 'dist/pages/player-without-types.js',
    plugins: [replacing(Object.fromEntries(slots)), withoutTypes],
  }),
  build({
    ...BROWSER,
    entryPoints: { index: 'src/browser.ts' },
    outdir: 'dist/browser',
    format: 'esm',
    splitting: true,
    plugins: [replacing(TEXT_ONLY, /gettext-parser/)],
  }),
  build({
    ...BROWSER,
    entryPoints: [
      { in: 'src/publishing/player/main.ts', out: 'player' },
      { in: 'src/publishing/player/player.css', out: 'player' },
      { in: 'src/publishing/player/search.ts', out: 'search' },
    ],
    outdir: 'dist/pages',
    plugins: [replacing(Object.fromEntries(slots))],
  }),
  ...Object.entries(LIBRARIES).map(([library, names]) =>
    build({
      ...BROWSER,
      stdin: {
        contents: `import { ${names} } from '${library}'; ${slotOf(library)} = { ${names} };`,
        resolveDir: '.',
      },
      outfile: `dist/pages/${basename(library)}.js`,
    }),
  ),
]);
