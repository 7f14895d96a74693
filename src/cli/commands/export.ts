import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { messageOf } from '../../engine/logger.js';
import { UserError } from '../../engine/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { compileScript } from '../project.js';

export function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write a script in another format')
    .argument('<file>', 'a script, or the name of a flow')
    .requiredOption('--format <format>', "po, xstate, mermaid, json, or a plugin's")
    .option(
      '--language <language>',
      'for po: the language to translate into; what is translated already is kept',
    )
    .option('--out <file>', 'write there, and not to standard output')
    .action(exportScript);
}

async function exportScript(
  given: string,
  { format, out, language }: Record<string, string | undefined>,
): Promise<void> {
  const { compiled, registry } = await compileScript(given);
  const write = registry.export.get(format?.toLowerCase() ?? '');
  if (!write) {
    const known = [...registry.export.keys()];
    throw new UserError(
      `There is no format "${format}". ${didYouMean(format ?? '', known, `The formats are: ${known.join(', ')}.`)}`,
    );
  }
  const [source = ''] = compiled.sources.values();
  let text: string;
  try {
    text = await write({ definition: compiled.definition, source, options: { language } });
  } catch (cause) {
    throw new UserError(`Cannot export as ${format}: ${messageOf(cause)}`, { cause });
  }
  if (out) writeFileSync(out, text);
  else process.stdout.write(text);
}
