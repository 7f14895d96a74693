import type { Collect } from '../contracts/definition.js';
import type { Rule } from './rule.js';

const needsLetters = ({ type, attributes: { pattern = '9' } = {} }: Collect): boolean =>
  type === 'name' || type === 'email' || pattern.split(',').every((shape) => /a/i.test(shape));

/** A response or a value that the prompt's `input` leaves no way to give. */
export const wrongInput: Rule = ({ definition: { states, meta }, warn }) => {
  for (const { meta: state } of Object.values(states)) {
    const input = meta.scopes[state.scope ?? 0]?.input?.toLowerCase();
    if (state.wait?.kind !== 'prompt') continue;
    const { collect } = state.wait;
    if (input === 'keys' && collect && needsLetters(collect))
      warn(
        'wrong-input',
        'This prompt takes only keys, and this answer has letters. Let it take speech.',
        collect.at,
      );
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
