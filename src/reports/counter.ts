import { performance } from 'node:perf_hooks';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { Store } from '../store/store.js';
import { catchUp } from './rollup.js';

export interface Counter {
  /** Resolves once the reports hold all that was committed before it was called. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

const EVERY = 10_000;
/** The share of its time past which a server has better things to do than count. */
const BUSY = 0.6;

/** Keeps the reports nearly up to date, so that little is left to count when one is asked for. */
export function startCounter(store: Store, logger: Logger): Counter {
  let open = true;
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  let waiting = 0;
  let since = performance.eventLoopUtilization();
  let busy = false;

  /** A pass that is under way may have missed the latest calls, so all who ask meanwhile share the next. */
  function pass(): Promise<void> {
    next ??= running.then(() => {
      next = undefined;
      return catchUp(store, () => open && (waiting > 0 || !busy));
    });
    running = next.catch(() => {});
    return next;
  }

  const timer = setInterval(() => {
    busy = performance.eventLoopUtilization(since).utilization > BUSY;
    since = performance.eventLoopUtilization();
    if (!busy && !next)
      pass().catch((error) => logger.error({}, `Calls cannot be counted for reports: ${messageOf(error)}`));
  }, EVERY).unref();

  return {
    async settle() {
      waiting++;
      await pass().finally(() => waiting--);
    },
    async close() {
      open = false;
      clearInterval(timer);
      await running;
    },
  };
}
