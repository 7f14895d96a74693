import { expect, it } from 'vitest';
import { compilePattern } from '../../src/language/pattern.js';

it('a pattern is looked for anywhere in the text', async () => {
  expect(['ab12c', 'ab1c'].map(await compilePattern('\\d{2}'))).toEqual([true, false]);
});

it('a pattern that would stall a backtracking engine finishes', async () => {
  expect((await compilePattern('^(a+)+$'))(`${'a'.repeat(5000)}!`)).toBe(false);
});

it('a bad pattern is refused with its cause', async () => {
  await expect(compilePattern('(a')).rejects.toThrow(/"\(a" is not valid: missing closing/);
  await expect(compilePattern('a(?=b)')).rejects.toThrow('look-around');
});
