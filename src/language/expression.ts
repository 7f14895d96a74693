import { ExpressionError, type Token, tokenize } from './expression-tokens.js';
import { toText, toValue, type Value } from './value.js';

export { ExpressionError };

/** The operators, loosest first. */
const LEVELS = [
  ['or'],
  ['and'],
  ['not'],
  ['=', '!=', '<', '<=', '>', '>=', 'contains', 'matches'],
  ['+', '-'],
  ['*', '/'],
  ['negate'],
] as const;
const COMPARISONS = 3;
const MAX_NESTING = 100;

/** What an operation does. `negate` is the minus in front of a value. */
export type Operator = (typeof LEVELS)[number][number];

/** An operator and its operands, worked from the left: `a - b - c` is one operation with three. */
export type Operation = { readonly op: Operator; readonly args: readonly Expression[] };

/**
 * An expression as plain JSON, the form that compiled flows store.
 * `decimal` is a number with more digits than a double holds; `{}` is the missing value.
 */
export type Expression =
  { readonly value?: Value } | { readonly decimal: string } | { readonly name: string } | Operation;

/** Reads an expression, or throws an {@link ExpressionError} that says how to mend it. */
export function parseExpression(text: string): Expression {
  return new Parser(text).whole();
}

/** The expression that always gives this value. */
export function literal(value: Value): Expression {
  const plain = toValue(value);
  return plain === undefined ? {} : { value: plain };
}

/** The names that an expression reads, as written, each once. */
export function namesIn(expression: Expression): string[] {
  return [...new Set(partsOf(expression).flatMap((part) => ('name' in part ? [part.name] : [])))];
}

/** The patterns after `matches`, each once. */
export function patternsIn(expression: Expression): string[] {
  const patterns = partsOf(expression).flatMap((part) => {
    const pattern = 'op' in part && part.op === 'matches' ? part.args[1] : undefined;
    return pattern && 'value' in pattern ? [toText(pattern.value)] : [];
  });
  return [...new Set(patterns)];
}

/** A copy in which each name is what `replace` gives for it; undefined keeps the name. */
export function mapNames(
  expression: Expression,
  replace: (name: string) => Expression | undefined,
): Expression {
  if ('name' in expression) return replace(expression.name) ?? expression;
  if (!('op' in expression)) return expression;
  return { op: expression.op, args: expression.args.map((arg) => mapNames(arg, replace)) };
}

/** An expression in its standard spelling, with only the parentheses that it needs. */
export function printExpression(expression: Expression): string {
  if ('name' in expression) return expression.name;
  if ('decimal' in expression) return expression.decimal;
  if (!('op' in expression)) return printValue(expression.value);
  const level = levelOf(expression);
  const operands = expression.args.map((arg, index) => {
    const mayTie = index === 0 && level !== COMPARISONS;
    return levelOf(arg) >= (mayTie ? level : level + 1) ? printExpression(arg) : `(${printExpression(arg)})`;
  });
  if (expression.op === 'not') return `not ${operands[0]}`;
  return expression.op === 'negate' ? `-${operands[0]}` : operands.join(` ${expression.op} `);
}

function printValue(value: Value): string {
  if (typeof value === 'string') return `"${value.replaceAll('"', '""')}"`;
  if (value === undefined) return 'missing';
  return typeof value === 'object' ? JSON.stringify(value) : toText(value);
}

function levelOf(expression: Expression): number {
  if (!('op' in expression)) return LEVELS.length;
  return LEVELS.findIndex((level: readonly string[]) => level.includes(expression.op));
}

function partsOf(expression: Expression): Expression[] {
  return 'op' in expression ? [expression, ...expression.args.flatMap(partsOf)] : [expression];
}

function numberLiteral(digits: string): Expression {
  const exact = digits.replace('.', '').replace(/^0+/, '').length <= 15;
  return exact ? literal(Number(digits)) : { decimal: digits };
}

class Parser {
  private readonly source: string;
  private readonly tokens: readonly Token[];
  private readonly heights = new Map<Expression, number>();
  private position = 0;
  private depth = 0;

  constructor(source: string) {
    this.source = source;
    this.tokens = tokenize(source);
  }

  whole(): Expression {
    const expression = this.level(0);
    if (this.next.kind !== 'end') throw this.leftOver();
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.position] ?? { kind: 'end', text: '', offset: 0, length: this.source.length };
  }

  private take<Text extends string>(...symbols: readonly Text[]): Text | undefined {
    const { kind, text } = this.next;
    const found = kind === 'symbol' ? symbols.find((symbol) => symbol === text) : undefined;
    if (found) this.position++;
    return found;
  }

  private level(level: number): Expression {
    const operators: readonly Operator[] | undefined = LEVELS[level];
    if (!operators) return this.operand();
    if (operators[0] === 'not' || operators[0] === 'negate') return this.prefixed(operators[0], level);
    if (level === COMPARISONS) return this.comparison();
    let left = this.level(level + 1);
    let op = this.take(...operators);
    while (op) {
      const args = [left];
      do args.push(this.level(level + 1));
      while (this.take(op));
      left = this.operation(op, args);
      op = this.take(...operators);
    }
    return left;
  }

  private prefixed(op: 'not' | 'negate', level: number): Expression {
    if (!this.take(op === 'not' ? 'not' : '-')) return this.level(level + 1);
    const operand = this.nested(level);
    const number = op === 'negate' && 'value' in operand ? operand.value : undefined;
    return typeof number === 'number' ? literal(-number) : this.operation(op, [operand]);
  }

  private comparison(): Expression {
    const left = this.level(COMPARISONS + 1);
    const op = this.take(...LEVELS[COMPARISONS]);
    if (!op) return left;
    const start = this.next;
    const right = this.level(COMPARISONS + 1);
    if (op === 'matches' && !('value' in right && typeof right.value === 'string')) {
      throw new ExpressionError('"matches" takes one pattern in quotes: code matches "^[0-9]+$".', start);
    }
    const after = this.next;
    if (this.take(...LEVELS[COMPARISONS])) {
      throw new ExpressionError(
        'Comparisons cannot be chained. Join them with "and": 1 < x and x < 5.',
        after,
      );
    }
    return this.operation(op, [left, right]);
  }

  private operand(): Expression {
    const token = this.next;
    if (this.take('(')) {
      const inner = this.nested(0);
      if (this.take(')')) return inner;
      if (this.next.kind !== 'end') throw this.leftOver();
      throw new ExpressionError('This "(" is never closed. Add a ")".', token);
    }
    if (this.take('true', 'false')) return { value: token.text === 'true' };
    if (token.kind === 'symbol' || token.kind === 'end') throw this.missingOperand();
    this.position++;
    if (token.kind === 'number') return numberLiteral(token.text);
    return token.kind === 'name' ? { name: token.text } : { value: token.text };
  }

  private nested(level: number): Expression {
    this.limit(++this.depth);
    const expression = this.level(level);
    this.depth--;
    return expression;
  }

  /** `a + b - c + d …` grows deep without any parenthesis, so the tree's own height is bounded too. */
  private operation(op: Operator, args: Expression[]): Operation {
    const height = 1 + args.reduce((highest, arg) => Math.max(highest, this.heights.get(arg) ?? 0), 0);
    this.limit(height);
    const operation = { op, args };
    this.heights.set(operation, height);
    return operation;
  }

  private limit(nesting: number): void {
    if (nesting <= MAX_NESTING) return;
    const message = `This expression nests more than ${MAX_NESTING} deep. Work out parts of it with "set".`;
    throw new ExpressionError(message, this.next);
  }

  private missingOperand(): ExpressionError {
    const token = this.next;
    const previous = this.tokens[this.position - 1];
    const mend = 'Add a name, a number or text in quotes.';
    if (token.kind === 'end') {
      return previous
        ? new ExpressionError(`A value is missing after "${previous.text}". ${mend}`, previous)
        : new ExpressionError('The expression is empty. Write one such as: total > 5.', token);
    }
    if (token.text === 'not')
      return new ExpressionError('Put "not" and its value in parentheses here.', token);
    if (token.text === '+' && this.tokens[this.position + 1]?.kind === 'number') {
      return new ExpressionError('Remove the "+", or put a phone number in quotes: "+12025550100".', token);
    }
    return new ExpressionError(`A value is missing before "${token.text}". ${mend}`, token);
  }

  private leftOver(): ExpressionError {
    const token = this.next;
    const written = this.source.slice(token.offset, token.offset + token.length);
    if (written === ')') return new ExpressionError('This ")" has no "(". Remove it, or add one.', token);
    if (/^(?:is|equals?)$/i.test(written)) {
      return new ExpressionError(`Write "=" in place of "${written}", or "!=" for the opposite.`, token);
    }
    if (/^not$/i.test(written)) {
      return new ExpressionError('"not" goes before the whole comparison: not name contains "x".', token);
    }
    const shown = token.kind === 'text' ? written : `"${written}"`;
    return new ExpressionError(
      `An operator such as "=" or "and" is missing before ${shown}. ` +
        'Put text in quotes; if these words are to be said, start them on a new line.',
      token,
    );
  }
}
