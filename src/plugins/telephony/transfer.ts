import { destinationOf, elseOf, type HandoverDefinition, type Tag } from '../../plugin.js';
import { DIAL_RESULTS, resultOf } from './dial-results.js';

export const transfer: Tag = {
  description: 'Connects the caller to a number, sip: or client:. Unanswered, the script goes on.',
  words: ['TARGET'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const [word] = element.words;
    const target = script.text(word?.nodes);
    if (word && target.every((part) => typeof part === 'string') && !destinationOf(target.join(''))) {
      const mend =
        'Write a number with its country code, like +12025550100; or sip:desk@example.org; or client:name.';
      script.error('bad-number', `A call cannot be transferred to "${target.join('')}". ${mend}`, word.at);
    }
    const failed = elseOf(element, script);
    script.handOver('transfer', {
      args: [target],
      on: { done: () => script.exit(), ...(failed && { failed }) },
    });
  },
};

export const transferHandover: HandoverDefinition = {
  twiml({ response, args: [target = ''], action, callerId }) {
    const { kind, address } = destinationOf(target) ?? {};
    if (!kind) throw new Error('its target is not a number, sip: or client:');
    const dial = response.dial({
      action,
      method: 'POST',
      callerId: kind === 'number' ? callerId : undefined,
    });
    dial[kind](address ?? '');
  },
  result: ({ DialCallStatus }) => resultOf(DialCallStatus, ['completed', 'answered']),
  results: DIAL_RESULTS,
  standIn: 'cannotConnect',
};
