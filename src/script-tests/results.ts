// The words for how a request, an action or a handover goes, read and written.

import {
  fieldsOf,
  type HandoverDefinition,
  type Handovers,
  nearestResult,
  resultNamed,
  resultsOf,
} from '../contracts/handover.js';
import { statusResult } from '../contracts/status.js';
import type { Input } from '../contracts/turn.js';
import type { Value } from '../language/value.js';
import { EFFECTS, type Result } from './transcript.js';
import { isRecord, readPairs, readValue, recordOf, writeValue } from './values.js';

const HANG_UP = /,?\s*then hangs? up\.?$/i;

const either = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');

/** A declared result, with any of its value's fields changed: "waiting, position = 2". */
function readDeclared(handover: HandoverDefinition | undefined, text: string): Input | undefined {
  const [, word = '', changes = ''] = /^(.*?)(?:[,\s]+(\w+\s*=.*?))?\.?$/s.exec(text) ?? [];
  const declared = resultNamed(handover, word);
  if (!declared || !changes) return declared;
  const fields = fieldsOf(declared.value);
  const pairs = readPairs(changes);
  if (pairs?.every(([name, value]) => Object.hasOwn(fields, name) && typeof value === typeof fields[name]))
    return { ...declared, value: recordOf(pairs, fields) };
  const example = Object.entries(fields).map(([name, value]) => `${name} = ${writeValue(value)}`);
  throw new Error(`Write it like "${[word, ...example].join(', ')}".`);
}

function replyIn(text: string): Value {
  const pairs = readPairs(text);
  return pairs ? recordOf(pairs) : readValue(text);
}

/** Reads what follows the colon, or throws an error that lists the choices. */
export function readResult(tag: string, text: string, handovers: Handovers): Input {
  const handover = handovers.get(tag);
  if (handover && HANG_UP.test(text))
    return { ...readResult(tag, text.replace(HANG_UP, ''), handovers), hangup: true };
  const [, code, reply] =
    (tag === 'request' && /^status ([2-5](?:\d\d|xx))(?:,\s*(.+))?$/is.exec(text)) || [];
  if (code) return { result: statusResult([code.toLowerCase()]), value: reply && replyIn(reply) };
  const declared = readDeclared(handover, handover ? text : text.replace(/^sent\b/i, 'done'));
  if (declared) return declared;
  if (handover?.results && !handover.listens) {
    const words = either(resultsOf(handover).map(([word]) => word));
    const texted = tag === 'sms' ? ' To check its words, write "Texted: …".' : '';
    throw new Error(`A ${handover.label ?? tag} is ${words}.${texted}`);
  }
  if (!text) throw new Error('Give the result after a colon: done, failed, or a value.');
  if (handover?.listens) return { result: 'done', value: String(readValue(text)) };
  const value = replyIn(text);
  if (tag === 'action' && !isRecord(value))
    throw new Error('An action is done or failed, or sets variables, like "balance = 42.5".');
  return { result: 'done', value };
}

function wordsFor(handover: HandoverDefinition | undefined, input: Input): string {
  const { result, value } = input;
  const [status] = /^status \w+/.exec(result ?? '') ?? [];
  if (status) return value === undefined || value === '' ? status : `${status}, ${JSON.stringify(value)}`;
  const plain = handover?.listens ? value : !handover?.results && value !== undefined;
  if (result === 'done' && plain) return JSON.stringify(value);
  const [word = 'failed', declared] = nearestResult(handover, input) ?? [];
  const changed = Object.entries(fieldsOf(declared?.value)).flatMap(([name, usual]) => {
    const given = fieldsOf(value)[name] ?? usual;
    return given === usual ? [] : `${name} = ${writeValue(given)}`;
  });
  return [word, ...changed].join(', ');
}

/** A result as a line of a transcript. */
export function writeResult({ tag, name, input }: Omit<Result, 'kind'>, handovers: Handovers): string {
  const handover = handovers.get(tag);
  const word = (handover?.label ?? tag).replace(/^./, (first) => first.toUpperCase());
  const head = handover || EFFECTS.includes(tag) ? `${word}${name ? ` ${name}` : ''}` : `Result ${tag}`;
  return `${head}: ${wordsFor(handover, input)}${input.hangup ? ', then hang up' : ''}`;
}

/** The lines that an author could add for an element that has no result. */
export function resultsToAdd(tag: string, handovers: Handovers, name?: string): string {
  const listens = handovers.get(tag)?.listens;
  const value = tag === 'request' ? { field: 'value' } : listens ? 'a message' : undefined;
  const inputs = [{ result: 'done', value }, { result: listens ? 'done' : 'failed' }];
  const lines = inputs.map((input) => writeResult({ tag, name, input }, handovers));
  return `Add one of these lines:\n  ${lines.join('\n  ')}`;
}
