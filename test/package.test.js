import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installPacked } from './support/packed.js';
import { project, ROOT } from './support/project.js';

it('installs from its packed file, imports with its types, and answers a call', async () => {
  const files = project({
    'package.json': '{ "type": "module" }',
    'app.ts': `import { createWordscriptEngine, HeadingPlugin, standardPlugins, type Plugin } from 'wordscript';
      const plugin: Plugin = { manifest: { name: 'Mine' }, install({ hooks }) { hooks.speech.willSpeak.tap((u) => ({ ...u, text: u.text.toUpperCase() })); } };
      const engine = createWordscriptEngine({ plugins: [...standardPlugins(), HeadingPlugin({ maxHeading: 12 }), plugin] });
      const turn = await engine.start(await engine.compile('[[h 9 Deep.]]')).next();
      // @ts-expect-error: the types are real, so a wrong name is caught
      turn.nothing;
      console.log(turn.text);`,
  });
  const { cli, paths } = installPacked(files.dir);
  expect(paths.filter((path) => /^(src|test|bench|scripts|\.wordscript)\/|^\.env$/.test(path))).toEqual([]);

  const node = (...args) => execFileSync(process.execPath, args, { cwd: files.dir, encoding: 'utf8' });
  node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'app.ts',
  );
  expect(node('app.js')).toBe('DEEP.\n');

  const installed = project({}, cli);
  await installed.run(['init']);
  const { url } = await installed.serve();
  const { stdout } = await installed.run(['call', 'hello'], { input: 'no\n', env: { WORDSCRIPT_URL: url } });
  expect(stdout).toContain('Very wise.');
}, 120_000);
