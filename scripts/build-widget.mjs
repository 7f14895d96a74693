// Bundles the chat box into the one classic script that the server gives out as /chat.js.
import { build } from 'esbuild';

await build({
  entryPoints: ['src/channels/chat/widget/main.ts'],
  outfile: 'dist/widget/chat.js',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2021',
  logLevel: 'warning',
});
