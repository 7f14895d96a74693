import { type Plugin, readDuration, standardPlugin } from '../../plugin.js';

const LONGEST = 600_000;

export const pausePlugin = (): Plugin =>
  standardPlugin(
    'pause',
    { name: 'Pause', description: 'Silence.', usage: '[[pause 1.5s]]' },
    {
      tags: {
        pause: {
          description: 'Silence, in ms or s.',
          words: ['DURATION'],
          body: false,
          compile({ words: [duration] }, script) {
            const ms = readDuration(duration?.text ?? '');
            if (ms > LONGEST) throw new Error('A pause may last at most 600s.');
            if (ms > 0) script.pause(ms);
          },
        },
      },
    },
  );
