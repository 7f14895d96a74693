import { elseOf, type HandoverDefinition, type Tag } from '../../plugin.js';

export const callLater: Tag = {
  description: 'Has the dialer phone this caller with another flow, under the usual calling rules.',
  words: ['FLOW'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const flow = script.text(element.words[0]?.nodes);
    // Without this, a script would go on to promise a call that will never come.
    const apologise = (): void => {
      script.message('cannotCallLater');
      script.exit();
    };
    script.handOver('call-later', { args: [flow], on: { failed: elseOf(element, script) ?? apologise } });
  },
};

export const callLaterHandover: HandoverDefinition = {
  instant: true,
  results: { booked: { result: 'done' } },
};
