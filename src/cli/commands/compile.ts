import type { Command } from 'commander';
import { printJson } from '../options.js';
import { compileScript } from '../project.js';

export function compileCommand(program: Command): void {
  program
    .command('compile')
    .description("print the script's XState machine, as JSON")
    .argument('<file>', 'a script, or the name of a flow')
    .option('--json', 'the output is JSON with or without this')
    .action(async (file: string) => printJson((await compileScript(file)).compiled.definition));
}
