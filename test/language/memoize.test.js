import { expect, it } from 'vitest';
import { memoize } from '../../src/language/memoize.js';

it('a memo keeps recent results and forgets old ones', () => {
  const boxed = memoize((key) => ({ key }));
  const first = boxed('a');
  expect(boxed('a')).toBe(first);
  for (let key = 0; key < 1000; key++) boxed(String(key));
  expect(boxed('a')).not.toBe(first);
});
