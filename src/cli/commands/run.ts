import { Console } from 'node:console';
import type { Command } from 'commander';
import type { Variables } from '../../contracts/turn.js';
import { varOption } from '../options.js';

interface Options {
  readonly var?: Variables;
  readonly record?: string;
  readonly media: string;
  readonly json?: boolean;
}

export function runCommand(program: Command): void {
  program
    .command('run')
    .description('hold the conversation in the terminal, with no server')
    .argument('<file>', 'a script, or the name of a flow')
    .addOption(varOption())
    .option('--media <medium>', 'the medium to play, such as phone', 'terminal')
    .option('--record <file>', 'add the conversation to a .test file')
    .option('--json', 'write cues and read replies as JSON Lines, for a program to perform')
    .addHelpText(
      'after',
      '\nA line is speech, "press 12#" is keys, an empty line is silence, and the end of input hangs up.',
    )
    .action(run);
}

async function run(file: string, options: Options): Promise<void> {
  // What a plugin prints must not come between the lines that a program reads.
  if (options.json) globalThis.console = new Console(process.stderr);
  const { compileScript } = await import('../project.js');
  const { Runnable } = await import('../../conversation/runnable.js');
  const { startConversation } = await import('../../conversation/conversation.js');
  const { holdDialogue, typingPartner } = await import('../dialogue.js');

  const { compiled, registry, file: script } = await compileScript(file);
  const flow = await Runnable.from(compiled.definition, registry);
  const call = { medium: options.media.toLowerCase(), from: '+12025550123', to: '+12025550100' };
  const recorder =
    options.record === undefined
      ? undefined
      : (await import('../recorder.js')).recorderFor(flow, script, options.record, {
          medium: call.medium,
          given: options.var,
        });
  const partner = options.json
    ? (await import('../performer.js')).performingPartner(compiled)
    : typingPartner(registry.handover);
  await holdDialogue(
    startConversation(flow, { variables: options.var, call, onStep: recorder?.onStep }),
    partner,
  );
  await recorder?.save();
}
