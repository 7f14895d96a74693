import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dig, isTrue, toNumber, toText, toValue } from '../../src/language/value.js';

describe('digging', () => {
  const data = { Name: 'upper', name: 'lower', orders: [{ ID: 7, count: 3 }, null] };

  it.each([
    ['Name', 'upper'],
    ['name', 'lower'],
    ['ORDERS.0.id', 7],
    ['orders.length', 2],
    ['orders.Count', 2],
    ['orders.0.count', 3],
    ['orders.1', undefined],
    ['orders.9.id', undefined],
  ])('%s finds %s', (path, found) => expect(dig(data, path.split('.'))).toBe(found));

  it.each(['__proto__', 'constructor', 'toString', 'map'])('%s reaches nothing', (key) => {
    for (const value of [JSON.parse('{"__proto__":1}'), [], 'text', 1])
      expect(dig(value, [key])).toBeUndefined();
  });
});

it('false are missing, empty text, 0, false and an empty list', () => {
  expect([undefined, '', 0, false, []].filter(isTrue)).toEqual([]);
  expect(['no', '0000', -1, [0], {}].every(isTrue)).toBe(true);
});

it('only plain decimals read as numbers', () => {
  expect(['0472', ' -42.5 ', '.5', '1,5'].map(toNumber)).toEqual([472, -42.5, 0.5, 1.5]);
  for (const value of ['', ' ', '0x10', '1e3', '1,5,5', true, [1]]) expect(toNumber(value)).toBeUndefined();
});

describe('text', () => {
  it.each([
    [undefined, ''],
    [0.1 + 0.2, '0.3'],
    [1.5e21, '1500000000000000000000'],
    [-1.5e-7, '-0.00000015'],
    [9007199254740991, '9007199254740991'],
    [['a', undefined, null, { b: 0, c: false }], 'a, 0, false'],
  ])('of %j is "%s"', (value, text) => expect(toText(value)).toBe(text));

  it('of any number is a plain decimal', () => {
    const plain = fc.property(fc.double(), (number) => /^(-?\d+(\.\d+)?)?$/.test(toText(number)));
    fc.assert(plain, { seed: 1, numRuns: 500 });
  });
});

describe('outside data', () => {
  it('loses what JSON cannot hold, and cycles', () => {
    const data = { ...JSON.parse('{"__proto__":{"x":1}}'), at: new Date(0), n: NaN, f() {}, big: 10n ** 20n };
    data.self = data;
    expect(toValue(data)).toStrictEqual({ at: '1970-01-01T00:00:00.000Z', big: '100000000000000000000' });
  });

  it('is cut off past 100 levels', () => {
    const deep = JSON.parse('['.repeat(5000) + ']'.repeat(5000));
    expect(JSON.stringify(toValue(deep))).toHaveLength(204);
  });

  it('is the same after being stored', () => {
    const anything = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true });
    const stable = fc.property(anything, (data) => {
      const value = toValue([data]);
      expect(toValue(JSON.parse(JSON.stringify(value)))).toEqual(value);
    });
    fc.assert(stable, { seed: 1 });
  });
});
