import type { HandoverDefinition, Tag } from '../../plugin.js';

const LONGEST_MESSAGE_SECONDS = 300;

export const record: Tag = {
  description: 'Takes a message. NAME holds its URL, or is empty when nothing was said.',
  words: ['NAME'],
  body: false,
  compile({ words: [word] }, script) {
    if (!word) return;
    const name = script.variable(word);
    script.assign(name, { text: [] });
    script.handOver('record', { sets: [name] });
  },
};

export const recordHandover: HandoverDefinition = {
  twiml({ response, action }) {
    response.record({ action, method: 'POST', maxLength: LONGEST_MESSAGE_SECONDS, playBeep: true });
    // Twilio skips the action when nothing was said, and runs the next verb.
    response.redirect({ method: 'POST' }, action);
  },
  result: ({ RecordingUrl = '' }) => ({ result: 'done', value: RecordingUrl }),
  results: { nothing: { result: 'done', value: '' } },
  listens: true,
  standIn: 'cannotRecord',
};
