import type { HandoverDefinition, Tag } from '../../plugin.js';

const LONGEST_MESSAGE_SECONDS = 300;
/** The silence that ends a message. */
const SILENCE_SECONDS = 5;

/**
 * Twilio keeps a silent recording, and reports its length before trimming. One that no key or hang-up ended, and
 * that is no longer than the silence that ended it, holds nothing.
 */
function isSilent({ RecordingDuration, Digits }: Readonly<Record<string, string | undefined>>): boolean {
  const seconds = Number.parseFloat(RecordingDuration ?? '');
  return seconds <= (Digits ? 0 : SILENCE_SECONDS);
}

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
    response.record({
      action,
      method: 'POST',
      maxLength: LONGEST_MESSAGE_SECONDS,
      playBeep: true,
      timeout: SILENCE_SECONDS,
    });
    // An older page of Twilio's says that silence skips the action and runs the next verb.
    response.redirect({ method: 'POST' }, action);
  },
  result: (params) => ({ result: 'done', value: isSilent(params) ? '' : (params.RecordingUrl ?? '') }),
  results: { nothing: { result: 'done', value: '' } },
  listens: true,
  standIn: 'cannotRecord',
};
