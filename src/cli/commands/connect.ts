import type { Command } from 'commander';
import { stemOf } from '../../compiler/paths.js';
import { compileScript } from '../project.js';

export function connectCommand(program: Command): void {
  program
    .command('connect')
    .description("point a Twilio number's webhooks at this server")
    .argument('<number>', 'one of your Twilio numbers')
    .argument('<flow>', "a flow's name, or its script")
    .option('--ngrok', 'take PUBLIC_URL from a running ngrok agent')
    .option('--json', 'print the result as JSON')
    .action(async (number: string, flow: string, options: { ngrok?: boolean; json?: boolean }) => {
      const { connectNumber } = await import('../real-number.js');
      const { compiled, file } = await compileScript(flow);
      await connectNumber(number, stemOf(file), compiled.definition, options);
    });
}
