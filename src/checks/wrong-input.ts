import type { Rule } from './rule.js';

/** A response that the prompt's `input` leaves no way to give. */
export const wrongInput: Rule = ({ definition: { states, meta }, warn }) => {
  for (const { meta: state } of Object.values(states)) {
    const input = meta.scopes[state.scope ?? 0]?.input?.toLowerCase();
    if (state.wait?.kind !== 'prompt') continue;
    for (const { keys, phrases, keyword, at } of state.wait.options) {
      if (keyword) continue;
      if (input === 'keys' && !keys.length)
        warn('wrong-input', 'This prompt takes only keys, and this response has none. Give it a key.', at);
      // A digit can still be said.
      else if (input === 'speech' && !phrases.length && !keys.some((key) => /^\d+$/.test(key)))
        warn(
          'wrong-input',
          'This prompt takes only speech, and this response has no phrase. Give it one.',
          at,
        );
    }
  }
};
