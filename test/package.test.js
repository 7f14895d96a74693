import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installPacked } from './support/packed.js';
import { project, ROOT } from './support/project.js';
import { followTutorial } from './support/tutorial.js';

it('installs from its packed file, imports with its types, runs the plugin tutorial, and answers a call', async () => {
  const files = project({
    'package.json': '{ "type": "module" }',
    'app.ts': `import { createWordscriptEngine, HeadingPlugin, standardPlugins, type Plugin } from 'wordscript';
      import { createWordscriptEngine as inBrowser } from 'wordscript/browser';
      const plugin: Plugin = { manifest: { name: 'Mine' }, install({ hooks }) { hooks.speech.willSpeak.tap((u) => ({ ...u, text: u.text.toUpperCase() })); } };
      const engine = createWordscriptEngine({ plugins: [...standardPlugins(), HeadingPlugin({ maxHeading: 12 }), plugin] });
      const turn = await engine.start(await engine.compile('[[h 9 Deep.]]')).next();
      // @ts-expect-error: the types are real, so a wrong name is caught
      turn.nothing;
      const page = inBrowser();
      const [file] = await page.build(await page.compile('Hi.'), { medium: 'webpage' });
      console.log(turn.text, file.path);`,
    'named.ts': `import type { ActionContext, Block, Kinds, Loader, LookupContext, MediaContext, Renderer, Tag } from 'wordscript';
      export const action: Kinds['action'] = ({ args }: ActionContext) => ({ first: args[0] });
      export const lookup: Kinds['lookup'] = (_path, { now }: LookupContext) => now;
      export const medium: Kinds['mediaExport'] = ({ document }: MediaContext) => document.blocks.map((block: Block) => ({ path: block.type, content: '' }));
      export const tag: Tag<string> = { load: async (_element, loader: Loader) => loader.path, render: (_element, page: Renderer, path = '') => page.say(path) };`,
  });
  const { cli, paths } = installPacked(files.dir);
  expect(paths.filter((path) => /^(src|test|bench|scripts|\.wordscript)\/|^\.env$/.test(path))).toEqual([]);

  const bakery = project({}, cli);
  expect(await followTutorial('docs/guides/writing-a-plugin.md', bakery)).toBe(5);
  for (const plugin of ['bakery.ts', 'orders.ts'])
    files.write(plugin, readFileSync(bakery.path(`flows/plugins/${plugin}`)));

  const node = (...args) => execFileSync(process.execPath, args, { cwd: files.dir, encoding: 'utf8' });
  node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--types',
    'node',
    'app.ts',
    'bakery.ts',
    'orders.ts',
    'named.ts',
  );
  expect(node('app.js')).toBe('DEEP. script.html\n');

  const installed = project({}, cli);
  await installed.run(['init']);
  const { url } = await installed.serve();
  const { stdout } = await installed.run(['call', 'hello'], { input: 'no\n', env: { WORDSCRIPT_URL: url } });
  expect(stdout).toContain('Very wise.');
}, 180_000);
