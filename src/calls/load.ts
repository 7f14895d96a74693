const TICK = 100;
/** The event loop is behind when a timer is this late. */
const LATE = 250;
/** The store is behind when this many turns have waited for it for a second. */
const BACKLOG = 20;
const TICKS_A_SECOND = 1000 / TICK;
/** Being behind for this long is an overload. One stall counts as `LONGEST_STALL` at most, so a slow compile is not. */
const SUSTAINED = 2000;
const LONGEST_STALL = 400;
/** For this long after an overload, falling behind counts at once: the crowd is most likely still there. */
const WARY = 10_000;

/**
 * Tells overload from hard work by how long turns wait, which means the same on any machine. A burst makes a queue
 * that empties, and an overload makes one that stays.
 */
export class Load {
  /** Whether new calls are to be turned away. */
  overloaded = false;
  /** Turns that were handed to the store and have not failed, and those of them that it has answered. */
  offered = 0;
  stored = 0;
  /** Calls that were sent away, by the cause. */
  readonly turnedAway = { overload: 0, database: 0 };
  private readonly timer = setInterval(() => this.tick(), TICK).unref();
  /** The value of `offered` at each tick of the last second. */
  private readonly history: number[] = [];
  private ticked = performance.now();
  private behindFor = 0;
  private waryUntil = 0;

  /** `began` is called when an overload begins. */
  constructor(private readonly began: () => void) {}

  close(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    const now = performance.now();
    const elapsed = now - this.ticked;
    this.ticked = now;
    const earlier = this.history[0] ?? 0;
    if (this.history.push(this.offered) > TICKS_A_SECOND) this.history.shift();
    // A machine that is busy with something else, and takes no turns, has nothing to shed.
    const behind = (elapsed > TICK + LATE && this.offered > earlier) || earlier - this.stored >= BACKLOG;
    this.behindFor = behind ? this.behindFor + Math.min(elapsed, LONGEST_STALL) : 0;
    const wary = now < this.waryUntil;
    this.overloaded = behind && (wary || this.behindFor >= SUSTAINED);
    if (!this.overloaded) return;
    if (!wary) this.began();
    this.waryUntil = now + WARY;
  }
}
