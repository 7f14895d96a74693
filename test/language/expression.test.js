import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ExpressionError,
  literal,
  mapNames,
  namesIn,
  parseExpression,
  patternsIn,
  printExpression,
} from '../../src/language/expression.js';

function faultOf(text) {
  try {
    parseExpression(text);
  } catch (error) {
    expect(error).toBeInstanceOf(ExpressionError);
    return error;
  }
}

describe('parsing an expression', () => {
  it('gives the tree that compiled flows store', () => {
    expect(parseExpression('not bill.due > 0 or @größe or "x"')).toStrictEqual({
      op: 'or',
      args: [
        { op: 'not', args: [{ op: '>', args: [{ name: 'bill.due' }, { value: 0 }] }] },
        { name: '@größe' },
        { value: 'x' },
      ],
    });
  });

  it.each([
    ['a==1 AND b<>007', 'a = 1 and b != 7'],
    ['((a)) * (b + -c)', 'a * (b + -c)'],
    ['a - (b - c)', 'a - (b - c)'],
    ['a = ‘it’s’ or a = „so“ or a = "half”', 'a = "it’s" or a = "so" or a = "half"'],
    [`a = 'say "hi"'`, 'a = "say ""hi"""'],
    ['2fa + notes + orders.0.id', '2fa + notes + orders.0.id'],
  ])('reads %s', (text, standard) => expect(printExpression(parseExpression(text))).toBe(standard));

  it.each([
    ['a && b', '&&', '"and"'],
    ['a || b', '||', '"or"'],
    ['!a', '!', '"not"'],
    ['a => 1', '=>', '">="'],
    ['a is 1', 'is', '"="'],
    ['a >', '>', 'missing after'],
    ['(a', '(', 'never closed'],
    ['a)', ')', 'no "("'],
    ['a = "b', '"b', 'never closed'],
    ['1 < a < 5', '<', 'chained'],
    ['a matches b', 'b', 'in quotes'],
    ['a > 2026-12-25', '2026-12-25', '"2026-12-25"'],
    ['a > 9:00', '9:00', '"09:00"'],
    ['a = +12025550100', '+', 'in quotes'],
    ['[[$ a]] > 1', '[[$', 'by itself'],
    ['a > 0 You owe', 'You', 'new line'],
    ['', '', 'empty'],
  ])('marks the fault in %s and offers a mend', (text, marked, mend) => {
    const { offset, length, message } = faultOf(text);
    expect(text.slice(offset, offset + length)).toBe(marked);
    expect(message).toContain(mend);
  });

  it.each(['(', 'not ', '-', '1 + 1 - '])('refuses "%s" nested past the limit', (opening) => {
    expect(faultOf(`${opening.repeat(5000)}a`).message).toContain('100 deep');
  });

  it('takes a long flat list of alternatives', () => {
    expect(parseExpression(`${'a = 1 or '.repeat(5000)}b`).args).toHaveLength(5001);
  });

  it('either marks a place in the text or prints back to the same meaning', () => {
    const piece = fc.constantFrom(
      ...'a b.0 1 0.5 "x" " ( ) ( ) + - * / = < not and or contains é'.split(' '),
    );
    const sound = fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
      const text = pieces.join(' ');
      const fault = faultOf(text);
      if (fault) return fault.offset >= 0 && fault.offset + fault.length <= text.length;
      const printed = printExpression(parseExpression(text));
      return printExpression(parseExpression(printed)) === printed;
    });
    fc.assert(sound, { seed: 1, numRuns: 3000 });
  });
});

it('an expression lists its names and patterns, and lets names be replaced', () => {
  const expression = parseExpression('a > @limit and a matches "^\\d+"');
  expect(namesIn(expression)).toEqual(['a', '@limit']);
  expect(patternsIn(expression)).toEqual(['^\\d+']);
  const filled = mapNames(expression, (name) => (name === '@limit' ? literal(5) : undefined));
  expect(printExpression(filled)).toBe('a > 5 and a matches "^\\d+"');
});
