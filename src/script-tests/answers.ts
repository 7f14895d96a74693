// Made-up answers that a prompt takes: for generated tests, and in place of a caller's secrets.

import { askedBy, inputsOf, samplesOf } from '../contracts/answer-type.js';
import type { Collect } from '../contracts/definition.js';
import type { Registered } from '../contracts/plugin.js';
import type { Input } from '../contracts/turn.js';

export const NONSENSE = { speech: 'purple elephants', keys: '*9*9*' } as const;

/** For each sample of a collect's type, and each of `more`, the ways in which a caller might give it. */
export function sampleInputs(
  types: Registered['type'],
  collect: Collect,
  language: string,
  more: readonly string[] = [],
): Input[][] {
  const type = types.get(collect.type);
  const asked = askedBy(collect, language);
  return [...new Set([...samplesOf(type, asked), ...more])]
    .filter((sample) => sample.trim())
    .map((sample) => inputsOf(type, sample, asked));
}
