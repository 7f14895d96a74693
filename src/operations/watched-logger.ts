import type { Logger } from '../contracts/logger.js';

/** A logger that tells of each error, whatever its level lets through. */
export type WatchedLogger = Logger & { readonly errorWatchers: Set<() => void> };

export function watchErrors(logger: Logger): WatchedLogger {
  const errorWatchers = new Set<() => void>();
  const error: Logger['error'] = (...line) => {
    for (const watcher of errorWatchers) watcher();
    logger.error(...line);
  };
  return {
    errorWatchers,
    error,
    debug: (...line) => logger.debug(...line),
    info: (...line) => logger.info(...line),
    warn: (...line) => logger.warn(...line),
    isLevelEnabled: logger.isLevelEnabled?.bind(logger),
  };
}
