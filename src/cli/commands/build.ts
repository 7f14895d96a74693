import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../contracts/user-error.js';
import { readList } from '../../language/attribute-values.js';
import { formatDiagnostic } from '../../language/diagnostic.js';
import type { Built } from '../../publishing/documents/build.js';
import { varOption } from '../options.js';
import { checkPlace, writeOutput } from '../output-file.js';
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
  const { buildMedium } = await import('../../publishing/documents/build.js');
  const { compiled, registry } = await compileScript(given);
  const wanted = new Set(readList(media.toLowerCase()));
  // Nothing is written until every medium has been built.
  const results: Built[] = [];
  for (const medium of wanted.size ? wanted : [media])
    results.push(await buildMedium(registry, compiled, { medium, language, variables }));
  for (const text of new Set(results.flatMap(({ diagnostics }) => diagnostics.map(formatDiagnostic))))
    console.error(`${text}\n`);

  const sources = new Set(results.flatMap((built) => built.sources.map((source) => resolve(source))));
  const unwritten = new Map<string, Buffer>();
  for (const { path, content } of results.flatMap(({ files }) => files)) {
    const file = join(out, path);
    const bytes = Buffer.from(content);
    if (sources.has(resolve(file)))
      throw new UserError(`${file} is one of the script's own files. Give another --out.`);
    // Media may share a file, as `speech` and `ssml` do.
    if (unwritten.get(file)?.equals(bytes) === false)
      throw new UserError(`Two of these media write ${path} differently. Build each into its own --out.`);
    checkPlace(file);
    unwritten.set(file, bytes);
  }
  for (const { files, notes, imported } of results) {
    for (const { path, content } of files) {
      const file = join(out, path);
      if (!unwritten.delete(file)) continue;
      writeOutput(file, content);
      console.log(file);
    }
    if (imported.length)
      console.log(`  ${files[0]?.path} holds imported values, from: ${imported.join(', ')}.`);
    for (const note of notes) console.log(`  ${note}`);
  }
}
