// The attributes `length`, `min` and `max`, which several types share.

import type { AnswerType, Asked } from '../../../contracts/answer-type.js';
import type { Attributes } from '../../../contracts/definition.js';
import { readLength } from '../../../language/attribute-values.js';

type Declared = NonNullable<AnswerType['attributes']>;

export const LENGTH: Declared = { length: { description: 'How many digits or characters.' } };

export const lengthOf = ({ length }: Attributes) => (length ? readLength(length) : undefined);

/** `min` and `max`, written in one shape. `order` makes them comparable. */
export function bounds(shape: RegExp, example: string, order: (bound: string) => string | number): Declared {
  const validate = (value: string): void => {
    if (!shape.test(value)) throw new Error(`Write it like ${example}.`);
  };
  return {
    min: { description: 'The least value.', validate },
    max: {
      description: 'The greatest value.',
      validate(max, { min = '' }) {
        validate(max);
        if (shape.test(min) && order(min) > order(max))
          throw new Error(`No answer is at least ${min} and at most ${max}. Swap them.`);
      },
    },
  };
}

export function hasLength(value: string | number, attributes: Attributes): boolean {
  const length = lengthOf(attributes);
  const size = typeof value === 'number' ? String(Math.trunc(Math.abs(value))).length : [...value].length;
  return !length || (size >= length.min && size <= length.max);
}

export const isWithinLimits = (value: string | number, attributes: Attributes): boolean =>
  hasLength(value, attributes) &&
  !(Number(value) < Number(attributes.min)) &&
  !(Number(value) > Number(attributes.max));

export const boundsOf = ({ attributes: { min, max } }: Asked): string[] =>
  [min, max].filter((bound) => bound !== undefined);

/** A text, cut or repeated to a length that the prompt takes. */
export function sized(text: string, { attributes }: Asked): string {
  const { min = 0, max = text.length } = lengthOf(attributes) ?? {};
  return ''.padEnd(Math.min(Math.max(text.length, min), max), text);
}
