/** A fault in a data file. `line` and `column` count from 1. */
export class DataError extends Error {
  override readonly name = 'DataError';
  readonly line: number;
  readonly column: number;

  constructor(message: string, line: number, column = 1) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

/** A fault at an offset into the file's text. */
export function faultAt(text: string, offset: number, message: string): DataError {
  const before = text.slice(0, offset);
  return new DataError(message, before.split('\n').length, before.length - before.lastIndexOf('\n'));
}

/** How deep data may nest, and what its author is told beyond that. */
export const MAX_NESTING = 100;
export const TOO_DEEP = `The data nests more than ${MAX_NESTING} deep. Flatten it.`;
