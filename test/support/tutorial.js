import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './project.js';

const PLUGIN = 'flows/plugins/bakery.ts';
const REST = '// The rest of this page goes here.';

/** Does what docs/guides/writing-a-plugin.md tells its reader to, in a project, and expects what the page shows. */
export async function followTutorial({ write, path, run }) {
  const page = readFileSync(join(ROOT, 'docs/guides/writing-a-plugin.md'), 'utf8');
  const read = (file) => readFileSync(path(file), 'utf8');
  const blocks = [...page.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```/gms)];
  expect(blocks.filter(([, kind]) => kind === 'console')).toHaveLength(4);
  for (const [, kind, file, text] of blocks) {
    if (kind === 'console') {
      const [command, ...output] = text.split('\n');
      const { stdout, stderr } = await run(command.replace('$ npx wordscript ', '').split(' '));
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
  return PLUGIN;
}
