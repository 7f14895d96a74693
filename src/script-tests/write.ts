import type { Handovers } from '../contracts/handover.js';
import { writeResult } from './results.js';
import type { Step, Test } from './transcript.js';
import { unquoted, writeValue } from './values.js';

const LABELS = {
  hear: 'Hear:',
  never: 'Never hear:',
  texted: 'Texted:',
  whisper: 'Whisper:',
  note: '#',
  clock: 'Clock:',
};

/** Text from a caller or a server must not become a line of its own. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();

/** Text that reads back as it is. */
const literal = (text: string): string =>
  unquoted(text) !== text || /^\(silence\)$/i.test(text) ? `"${text}"` : text;

export function writeStep(step: Step, handovers: Handovers): string {
  switch (step.kind) {
    case 'caller': {
      const { hangup, keys, speech } = step.input;
      if (hangup) return 'Hang up';
      if (keys && /^[\d*#]+$/.test(keys)) return `Press: ${keys}`;
      const said = oneLine(keys || speech || '');
      return said ? `Say: ${literal(said)}` : 'Silence';
    }
    case 'result':
      return writeResult(step, handovers);
    case 'variable':
      return `Variable: ${step.name} = ${writeValue(step.value)}`;
    case 'outcome':
      return `Outcome: ${literal(step.text)}`;
    case 'end':
      return 'End';
    default:
      return `${LABELS[step.kind]} ${step.text}`;
  }
}

/** A test as the text that `parseTranscript` reads. */
export function writeTest({ name, setup, steps }: Test, handovers: Handovers): string {
  const { clock: Clock, medium: Medium, from: From, to: To, start: Start, given = {} } = setup;
  const lines = [
    ...Object.entries({ Clock, Medium, From, To, Start }).flatMap(([word, text]) =>
      text ? `${word}: ${text}` : [],
    ),
    ...Object.entries(given).map(([name, value]) => `Given: ${name} = ${writeValue(value)}`),
    ...steps.map((step) => writeStep(step, handovers)),
  ];
  return `Test: ${oneLine(name) || 'The call'}\n${lines.map((line) => `  ${oneLine(line)}\n`).join('')}`;
}
