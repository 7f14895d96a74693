import { type Command, Option } from 'commander';
import { stemOf } from '../../compiler/paths.js';
import type { Trial } from '../trial.js';

export interface CallOptions {
  readonly twiml?: boolean;
  readonly sms?: boolean;
  readonly chat?: boolean;
  readonly to?: string;
  readonly from?: string;
  readonly ngrok?: boolean;
}

export function callCommand(program: Command): void {
  program
    .command('call')
    .description('phone, text or chat with a flow on the running server, through the local carrier')
    .argument('<flow>', "a flow's name, or its script")
    .option('--twiml', 'show each webhook, its TwiML, and the frames on sockets')
    .addOption(new Option('--sms', 'text the flow instead').conflicts(['chat', 'to']))
    .addOption(new Option('--chat', 'use its web chat instead').conflicts(['from', 'to']))
    .option('--from <number>', "the caller's number in a trial call or text")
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
      else await (await import('../trial.js')).runTrial(flow, options, await trialFor(options));
    });
}

async function trialFor({ sms, chat }: CallOptions): Promise<(trial: Trial) => Promise<void>> {
  if (sms) return (await import('../trial-texts.js')).sendTrialTexts;
  if (chat) return (await import('../trial-chat.js')).holdTrialChat;
  return (await import('../trial-call.js')).placeTrialCall;
}
