export const LATE: unique symbol = Symbol('late');

export type Eventually<T> = T | Promise<T>;

export const isPromise = <T>(value: T | PromiseLike<T>): value is PromiseLike<T> =>
  typeof (value as PromiseLike<T> | undefined)?.then === 'function';

/** What the work gives, or `LATE` once `ms` have passed. The work itself goes on. */
export async function orLate<T>(work: PromiseLike<T>, ms: number): Promise<T | typeof LATE> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<typeof LATE>((resolve) => {
    timer = setTimeout(resolve, Math.max(0, ms), LATE);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Time that several waits share. It runs only while one of them is waiting. */
export class Budget {
  constructor(private left: number) {}

  async spend<T>(work: PromiseLike<T>): Promise<T | typeof LATE> {
    const started = performance.now();
    try {
      return await orLate(work, this.left);
    } finally {
      this.left -= performance.now() - started;
    }
  }
}

/** How long a plugin gets to install itself, or to load what one element needs. */
const PLUGIN_DEADLINE_MS = 30_000;

/** The part of Node's `process` that tells when nothing is left to run. A browser has none. */
const host = (globalThis as { process?: Record<'once' | 'off', (event: string, act: () => void) => void> })
  .process;
const unsettled = new Set<() => void>();

function failUnsettled(): void {
  for (const fail of unsettled) fail();
}

/**
 * A plugin's work, which is rejected if it never settles. Node would otherwise exit without a word once nothing is left
 * to run, and a server would wait for ever.
 */
export function settled<T>(work: T | PromiseLike<T>, ms = PLUGIN_DEADLINE_MS): Promise<T> {
  if (!isPromise(work)) return Promise.resolve(work);
  return new Promise((resolve, reject) => {
    const never = (): void => fail('its promise never settled. Resolve or reject it on every path.');
    const timer = setTimeout(() => fail(`it did not finish in ${ms / 1000} s.`), ms);
    function finish(): void {
      clearTimeout(timer);
      if (unsettled.delete(never) && !unsettled.size) host?.off?.('beforeExit', failUnsettled);
    }
    function fail(message: string): void {
      finish();
      reject(new Error(message));
    }
    timer.unref?.();
    if (!unsettled.size) host?.once?.('beforeExit', failUnsettled);
    unsettled.add(never);
    Promise.resolve(work).then(resolve, reject).finally(finish);
  });
}
