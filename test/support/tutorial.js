import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './project.js';

const PLUGIN = 'flows/plugins/bakery.ts';
const REST = '// The rest of this page goes here.';

/** Does what docs/guides/writing-a-plugin.md tells its reader to, in a project, and expects what the page shows. */
export async function followTutorial({ write, path, run, serve }) {
  const page = readFileSync(join(ROOT, 'docs/guides/writing-a-plugin.md'), 'utf8');
  const read = (file) => readFileSync(path(file), 'utf8');
  const blocks = [...page.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```/gms)];
  expect(blocks.filter(([, kind]) => kind === 'console')).toHaveLength(5);
  for (const [, kind, file, text] of blocks) {
    if (kind === 'console') {
      const [command, ...output] = text.split('\n');
      const [, typed, args] = /^\$ (?:printf '(.*)' \| )?npx wordscript (.*)/.exec(command);
      const call = typed && {
        input: typed.replaceAll('\\n', '\n'),
        env: { WORDSCRIPT_URL: (await serve()).url },
      };
      const { stdout, stderr } = await run(args.split(' '), call);
      expect([stdout, stderr]).toEqual([output.join('\n'), '']);
    } else if (kind === 'html') {
      const [, command, built] = /`npx wordscript (build .*?)` writes `(.*?)`/.exec(page);
      await run(command.split(' '));
      expect(read(built)).toContain(text.trim());
    } else if (kind === 'text') expect(read(file)).toBe(text);
    else if (file) write(file, text);
    else
      write(
        PLUGIN,
        read(PLUGIN)
          .split(REST)
          .join(text + REST),
      );
  }
}
