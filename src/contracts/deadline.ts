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
