import { type Plugin, standardPlugin } from '../../plugin.js';

function logPlugin(output: 'speech' | 'print', description: string): Plugin {
  return standardPlugin(
    `log-${output}`,
    { name: `Log ${output}`, description, help: 'Set LOG_LEVEL=debug to see its lines.' },
    {
      install({ register, logger }) {
        if (logger.isLevelEnabled?.('debug') === false) return;
        register[output]('log', ({ text, call, flow, state, line }) =>
          logger.debug({ output, call, flow, state, line }, text),
        );
      },
    },
  );
}

export const logSpeechPlugin = (): Plugin => logPlugin('speech', 'Logs every utterance as it is spoken.');
export const logPrintPlugin = (): Plugin => logPlugin('print', 'Logs every utterance as it is written.');
