import type { Command } from 'commander';
import { messageOf } from '../../contracts/logger.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { checkPlace, writeOutput } from '../output-file.js';
import { compileScript } from '../project.js';

export interface ExportOptions {
  readonly format: string;
  readonly out?: string;
  readonly language?: string;
  readonly force?: boolean;
}

export function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write a script in another format')
    .argument('<file>', 'a script, or the name of a flow')
    .requiredOption('--format <format>', "po, xstate, mermaid, svg, json, or a plugin's")
    .option(
      '--language <language>',
      'for po: the language to translate into; what is translated already is kept',
    )
    .option('--out <file>', 'write there, and not to standard output')
    .option('--force', 'write even over a script, or a catalogue whose translations would be lost')
    .action((given: string, options: ExportOptions) => exportScript(given, options));
}

/** Writes a script in a registered format. `frame` may put something around the text. */
export async function exportScript(
  given: string,
  { format, out, language, force }: ExportOptions,
  frame = (text: string): string => text,
): Promise<void> {
  const { compiled, registry, file } = await compileScript(given);
  const write = registry.export.get(format.toLowerCase());
  if (!write) {
    const known = [...registry.export.keys()];
    throw new UserError(
      `There is no format "${format}". ${didYouMean(format, known, `The formats are: ${known.join(', ')}.`)}`,
    );
  }
  const [source = ''] = compiled.sources.values();
  let text: string;
  try {
    text = frame(
      await write({ definition: compiled.definition, tree: compiled.tree, source, options: { language } }),
    );
  } catch (cause) {
    throw new UserError(`Cannot export as ${format}: ${messageOf(cause)}`, { cause });
  }
  if (out && !force) {
    checkPlace(out);
    const { guardAgainstLoss } = await import('../overwrite.js');
    await guardAgainstLoss(out, text, [file, ...compiled.sources.keys(), ...compiled.files]);
  }
  if (out) writeOutput(out, text);
  else process.stdout.write(text);
}
