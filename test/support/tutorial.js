import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './project.js';

const PLUGIN = 'flows/plugins/bakery.ts';
const REST = '// The rest of this page goes here.';

/** A text with a diff's change made in it. The lines that the diff shows must stand in just one place. */
function patched(text, diff) {
  const side = (other) => diff.replace(new RegExp(`^[${other}].*\n`, 'gm'), '').replace(/^./gm, '');
  const around = text.split(side('+'));
  expect(around, diff).toHaveLength(2);
  return around.join(side('-'));
}

/** Runs a command, types the lines that are shown after `>`, and expects all that is shown. */
async function replay(session, { run, serve }) {
  const [, piped, command, shown] = /^\$ (?:printf '(.*?)' \| )?npx wordscript (.*?)\n(.*)/s.exec(session);
  const input = piped?.replaceAll('\\n', '\n') ?? shown.match(/(?<=^> ).*\n/gm)?.join('');
  const calls = command.startsWith('call ');
  const env = calls ? { WORDSCRIPT_URL: (await serve()).url } : {};
  const { stdout, stderr } = await run(command.split(' '), { input, env });
  // A terminal shows what is typed. Of piped input `call` shows nothing, as it cannot know which is secret.
  expect([stdout, stderr]).toEqual([calls ? shown.replace(/^> .*/gm, '> …') : shown, '']);
}

/** Does what a page tells its reader to, in a project, and expects what it shows. Gives the commands' number. */
export async function followTutorial(name, project) {
  const { write, path, run } = project;
  const page = readFileSync(join(ROOT, name), 'utf8');
  const read = (file) => readFileSync(path(file), 'utf8');
  const blocks = [...page.matchAll(/^```(\w+)(?: (file|append)=(\S+))?\n(.*?)^```/gms)];
  for (const [, kind, use, file, text] of blocks) {
    if (kind === 'console') await replay(text, project);
    else if (kind === 'html') {
      const [, command, built] = /`npx wordscript (build .*?)` writes `(.*?)`/.exec(page);
      await run(command.split(' '));
      expect(read(built)).toContain(text.trim());
    } else if (kind === 'text') expect(read(file)).toBe(text);
    else if (kind === 'diff') write(file, patched(read(file), text));
    else if (use === 'append') write(file, `${read(file)}\n${text}`);
    else if (file) write(file, text);
    else
      write(
        PLUGIN,
        read(PLUGIN)
          .split(REST)
          .join(text + REST),
      );
  }
  return blocks.filter(([, kind]) => kind === 'console').length;
}
