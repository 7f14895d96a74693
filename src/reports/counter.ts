import { type Logger, messageOf } from '../contracts/logger.js';
import type { Store } from '../store/store.js';
import { catchUp } from './rollup.js';

export interface Counter {
  /** Resolves once the reports hold all that was committed before it was called. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

const EVERY_MS = 2000;
/** After a slow pass it rests this many times as long, so that counting takes a bounded share of the database. */
const REST_FACTOR = 4;
const LONGEST_REST_MS = 10_000;

/** Keeps the reports nearly up to date, so that little is left to count when one is asked for. */
export function startCounter(store: Store, logger: Logger): Counter {
  let open = true;
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  let timer = countAfter(EVERY_MS);

  /** A pass that is under way may have missed the latest calls, so all who ask meanwhile share the next. */
  function pass(): Promise<void> {
    next ??= running.then(() => {
      next = undefined;
      return catchUp(store, () => open);
    });
    running = next.catch(() => {});
    return next;
  }

  function countAfter(ms: number): NodeJS.Timeout {
    return setTimeout(async () => {
      const began = performance.now();
      await pass().catch((error) =>
        logger.error({}, `Calls cannot be counted for reports: ${messageOf(error)}`),
      );
      const rest = Math.min(REST_FACTOR * (performance.now() - began), LONGEST_REST_MS);
      if (open) timer = countAfter(Math.max(EVERY_MS, rest));
    }, ms).unref();
  }

  return {
    settle: pass,
    async close() {
      open = false;
      clearTimeout(timer);
      await running;
    },
  };
}
