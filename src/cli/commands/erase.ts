import type { Command } from 'commander';

export function eraseCommand(program: Command): void {
  program
    .command('erase')
    .description('delete all that is stored about a number, but for its do-not-call entry; needs no server')
    .argument('<number>')
    .option('--country <code>', 'the country of a number that names none, like US or GB')
    .option('--json', 'print the result as JSON')
    .action(async (number: string, options) => (await import('../erase.js')).eraseNumber(number, options));
}
