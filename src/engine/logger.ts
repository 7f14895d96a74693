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

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
