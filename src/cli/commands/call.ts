import type { Command } from 'commander';
import { stemOf } from '../../compiler/paths.js';

export interface CallOptions {
  readonly twiml?: boolean;
  readonly to?: string;
  readonly from?: string;
  readonly ngrok?: boolean;
}

export function callCommand(program: Command): void {
  program
    .command('call')
    .description('phone a flow on the running server, through the local carrier')
    .argument('<flow>', "a flow's name, or its script")
    .option('--twiml', 'show each webhook and its TwiML')
    .option('--from <number>', "the caller's number in a trial call")
    .option('--to <number>', 'place one real call to this number instead')
    .option('--ngrok', 'with --to: take PUBLIC_URL from a running ngrok agent')
    .addHelpText(
      'after',
      '\nA line is speech, "press 12#" is keys, an empty line is silence, and the end of input hangs up.',
    )
    .action(async (given: string, options: CallOptions) => {
      const flow = /\.ws$/i.test(given) || /[/\\]/.test(given) ? stemOf(given) : given;
      if (options.to)
        await (await import('../real-number.js')).placeRealCall(flow, options.to, options.ngrok);
      else await (await import('../trial-call.js')).placeTrialCall(flow, options);
    });
}
