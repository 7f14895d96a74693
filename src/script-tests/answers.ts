// Made-up answers that a prompt takes: for generated tests, and in place of a caller's secrets.

import type { Collect } from '../contracts/definition.js';
import type { Input } from '../contracts/turn.js';

export const NONSENSE = { speech: 'purple elephants', keys: '*9*9*' } as const;

/** Values of a collect's type, within its bounds where it has any. The likeliest is first. */
export function usualValues({
  type,
  length,
  min,
  max,
}: Pick<Collect, 'type' | 'length' | 'min' | 'max'>): string[] {
  const bounds = [min, max].filter((bound) => bound !== undefined);
  const sized = (text: string, usual: number): string =>
    ''.padEnd(Math.min(Math.max(usual, length?.min ?? 0), length?.max ?? usual), text);
  switch (type) {
    case 'digits':
      return [...bounds.map((bound) => bound.padStart(length?.min ?? 0, '0')), sized('7531', 4)];
    case 'number':
    case 'money':
      return [...bounds, sized('25', 2)];
    case 'date':
      return [...bounds.map((bound) => (bound === 'today' ? '2027-01-12' : bound)), '2027-01-20'];
    case 'time':
      return [...bounds, '14:30'];
    case 'phone':
      return ['+12025550142'];
    default:
      return [length ? sized('sample', 6) : 'a sample answer'];
  }
}

/** The ways in which a caller might give a value: by keys, then by speech. */
export function inputsFor(type: Collect['type'], value: string): Input[] {
  const [, year, month, day] = (type === 'date' && /^(\d{4})-(\d\d)-(\d\d)$/.exec(value)) || [];
  const keyed = year
    ? [`${month}${day}${year}`, `${day}${month}${year}`]
    : [value.replace('.', '*').replace(/^\+1|:/, '')];
  return [...keyed.filter((keys) => /^[\d*]+$/.test(keys)).map((keys) => ({ keys })), { speech: value }];
}
