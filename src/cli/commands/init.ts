import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { packagePath } from '../../package-root.js';
import { writeOutput } from '../output-file.js';

const COPIED = [
  'flows/hello.ws',
  'flows/hello.test',
  'flows/menu.ws',
  'flows/menu.test',
  '.env.example',
  'ngrok.yml',
];

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('start a project with a working flow')
    .argument('[dir]', 'where', '.')
    .action(init);
}

function init(dir: string): void {
  const files = new Map(COPIED.map((path) => [path, readFileSync(packagePath(path), 'utf8')]));
  files.set('.gitignore', '.env\n.wordscript\nnode_modules\n');
  // A script that is kept is the user's own, and our tests would not fit it.
  for (const path of COPIED.filter((path) => path.endsWith('.test')))
    if (existsSync(join(dir, path.replace(/test$/, 'ws'))) && !existsSync(join(dir, path)))
      files.delete(path);
  for (const [path, text] of files) {
    const file = join(dir, path);
    if (existsSync(file)) {
      const unsafe = path === '.gitignore' && !readFileSync(file, 'utf8').includes('.wordscript');
      console.log(`kept     ${file}${unsafe ? ' (add .env and .wordscript to it: they hold secrets)' : ''}`);
      continue;
    }
    writeOutput(file, text);
    console.log(`created  ${file}`);
  }
  console.log(`
Next:${dir === '.' ? '' : `\n  cd ${dir}`}
  npx wordscript run menu     talk to the flow here
  npx wordscript test         play its tests
  npx wordscript serve        serve it; then, in another terminal:
  npx wordscript call menu    phone it through the local carrier`);
}
