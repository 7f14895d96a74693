import type { Command } from 'commander';
import { writeOutput } from '../output-file.js';

export function transcriptCommand(program: Command): void {
  program
    .command('transcript')
    .description('print a stored call, from the running server')
    .argument('<call>', "the call's id")
    .option('--format <format>', "text, html, or a plugin's", 'text')
    .option('--out <file>', 'write there, and not to standard output')
    .option('--force', 'write even over a script or a document')
    .action(async (id: string, { format, out, force }: { format: string; out?: string; force?: boolean }) => {
      const { callApi } = await import('../api.js');
      const path = `/calls/${encodeURIComponent(id)}?format=${encodeURIComponent(format)}`;
      const { text } = await import('node:stream/consumers');
      const transcript = await text(await callApi('GET', path));
      if (out && !force) await (await import('../overwrite.js')).guardAgainstLoss(out, transcript, []);
      if (out) writeOutput(out, transcript);
      else process.stdout.write(transcript);
    });
}
