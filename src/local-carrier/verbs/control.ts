import { address, checkValue, method, oneOf } from '../schema.js';
import type { Verb } from '../verb.js';
import { textOf } from '../xml.js';

/** Goes on with another document. */
export const redirect: Verb = {
  attributes: { method },
  text: true,
  check: (tag) => checkValue('The text of <Redirect>', textOf(tag), address),
  run: (tag, { url }) => ({
    type: 'fetch',
    webhook: { url: new URL(textOf(tag), url), method: tag.attributes.method },
  }),
};

/** Ends the call. */
export const hangup: Verb = { run: () => ({ type: 'end', reason: 'hangup' }) };

/** Refuses a call that is still ringing; later it only hangs up. */
export const reject: Verb = {
  attributes: { reason: oneOf('rejected', 'busy') },

  run({ attributes }, { line }) {
    if (line.status !== 'ringing') return { type: 'end', reason: 'hangup' };
    return { type: 'end', reason: attributes.reason === 'busy' ? 'busy' : 'rejected' };
  },
};

/** Takes the caller out of their queue. */
export const leave: Verb = { run: () => ({ type: 'leave' }) };
