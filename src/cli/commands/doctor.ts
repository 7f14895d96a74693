import type { Command } from 'commander';

export function doctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('check the settings, the Twilio account, its numbers and the public address')
    .argument('[dir]', 'the flows folder', 'flows')
    .option('--ngrok', 'take PUBLIC_URL from a running ngrok agent')
    .option('--json', 'print the findings as JSON')
    .action(async (dir: string, options: { ngrok?: boolean; json?: boolean }) =>
      (await import('../doctor.js')).doctor(dir, options),
    );
}
