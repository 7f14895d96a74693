import { type Attribute, elseOf, type HandoverDefinition, isOn, readFlag, type Tag } from '../../plugin.js';
import { resultOf } from './dial-results.js';

const LONGEST_NAME = 128;

type ConferenceParams = { readonly host: boolean; readonly muted: boolean; readonly starts?: true };

export const conferenceAttributes: Readonly<Record<string, Attribute>> = {
  host: {
    description: 'This caller starts the conference, and ends it by leaving.',
    on: ['conference'],
    validate: readFlag,
  },
  starts: {
    description: 'This caller starts the conference, and it goes on when they leave.',
    on: ['conference'],
    validate: readFlag,
  },
  muted: { description: 'This caller listens, and is not heard.', on: ['conference'], validate: readFlag },
};

export const conference: Tag = {
  description: 'Joins a conference, which starts when its host is there. When it ends, the script goes on.',
  words: ['NAME'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const [word] = element.words;
    if (word && word.text.length > LONGEST_NAME)
      script.error('bad-value', `A conference's name is at most ${LONGEST_NAME} characters.`, word.at);
    const params: ConferenceParams = {
      host: isOn(script.attribute('host')),
      muted: isOn(script.attribute('muted')),
      ...(isOn(script.attribute('starts')) && { starts: true }),
    };
    const failed = elseOf(element, script);
    script.handOver('conference', { args: [script.text(word?.nodes)], params, on: failed && { failed } });
  },
};

export const conferenceHandover: HandoverDefinition = {
  twiml({ response, args: [written = ''], params, action }) {
    const name = written.replace(/\p{Cc}/gu, ' ').trim();
    if (!name || name.length > LONGEST_NAME)
      throw new Error(`a conference's name is 1 to ${LONGEST_NAME} characters`);
    const { host, muted, starts = host } = params as ConferenceParams;
    response
      .dial({ action, method: 'POST' })
      .conference(
        { startConferenceOnEnter: starts, endConferenceOnExit: host, ...(muted && { muted }) },
        name,
      );
  },
  result: ({ DialCallStatus }) => resultOf(DialCallStatus, ['answered', 'completed']),
  results: {
    ended: { result: 'done', detail: 'answered', also: ['answered', 'completed'] },
    failed: { result: 'failed' },
  },
  standIn: 'cannotConnect',
};
