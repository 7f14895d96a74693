import type { Command } from 'commander';
import type { Turn } from '../../conversation/conversation.js';
import type { Variables } from '../../engine/turn.js';
import { varOption } from '../options.js';

interface Options {
  readonly var?: Variables;
  readonly record?: string;
  readonly media: string;
}

export function runCommand(program: Command): void {
  program
    .command('run')
    .description('hold the conversation in the terminal, with no server')
    .argument('<file>', 'a script, or the name of a flow')
    .addOption(varOption())
    .option('--media <medium>', 'the medium to play, such as phone', 'terminal')
    .option('--record <file>', 'add the conversation to a .test file')
    .addHelpText(
      'after',
      '\nA line is speech, "press 12#" is keys, an empty line is silence, and the end of input hangs up.',
    )
    .action(run);
}

async function run(file: string, options: Options): Promise<void> {
  const { compileScript } = await import('../project.js');
  const { Runnable } = await import('../../conversation/runnable.js');
  const { startConversation } = await import('../../conversation/conversation.js');
  const { openTerminal } = await import('../../channels/terminal.js');
  const { holdDialogue } = await import('../dialogue.js');

  const { compiled, registry, file: script } = await compileScript(file);
  const flow = await Runnable.from(compiled.definition, registry);
  const call = { medium: options.media.toLowerCase(), from: '+12025550123', to: '+12025550100' };
  const save =
    options.record !== undefined &&
    (await import('../recorder.js')).recorderFor(flow, script, options.record, {
      medium: call.medium,
      given: options.var,
    });
  const turns: Turn[] = [];
  const terminal = openTerminal();
  try {
    await holdDialogue(startConversation(flow, { variables: options.var, call }), terminal, (_, turn) =>
      turns.push(turn),
    );
  } finally {
    terminal.close();
  }
  if (save) await save(turns);
}
