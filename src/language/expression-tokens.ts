/** A fault in an expression. `offset` and `length` mark its place in the expression's text. */
export class ExpressionError extends Error {
  override readonly name = 'ExpressionError';
  readonly offset: number;
  readonly length: number;

  constructor(message: string, place: { offset: number; length: number }) {
    super(message);
    this.offset = place.offset;
    this.length = place.length;
  }
}

/** A piece of an expression. A symbol's `text` is its standard spelling; quoted text has lost its quotes. */
export interface Token {
  kind: 'symbol' | 'name' | 'number' | 'text' | 'end';
  text: string;
  offset: number;
  length: number;
}

const KEYWORDS = ['and', 'or', 'not', 'contains', 'matches', 'true', 'false'];
const SPELLINGS: Readonly<Record<string, string>> = {
  '==': '=',
  '<>': '!=',
  '≠': '!=',
  '≤': '<=',
  '≥': '>=',
  '−': '-',
};

const WORD = /^@?[\p{L}\p{M}\p{N}_]+(?:\.[\p{L}\p{M}\p{N}_]+)*/u;
const NUMBER = /^(?:\d+(?:\.\d+)?|\.\d+)(?![\p{L}\p{M}\p{N}_]|\.[\p{L}\p{N}_])/u;
const SYMBOL = /^(?:==|<>|!=|<=|>=|[-+*/()=<>≠≤≥−])/;
// Word processors curl quotes, and not always both of a pair. A curly apostrophe inside a word closes nothing.
const CURLY = /^(?:[“”„][^“”"]*[“”"]|[‘’‚].*?[‘’'](?!\p{L})|«[^»]*»)/su;

/** Habits from other languages, and values that would silently mean something else without quotes. */
const SLIPS: readonly (readonly [RegExp, (found: string) => string])[] = [
  [/^&&?/, (found) => `Write "and" in place of "${found}".`],
  [/^\|\|?/, (found) => `Write "or" in place of "${found}".`],
  [/^[=!]==/, (found) => `Write "${found === '===' ? '=' : '!='}" in place of "${found}".`],
  [/^=[<>]/, (found) => `Write "${found[1]}=" in place of "${found}".`],
  [/^!(?!=)/, () => 'Write "not" in place of "!".'],
  [/^\d{4}-\d\d-\d\d(?!\d)/, (found) => `This would be a subtraction. Put a date in quotes: "${found}".`],
  [/^\d\d?:\d\d/, (found) => `Put a time in quotes: "${found.padStart(5, '0')}".`],
  [/^\d+,\d+/, () => 'Write a number with no comma, and with a point before its decimals: 1042.50.'],
  [/^(?:\[\[)?\$/, () => 'In an expression a name or an amount stands by itself, with no "$": total > 5.'],
  [/^\[/, () => 'Reach into a list with dots, not brackets: orders.0.id.'],
];

/** Splits an expression into tokens. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let rest = source.trimStart();
  while (rest) {
    const token = firstToken(rest, source.length - rest.length);
    tokens.push(token);
    rest = rest.slice(token.length).trimStart();
  }
  return tokens;
}

function firstToken(rest: string, offset: number): Token {
  for (const [slip, mend] of SLIPS) {
    const found = slip.exec(rest)?.[0];
    if (found) throw new ExpressionError(mend(found), { offset, length: found.length });
  }
  const symbol = SYMBOL.exec(rest)?.[0];
  if (symbol) return { kind: 'symbol', text: SPELLINGS[symbol] ?? symbol, offset, length: symbol.length };
  const number = NUMBER.exec(rest)?.[0];
  if (number) return { kind: 'number', text: number, offset, length: number.length };
  const word = WORD.exec(rest)?.[0];
  if (word) {
    const keyword = KEYWORDS.find((known) => known === word.toLowerCase());
    return { kind: keyword ? 'symbol' : 'name', text: keyword ?? word, offset, length: word.length };
  }
  const [character = ''] = rest;
  if (/["'“”„‘’‚«]/.test(character)) return quotedText(rest, character, offset);
  throw new ExpressionError(
    `"${character}" has no meaning in an expression. Remove it, or put it in quotes if it is text.`,
    { offset, length: character.length },
  );
}

/** Backslashes are ordinary, as patterns need them. A straight quote inside its own kind is written twice. */
function quotedText(rest: string, quote: string, offset: number): Token {
  if (quote === '"' || quote === "'") {
    let end = rest.indexOf(quote, 1);
    while (end > 0 && rest[end + 1] === quote) end = rest.indexOf(quote, end + 2);
    if (end < 0) end = rest.indexOf(quote === '"' ? '”' : '’');
    const text = rest.slice(1, end).replaceAll(quote + quote, quote);
    if (end > 0) return { kind: 'text', text, offset, length: end + 1 };
  }
  const curly = CURLY.exec(rest)?.[0];
  if (curly) return { kind: 'text', text: curly.slice(1, -1), offset, length: curly.length };
  throw new ExpressionError('This text is never closed. Add a quote at its end.', {
    offset,
    length: rest.length,
  });
}
