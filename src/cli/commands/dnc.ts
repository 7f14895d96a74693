import type { Command } from 'commander';

const COUNTRY = ['--country <code>', 'the country of numbers that name none, like US or GB'] as const;
const REASON = ['--reason <text>', 'why, for the record'] as const;

export function dncCommand(program: Command): void {
  const dnc = program.command('dnc').description('keep the do-not-call list; needs no server');
  const commands = () => import('../dnc.js');
  const command = (name: string, description: string): Command =>
    dnc.command(name).description(description).option('--json', 'print the result as JSON');

  command('add', 'never call these numbers, even where a campaign has queued them')
    .argument('<numbers...>')
    .option(...COUNTRY)
    .option(...REASON)
    .action(async (numbers: string[], options) => (await commands()).add(numbers, options));
  command('remove', 'allow calls to these numbers again')
    .argument('<numbers...>')
    .option(...COUNTRY)
    .action(async (numbers: string[], options) => (await commands()).remove(numbers, options));
  command('list', 'show every listed number, with when and why').action(async (options) =>
    (await commands()).list(options),
  );
  command('import', 'add the numbers in a file')
    .argument('<file>', 'CSV, TSV, xlsx, or a number on each line')
    .option(...COUNTRY)
    .option(...REASON)
    .option('--phone-column <name>', 'the column that holds the numbers')
    .action(async (file: string, options) => (await commands()).importFile(file, options));
}
