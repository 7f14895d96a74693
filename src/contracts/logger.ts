type Write = (fields: object, message: string) => void;

/** The part of pino's interface that Wordscript uses. */
export interface Logger {
  readonly debug: Write;
  readonly info: Write;
  readonly warn: Write;
  readonly error: Write;
  isLevelEnabled?(level: string): boolean;
}

/** What a library user gets by default: only what has gone wrong, on standard error. */
export const quietLogger: Logger = {
  debug: () => {},
  info: () => {},
  warn: (_fields, message) => console.warn(`wordscript: ${message}`),
  error: (_fields, message) => console.error(`wordscript: ${message}`),
  isLevelEnabled: (level) => level === 'warn' || level === 'error',
};

/** The words of whatever was thrown: a plugin may throw anything. */
export function messageOf(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  return 'message' in error ? String(error.message) : 'it threw something that is not an Error';
}
