import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/language/evaluate.js';
import { parseExpression, patternsIn } from '../../src/language/expression.js';
import { compilePattern } from '../../src/language/pattern.js';
import { dig } from '../../src/language/value.js';

const data = {
  code: '0472',
  name: 'Zoë Ash',
  empty: '',
  none: [],
  sizes: [1, 'Two', null],
  orders: [{ id: 7 }],
  card: '012345678901234567891',
  '@title': 'Water',
};
const read = (name) => dig(data, name.split('.'));
const stored = (text) => JSON.parse(JSON.stringify(parseExpression(text)));
const result = (text) => evaluate(stored(text), { read });

describe('an expression', () => {
  it.each([
    ['1 + 2 * 3', 7],
    ['(1 + 2) * 3', 9],
    ['10 - 3 - 2 + 1', 6],
    ['-orders.0.id * -2', 14],
    ['code + 1', 473],
    ['100.1 - 100', 0.1],
    ['19.99 * 3', 59.97],
    ['1 / 3 * 3', 1],
    ['0 * -1', 0],
    ['"Room " + code', 'Room 0472'],
    ['name + nothing', 'Zoë Ash'],
    ['1 / 0', undefined],
    ['name * 2', undefined],
    ['nothing + 1', undefined],
    ['true + 1', undefined],
  ])('%s gives %s', (text, value) => expect(result(text)).toBe(value));

  it.each([
    'code = 472',
    'code = "0472"',
    'code != "472"',
    'code == 000472',
    '0.1 + 0.2 = 0.3',
    '0.3 / 0.1 = 3',
    'name = “ZOË ASH”',
    '@title <> "gas"',
    '"9" < "10"',
    '"-.5" < "+0"',
    '"09:30" < "15:00"',
    '"2027-01-05" >= "2026-12-31"',
    'not 1 = 2',
    'true OR false And false',
    'not (nothing or empty or none or 0 or false)',
    'nothing != 1',
    'nothing != nothing',
    'name contains "ash"',
    'sizes contains "01"',
    'sizes contains "two"',
    'orders.0 contains "id"',
    'true = "TRUE"',
    'card = 12345678901234567891',
    'card > "12345678901234567890"',
  ])('%s holds', (text) => expect(result(text)).toBe(true));

  it.each([
    'nothing = nothing',
    'nothing = ""',
    'nothing < 1',
    'nothing >= 0',
    'nothing matches ".*"',
    'name contains nothing',
    'empty = 0',
    'sizes contains "tw"',
    'sizes contains ""',
    'card = 12345678901234567890',
  ])('%s does not hold', (text) => expect(result(text)).toBe(false));

  it('reads no further once "and" or "or" is decided', () => {
    const seen = [];
    evaluate(stored('(a or b) and not c and d'), { read: (name) => seen.push(name) });
    expect(seen).toEqual(['a', 'c']);
  });

  it('searches with a pattern', async () => {
    const expression = stored('code matches "4\\d2$"');
    const test = await compilePattern(patternsIn(expression)[0]);
    expect(evaluate(expression, { read, matches: test })).toBe(true);
  });

  it('adds and subtracts amounts exactly to the cent', () => {
    const cents = fc.integer({ min: -1e9, max: 1e9 });
    const exact = fc.property(cents, cents, cents, (a, b, c) => {
      expect(result(`${a / 100} + ${b / 100} - ${c / 100}`)).toBe((a + b - c) / 100);
    });
    fc.assert(exact, { seed: 1, numRuns: 500 });
  });

  it('orders digits of any length as whole numbers', () => {
    const ordered = fc.property(fc.bigInt(), fc.bigInt(-2n, 2n), (a, step) => {
      expect(result(`"${a}" < "${a + step}"`)).toBe(step > 0n);
    });
    fc.assert(ordered, { seed: 1 });
  });
});
