// The words for how a request, an action or a handover goes, read and written.

import type { Input } from '../contracts/turn.js';
import { dig } from '../language/value.js';
import { EFFECTS, HANDOVERS, type Result } from './transcript.js';
import { isRecord, readPairs, readValue, recordOf } from './values.js';

const DIALS = ['transfer', 'queue', 'dequeue'];
const FIRST_IN_LINE = { position: 1, size: 1, waited: 0, average: 0 };
const HANG_UP = /,?\s*then hangs? up\.?$/i;

function readWaiting(text: string): Input {
  const pairs = text ? readPairs(text) : [];
  if (!pairs?.every(([name, value]) => Object.hasOwn(FIRST_IN_LINE, name) && typeof value === 'number'))
    throw new Error('Write it like "waiting, position = 2, waited = 90". There are also size and average.');
  return { result: 'waiting', variables: { queue: recordOf(pairs, FIRST_IN_LINE) } };
}

/** Reads what follows the colon, or throws an error that lists the choices. */
export function readResult(tag: string, text: string): Input {
  if (HANDOVERS.includes(tag) && HANG_UP.test(text))
    return { ...readResult(tag, text.replace(HANG_UP, '')), hangup: true };
  const word = text.toLowerCase().replace(/\.$/, '').replace('-', ' ');
  if (/^fail(s|ed)$/.test(word)) return { result: 'failed' };
  if (DIALS.includes(tag)) {
    if (/^(answered|done)$/.test(word)) return { result: 'done', detail: 'completed' };
    if (/^(busy|no answer|full|empty)$/.test(word))
      return { result: 'failed', detail: word.replace(' ', '-') };
    if (tag === 'queue' && word.startsWith('waiting')) return readWaiting(word.replace(/^waiting[,\s]*/, ''));
    throw new Error(`A ${tag} is ${tag === 'queue' ? 'waiting, ' : ''}answered, busy, no answer or failed.`);
  }
  if (/^(done|sent)$/.test(word)) return { result: 'done' };
  if (tag === 'sms') throw new Error('A text is sent or failed. To check its words, write "Texted: …".');
  if (!text) throw new Error('Give the result after a colon: done, failed, or a value.');
  if (tag === 'record') return { result: 'done', value: word === 'nothing' ? '' : String(readValue(text)) };
  const pairs = readPairs(text);
  const value = pairs ? recordOf(pairs) : readValue(text);
  if (tag === 'action' && !isRecord(value))
    throw new Error('An action is done or failed, or sets variables, like "balance = 42.5".');
  return { result: 'done', value };
}

function wordsFor(tag: string, { result, detail, value, variables }: Input): string {
  if (result === 'waiting') {
    const changed = Object.entries(FIRST_IN_LINE).flatMap(([name, usual]) => {
      const given = dig(variables, ['queue', name]) ?? usual;
      return given === usual ? [] : `${name} = ${given}`;
    });
    return ['waiting', ...changed].join(', ');
  }
  if (result !== 'done')
    return DIALS.includes(tag) && /^(busy|no-answer)$/.test(detail ?? '')
      ? String(detail).replace('-', ' ')
      : 'failed';
  if (DIALS.includes(tag)) return 'answered';
  if (tag === 'sms') return 'sent';
  if (tag === 'record' && !value) return 'nothing';
  return value === undefined ? 'done' : JSON.stringify(value);
}

/** A result as a line of a transcript. */
export function writeResult({ tag, name, input }: Omit<Result, 'kind'>): string {
  const standard = [...HANDOVERS, ...EFFECTS].includes(tag);
  const word = tag === 'sms' ? 'Text' : tag.charAt(0).toUpperCase() + tag.slice(1);
  const head = standard ? `${word}${name ? ` ${name}` : ''}` : `Result ${tag}`;
  return `${head}: ${wordsFor(tag, input)}${input.hangup ? ', then hang up' : ''}`;
}

/** The lines that an author could add for an element that has no result. */
export function resultsToAdd(tag: string, name?: string): string {
  const value = tag === 'request' ? { field: 'value' } : tag === 'record' ? 'a message' : undefined;
  const done = writeResult({ tag, name, input: { result: 'done', value } });
  const other = writeResult({ tag, name, input: { result: tag === 'record' ? 'done' : 'failed' } });
  return `Add one of these lines:\n  ${done}\n  ${other}`;
}
