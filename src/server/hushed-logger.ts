import type { Outages } from '../calls/outages.js';
import type { Logger } from '../contracts/logger.js';

const MOST_MESSAGES = 20;

/** While the database is down, all that uses it fails again and again. This logs each such message once. */
export function hushedDuring(outages: Outages, logger: Logger): Logger {
  const said = new Set<string>();
  const hushed =
    (level: 'warn' | 'error'): Logger['error'] =>
    (fields, message) => {
      // A server with no calls learns of an outage from its background work.
      if (level === 'error') outages.works();
      if (!outages.down) said.clear();
      else if (said.has(message) || said.size >= MOST_MESSAGES) return logger.debug(fields, message);
      else said.add(message);
      logger[level](fields, message);
    };
  return {
    ...logger,
    debug: (...line) => logger.debug(...line),
    info: (...line) => logger.info(...line),
    warn: hushed('warn'),
    error: hushed('error'),
    isLevelEnabled: logger.isLevelEnabled?.bind(logger),
  };
}
