import {
  type Attribute,
  type Builder,
  childrenOf,
  type Element,
  type HandoverDefinition,
  isOn,
  readDuration,
  readFlag,
  type Tag,
} from '../../plugin.js';

const USUAL_SECONDS = 300;
const LONGEST_SECONDS = 14_400;
const LONGEST_TRANSCRIBED_SECONDS = 120;
/** The silence that ends a message. */
const SILENCE_SECONDS = 5;

/** A message's settings. A call that began on 0.1.0 has none. */
type Settings = {
  length?: number;
  finish?: string;
  transcribe?: boolean;
  /** The entry that runs when the text arrives. */
  entry?: string;
  /** The variable that holds the message. */
  name?: string;
};

function readSeconds(text: string): number {
  const seconds = /^\d+$/.test(text.trim()) ? Number(text) : readDuration(text) / 1000;
  if (Number.isInteger(seconds) && seconds >= 1 && seconds <= LONGEST_SECONDS) return seconds;
  throw new Error(`Give whole seconds from 1 to ${LONGEST_SECONDS}, like 60 or 2m.`);
}

function readKeys(text: string): string {
  const keys = text.replace(/[\s,]/g, '');
  if (/^[\d*#]+$/.test(keys)) return [...new Set(keys)].join('');
  throw new Error('Give the keys that end the message, like # or 1, *, #.');
}

export const recordAttributes: Record<string, Attribute> = {
  length: { description: 'The longest message, in seconds.', on: ['record'], validate: readSeconds },
  finish: {
    description: 'The keys that end a message. By default any does.',
    on: ['record'],
    validate: readKeys,
  },
  transcribe: { description: 'Has the carrier write a message down.', on: ['record'], validate: readFlag },
};

export const transcribed: Tag = {
  description: "In a record: runs, unheard, when the message's text arrives. NAME is empty if that failed.",
  words: ['NAME'],
  clause: true,
};

/** Compiles a `transcribed` as an entry of the flow, and gives the entry's name. */
function entryFor(clause: Element, script: Builder): string | undefined {
  const [word] = clause.words;
  if (!word) return undefined;
  const name = script.variable(word);
  let entry = `transcribed ${name}`;
  for (let count = 2; script.hasEntry(entry); count++) entry = `transcribed ${name} ${count}`;
  const run = (): void => {
    // The text comes with the entry, under its name. This tells the checks that the name is set.
    script.assign(name, { value: { name } });
    script.body();
  };
  script.inside(clause, () => script.entry(entry, run, { unheard: true }));
  return entry;
}

function settingsOf(element: Element, name: string, script: Builder): Settings {
  const [clause, second] = childrenOf(element, 'transcribed');
  const [length, finish, flag] = ['length', 'finish', 'transcribe'].map((each) => script.attribute(each));
  const transcribe = flag === undefined ? clause !== undefined : isOn(flag);
  const seconds = length === undefined ? undefined : readSeconds(length);
  if (second) script.error('misplaced-child', 'A record takes one transcribed. Join the two.', second.at);
  if (clause && !transcribe)
    script.error('bad-value', 'This never runs, because transcribe is off. Remove one of them.', clause.at);
  if (transcribe && seconds !== undefined && (seconds < 2 || seconds > LONGEST_TRANSCRIBED_SECONDS)) {
    const message = `Twilio transcribes messages of 2 to ${LONGEST_TRANSCRIBED_SECONDS} seconds. Change the length.`;
    script.error('bad-value', message, element.at);
  }
  if (transcribe && !/^en\b/i.test(script.attribute('language') ?? 'en'))
    script.warn(
      'unsupported-language',
      'Twilio transcribes only English, so this text would be wrong.',
      element.at,
    );
  return {
    ...(seconds && { length: seconds }),
    ...(finish && { finish: readKeys(finish) }),
    ...(transcribe && { transcribe }),
    ...(clause && { entry: entryFor(clause, script), name }),
  };
}

export const record: Tag = {
  description:
    'Takes a message. NAME holds its URL, or in writing its text. It is empty when nothing was said.',
  words: ['NAME'],
  body: false,
  clauses: ['transcribed'],
  compile(element, script) {
    const [word] = element.words;
    if (!word) return;
    const name = script.variable(word);
    const params = settingsOf(element, name, script);
    script.assign(name, { text: [] });
    script.handOver('record', { sets: [name], ...(Object.keys(params).length > 0 && { params }) });
  },
};

export const recordHandover: HandoverDefinition = {
  twiml({ response, params = {}, action, recordingCallback, transcriptionCallback }) {
    const { length, finish, transcribe, entry, name } = params as Settings;
    response.record({
      action,
      method: 'POST',
      maxLength: length ?? (transcribe ? LONGEST_TRANSCRIBED_SECONDS : USUAL_SECONDS),
      playBeep: true,
      timeout: SILENCE_SECONDS,
      ...(finish && { finishOnKey: finish }),
      recordingStatusCallback: recordingCallback,
      ...(transcribe && { transcribe, transcribeCallback: transcriptionCallback(entry, name) }),
    });
    // An older page of Twilio's says that silence skips the action and runs the next verb.
    response.redirect({ method: 'POST' }, action);
  },
  result({ RecordingUrl = '', RecordingDuration = '', Digits }, params = {}) {
    const { length = USUAL_SECONDS } = params as Settings;
    const seconds = Number.parseFloat(RecordingDuration);
    // Twilio keeps a silent recording, and reports its length before trimming. So one that silence ended, and that
    // is no longer than that silence, holds nothing.
    const endedBySilence = !Digits && seconds < length;
    return { result: 'done', value: seconds <= (endedBySilence ? SILENCE_SECONDS : 0) ? '' : RecordingUrl };
  },
  results: { nothing: { result: 'done', value: '' } },
  listens: true,
  standIn: 'cannotRecord',
};
