import { destination, pino, stdTimeFunctions } from 'pino';
import type { Logger } from '../contracts/logger.js';
import { maskNumbers } from '../operations/spellings.js';

/** A campaign's id is short enough to be all digits by chance. */
const CAMPAIGN = /^c[\da-f]{12}$/;
/** Below this, a number is more likely a count or a duration than a phone's. */
const SMALLEST_PHONE = 100_000_000;

const MOST_UNWRITTEN = 1_000_000;

function masked(value: unknown): unknown {
  if (typeof value === 'string') return CAMPAIGN.test(value) ? value : maskNumbers(value);
  if (typeof value === 'number')
    return Number.isInteger(value) && value >= SMALLEST_PHONE ? maskNumbers(String(value)) : value;
  if (Array.isArray(value)) return value.map(masked);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [maskNumbers(name), masked(each)]));
}

/** Works on the finished line, so that errors' stacks and plugins' fields are covered too. */
export const maskLine = (line: string): string => `${JSON.stringify(masked(JSON.parse(line)))}\n`;

/** JSON lines on standard error; or plain lines, when a person is watching. */
export function createLogger(level: string): Logger {
  const plain = {
    write(line: string): void {
      const { level: name, msg, call } = JSON.parse(line);
      process.stderr.write(`${name === 'info' ? '' : `${name}: `}${msg}${call ? ` (${call})` : ''}\n`);
    },
  };
  // A log on a full disk must not stop the server, or fill its memory.
  const json = destination({ fd: 2, sync: true, maxLength: MOST_UNWRITTEN }).on('error', () => {});
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      hooks: { streamWrite: maskLine },
    },
    process.stderr.isTTY ? plain : json,
  );
}
