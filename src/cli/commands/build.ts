import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../engine/user-error.js';
import { readList } from '../../language/attribute-values.js';
import { formatDiagnostic } from '../../language/diagnostic.js';
import type { Built } from '../../media/build.js';
import { varOption } from '../options.js';
import { compileScript } from '../project.js';

interface Options {
  readonly media: string;
  readonly out: string;
  readonly language?: string;
  readonly var?: object;
}

export function buildCommand(program: Command): void {
  program
    .command('build')
    .description('write a script as a page, slides, a mail or another medium')
    .argument('<file>', 'a script, or the name of a flow')
    .requiredOption(
      '--media <media>',
      "webpage, interactive, slides, email, message, transcript, speech, ssml, podcast, or a plugin's; several with commas",
    )
    .option('--out <dir>', 'the folder to write to', 'build')
    .option('--language <language>', "translate it, from the script's catalogue")
    .addOption(varOption())
    .action(build);
}

async function build(given: string, { media, out, language, var: variables }: Options): Promise<void> {
  const { buildMedium } = await import('../../media/build.js');
  const { compiled, registry } = await compileScript(given);
  const wanted = new Set(readList(media.toLowerCase()));
  // Nothing is written until every medium has been built.
  const results: Built[] = [];
  for (const medium of wanted.size ? wanted : [media])
    results.push(await buildMedium(registry, compiled, { medium, language, variables }));
  for (const text of new Set(results.flatMap(({ diagnostics }) => diagnostics.map(formatDiagnostic))))
    console.error(`${text}\n`);

  const sources = new Set(results.flatMap((built) => built.sources.map((source) => resolve(source))));
  const written = new Set<string>();
  for (const { path } of results.flatMap(({ files }) => files)) {
    const file = resolve(out, path);
    if (sources.has(file))
      throw new UserError(`${join(out, path)} is one of the script's own files. Give another --out.`);
    if (written.has(file))
      throw new UserError(`Two of these media write ${path}. Build each into its own --out.`);
    written.add(file);
  }
  for (const { files, notes } of results) {
    for (const { path, content } of files) {
      const file = join(out, path);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
      console.log(file);
    }
    for (const note of notes) console.log(`  ${note}`);
  }
}
