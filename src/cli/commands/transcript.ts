import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';

export function transcriptCommand(program: Command): void {
  program
    .command('transcript')
    .description('print a stored call, from the running server')
    .argument('<call>', "the call's id")
    .option('--format <format>', "text, html, or a plugin's", 'text')
    .option('--out <file>', 'write there, and not to standard output')
    .action(async (id: string, { format, out }: { format: string; out?: string }) => {
      const { callApi } = await import('../api.js');
      const path = `/calls/${encodeURIComponent(id)}?format=${encodeURIComponent(format)}`;
      const { text } = await import('node:stream/consumers');
      const transcript = await text(await callApi('GET', path));
      if (out) writeFileSync(out, transcript);
      else process.stdout.write(transcript);
    });
}
