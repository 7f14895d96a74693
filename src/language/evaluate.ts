import { equal, fold, order, type Whereabouts } from './compare.js';
import type { Expression, Operation, Operator } from './expression.js';
import { dig, isList, isTrue, toNumber, toText, type Value } from './value.js';

/** What an expression can ask of its surroundings. */
export interface Scope extends Whereabouts {
  read(name: string): Value;
  matches(text: string, pattern: string): boolean;
  /** Told when two values have no order, so that the comparison is false either way round. */
  unordered?(left: Value, right: Value): void;
}

/** Works out an expression. What has no answer, such as a division by zero, is missing. */
export function evaluate(expression: Expression, scope: Scope): Value {
  if ('name' in expression) return scope.read(expression.name) ?? undefined;
  if ('decimal' in expression) return expression.decimal;
  return 'op' in expression ? operate(expression, scope) : expression.value;
}

function operate({ op, args }: Operation, scope: Scope): Value {
  if (op === 'and') return args.every((arg) => isTrue(evaluate(arg, scope)));
  if (op === 'or') return args.some((arg) => isTrue(evaluate(arg, scope)));
  const values = args.map((arg) => evaluate(arg, scope));
  const [left, right] = values;
  if (op === 'not') return !isTrue(left);
  if (op === 'negate') return calculate('*', left, -1);
  if (op === '+' || op === '-' || op === '*' || op === '/') {
    return values.reduce((result, value) => calculate(op, result, value));
  }
  if (left === undefined || right === undefined) return op === '!=';
  // A long number travels as text, yet compares as the number that it is.
  const numeric = args.some((arg) => 'decimal' in arg);
  const ordered = (): number => {
    const found = order(left, right, scope);
    // An empty cell is a value that is missing, and no mistake.
    if (found === undefined && left !== '' && right !== '') scope.unordered?.(left, right);
    return found ?? Number.NaN;
  };
  switch (op) {
    case '=':
      return equal(left, right, numeric);
    case '!=':
      return !equal(left, right, numeric);
    case '<':
      return ordered() < 0;
    case '<=':
      return ordered() <= 0;
    case '>':
      return ordered() > 0;
    case '>=':
      return ordered() >= 0;
    case 'matches':
      return scope.matches(toText(left), toText(right));
    case 'contains':
      if (isList(left)) return left.some((item) => item != null && equal(item, right, numeric));
      if (typeof left === 'object') return dig(left, [toText(right)]) !== undefined;
      return fold(left).includes(fold(right));
  }
}

function calculate(op: Operator, left: Value, right: Value): Value {
  const a = toNumber(left);
  const b = toNumber(right);
  if (a === undefined || b === undefined) {
    const hasWords =
      (typeof left === 'string' && a === undefined) || (typeof right === 'string' && b === undefined);
    return op === '+' && hasWords ? toText(left) + toText(right) : undefined;
  }
  if (op === '*') return withoutNoise(a * b, a * b);
  // A quotient keeps every digit, so that 1 / 3 * 3 is 1.
  if (op === '/') return Number.isFinite(a / b) ? a / b + 0 : undefined;
  return withoutNoise(op === '+' ? a + b : a - b, Math.max(Math.abs(a), Math.abs(b)));
}

/** Rounds to the 15 digits that a double holds at this scale, so that 100.1 - 100 is 0.1. */
function withoutNoise(number: number, scale: number): number | undefined {
  if (!Number.isFinite(number)) return undefined;
  const decimals = 14 - Math.floor(Math.log10(Math.abs(scale)));
  return (decimals > 0 && decimals <= 100 ? Number(number.toFixed(decimals)) : number) + 0;
}
