import type { Command } from 'commander';

export function fmtCommand(program: Command): void {
  program
    .command('fmt')
    .description('lay scripts out one way, without changing what they say or do')
    .argument('[paths...]', 'scripts, or folders of them', ['flows'])
    .option('--check', 'change nothing, and fail if a script is not laid out')
    .action(async (paths, options) => (await import('../fmt.js')).fmt(paths, options));
}
