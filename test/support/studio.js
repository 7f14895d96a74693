import { convert } from '../../src/importers/studio/convert.js';

export const widget = (name, type, properties = {}, wires = {}) => ({
  name,
  type,
  properties,
  transitions: Object.entries(wires).map(([event, next]) => ({ event, next })),
});

export const say = (name, text, next, more) =>
  widget(name, 'say-play', { say: text, ...more }, { audioComplete: next });

export const gather = (name, text, wires, more) =>
  widget(name, 'gather-input-on-call', { say: text, ...more }, wires);

export const set = (name, values, next) =>
  widget(
    name,
    'set-variables',
    { variables: Object.entries(values).map(([key, value]) => ({ key, value })) },
    { next },
  );

/** Each test is `[type, value, next]`. */
export const split = (name, input, tests, noMatch) => ({
  name,
  type: 'split-based-on',
  properties: { input },
  transitions: [
    { event: 'noMatch', next: noMatch },
    ...tests.map(([type, value, next]) => ({
      event: 'match',
      next,
      conditions: [{ type, value, arguments: [input] }],
    })),
  ],
});

/** A flow whose trigger leads to the first widget. */
export const studioFlow = (widgets, event = 'incomingCall') => ({
  description: 'Library',
  initial_state: 'Trigger',
  states: [widget('Trigger', 'trigger', {}, { [event]: widgets[0]?.name }), ...widgets],
});

/** Imports a list of widgets, or a whole export. */
export function imported(given, others = {}) {
  const warnings = [];
  const text =
    typeof given === 'string' ? given : JSON.stringify(Array.isArray(given) ? studioFlow(given) : given);
  const beside = () => Object.entries(others).map(([file, flow]) => ({ file, text: JSON.stringify(flow) }));
  return {
    script: convert(text, { file: 'flow.json', beside, warn: (message) => warnings.push(message) }),
    warnings,
  };
}

export const MENU = [
  gather(
    'Main menu',
    'For hours press 1. For loans press 2.',
    { keypress: 'keys', speech: 'words', timeout: 'bye' },
    { number_of_digits: 1 },
  ),
  split(
    'keys',
    '{{widgets["Main menu"].Digits}}',
    [
      ['equal_to', '1', 'hours'],
      ['equal_to', '2', 'loans'],
    ],
    'wrong',
  ),
  split(
    'words',
    '{{widgets["Main menu"].SpeechResult}}',
    [
      ['contains', 'hours', 'hours'],
      ['matches_any_of', 'loans, Loans., books', 'loans'],
    ],
    'wrong',
  ),
  say('hours', 'We close at six.'),
  say('loans', 'You have no loans.', 'bye'),
  say('wrong', 'That is not a choice.', 'Main menu'),
  say('bye', 'Goodbye.'),
];
