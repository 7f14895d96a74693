import { destination, pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../engine/logger.js';

/** Keeps the last two digits of anything written as an international number. */
export const maskNumbers = (text: string): string =>
  text.replace(/(\+|%2B)\d(?:[ ().-]{0,2}\d){4,12}(?=[ .-]?\d\d(?!\d))/g, '$1***');

/** JSON lines on standard error; or plain lines, when a person is watching. */
export function createLogger(level: string): Logger {
  const plain = {
    write(line: string): void {
      const { level: name, msg, call } = JSON.parse(line);
      process.stderr.write(`${name === 'info' ? '' : `${name}: `}${msg}${call ? ` (${call})` : ''}\n`);
    },
  };
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      hooks: { streamWrite: maskNumbers },
    },
    process.stderr.isTTY ? plain : destination({ fd: 2, sync: true }),
  );
}
