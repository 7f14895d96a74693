import { type Command, InvalidArgumentError } from 'commander';
import type { TestOptions } from '../testing.js';

function readPercent(text: string): number {
  const percent = /^\d+(\.\d+)?%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (percent <= 100) return percent;
  throw new InvalidArgumentError('Give a percentage from 0 to 100.');
}

export function testCommand(program: Command): void {
  program
    .command('test')
    .description('play the transcripts (.test) that lie beside scripts')
    .argument('[paths...]', 'scripts, transcripts, or folders of them', ['flows'])
    .option('--generate', 'first write tests for every transition that input can reach')
    .option(
      '--min-coverage <percent>',
      'fail when tests reach less of the prompts and responses',
      readPercent,
    )
    .option('--junit <file>', 'also write the results as JUnit XML')
    .option('--json', 'print the results as JSON')
    .action(async (paths: string[], options: TestOptions) => {
      const { runTests } = await import('../testing.js');
      await runTests(paths, options);
    });
}
