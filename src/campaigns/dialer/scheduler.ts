/** Tries to place a campaign's next call. Returns when to try again, or undefined to sleep until woken. */
export type Tick = (campaign: string) => Promise<number | undefined>;

/**
 * Decides when a campaign's next claim is tried, and nothing else. The store decides who is dialed, so a tick that
 * is early, repeated or run on two machines is harmless, and the reconciler makes up for one that is lost.
 */
export interface Scheduler {
  start(tick: Tick): void;
  /** Asks for a tick no later than `at`; by default, now. */
  wake(campaign: string, at?: number): void;
  /** Resolves once no tick is running. */
  close(): Promise<void>;
}

/** Anything further off is left to the reconciler, so that a waiting campaign holds no timer. */
export const MAX_DELAY_MS = 60_000;

/** The scheduler of one process. */
export class TimerScheduler implements Scheduler {
  private tick: Tick | undefined;
  private readonly timers = new Map<string, { at: number; cancel(): void }>();
  private readonly running = new Set<Promise<void>>();

  start(tick: Tick): void {
    this.tick = tick;
  }

  wake(campaign: string, at = Date.now()): void {
    const delay = at - Date.now();
    const earlier = this.timers.get(campaign);
    if (!this.tick || delay > MAX_DELAY_MS || (earlier && earlier.at <= at)) return;
    earlier?.cancel();
    const run = (): void => this.run(campaign);
    if (delay > 0) {
      const timer = setTimeout(run, Math.ceil(delay));
      this.timers.set(campaign, { at, cancel: () => clearTimeout(timer) });
    } else {
      const immediate = setImmediate(run);
      this.timers.set(campaign, { at, cancel: () => clearImmediate(immediate) });
    }
  }

  async close(): Promise<void> {
    this.tick = undefined;
    for (const { cancel } of this.timers.values()) cancel();
    this.timers.clear();
    await Promise.allSettled(this.running);
  }

  private run(campaign: string): void {
    this.timers.delete(campaign);
    if (!this.tick) return;
    const work: Promise<void> = this.tick(campaign)
      .then((next) => (next === undefined ? undefined : this.wake(campaign, next)))
      .finally(() => this.running.delete(work));
    this.running.add(work);
  }
}
