import type { HandoverDefinition, Tag } from '../../plugin.js';

export const recording: Tag = {
  description: 'Starts or stops recording the call. Secret answers and payments are left out.',
  words: ['SWITCH'],
  body: false,
  compile({ words: [word] }, script) {
    if (!word) return;
    const change = word.text.toLowerCase();
    if (change === 'start' || change === 'stop') return script.handOver('recording', { args: [[change]] });
    const mend = 'Write [[recording start]] or [[recording stop]]. To take a message, use [[record NAME]].';
    script.error('bad-value', `A recording cannot "${word.text}". ${mend}`, word.at);
  },
};

export const recordingHandover: HandoverDefinition = {
  instant: true,
  twiml({ response, args: [change], recorded }) {
    response.redirect({ method: 'POST' }, recorded(change === 'start'));
  },
};
