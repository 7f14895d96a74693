import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { type ExportOptions, exportScript } from './export.js';

const MERMAID = ['.mmd', '.mermaid'];
const MARKDOWN = ['.md', '.markdown'];
const UNWRITTEN = ['.png', '.jpg', '.jpeg', '.gif', '.webp', '.pdf'];

export function graphCommand(program: Command): void {
  program
    .command('graph')
    .description('draw a flow')
    .argument('<file>', 'a script, or the name of a flow')
    .addOption(
      new Option('--format <format>', 'svg, unless --out ends in .mmd, .mermaid or .md').choices([
        'svg',
        'mermaid',
      ]),
    )
    .addOption(new Option('--mermaid', 'short for --format mermaid').conflicts('format'))
    .option('--out <file>', 'write there, and not to standard output')
    .option('--force', 'write even over a script or a catalogue')
    .action((given: string, options: Partial<ExportOptions> & { mermaid?: true }, command: Command) => {
      const extension = extname(options.out ?? '').toLowerCase();
      if (UNWRITTEN.includes(extension)) {
        command.error(`error: graph cannot write ${extension}. Give --out a name that ends in .svg or .mmd.`);
      }
      const markdown = MARKDOWN.includes(extension);
      const format =
        options.format ?? (options.mermaid || markdown || MERMAID.includes(extension) ? 'mermaid' : 'svg');
      const fenced = (text: string): string => `\`\`\`mermaid\n${text}\`\`\`\n`;
      return exportScript(
        given,
        { ...options, format },
        markdown && format === 'mermaid' ? fenced : undefined,
      );
    });
}
