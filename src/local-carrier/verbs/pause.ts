import { whole } from '../schema.js';
import type { Verb } from '../verb.js';

/** Lets virtual time pass. */
export const pause: Verb = {
  attributes: { length: whole(1) },

  run({ attributes }, { line }) {
    const seconds = Number(attributes.length ?? 1);
    line.seconds += seconds;
    line.emit({ type: 'pause', seconds });
    return undefined;
  },
};
