import { type Budget, isPromise, LATE, orLate } from './deadline.js';
import { type Logger, messageOf } from './logger.js';

/** All the taps of one turn share this many milliseconds. */
export const TAP_BUDGET = 2000;

export type Tap<Event> = (event: Event) => unknown;

export interface TapOptions {
  readonly name?: string;
  /** Higher runs earlier. The default is 0; equals run in the order in which they were tapped. */
  readonly priority?: number;
}

/** A hook as a plugin sees it. `tap` returns a function that untaps. */
export interface Tappable<Event> {
  tap(tap: Tap<Event>): () => void;
  tap(options: TapOptions, tap: Tap<Event>): () => void;
}

export interface TapEntry<Event> {
  readonly owner: string;
  readonly priority: number;
  readonly tap: Tap<Event>;
}

export class Hook<Event extends object> {
  private entries: readonly TapEntry<Event>[] = [];

  constructor(
    private readonly name: string,
    private readonly logger: Logger,
    /** For a `will…` hook: whether what a tap returned has the event's shape. */
    private readonly replaces?: (result: Partial<Event>) => boolean,
  ) {}

  get tapped(): boolean {
    return this.entries.length > 0;
  }

  /** For a source that paces each tap by itself. */
  get taps(): readonly TapEntry<Event>[] {
    return this.entries;
  }

  /** The hook as one plugin sees it, so that a failing tap can be laid at its door. */
  for(plugin: string): Tappable<Event> {
    return {
      tap: (first: TapOptions | Tap<Event>, second?: Tap<Event>) => {
        const [given, tap] = typeof first === 'function' ? [{}, first] : [first, second];
        const options: TapOptions = typeof given === 'string' ? { name: given } : (given ?? {});
        if (typeof tap !== 'function') throw new TypeError(`${this.name}.tap needs a function.`);
        const owner = options.name ? `${plugin} (${options.name})` : plugin;
        const entry = { owner, priority: options.priority ?? 0, tap };
        this.entries = [...this.entries, entry].sort((a, b) => b.priority - a.priority);
        return () => {
          this.entries = this.entries.filter((other) => other !== entry);
        };
      },
    };
  }

  /** Tells every tap, and waits for none. */
  notify(event: Event): void {
    for (const entry of this.entries) {
      try {
        const result = entry.tap(event);
        if (isPromise(result)) result.then(undefined, (error) => this.complain(entry, event, error));
      } catch (error) {
        this.complain(entry, event, error);
      }
    }
  }

  /** Tells every tap, and waits for them all, but no longer than `ms`. */
  async settle(event: Event, ms: number): Promise<void> {
    const told = this.entries.map(async (entry) => {
      try {
        if ((await orLate(Promise.resolve(entry.tap(event)), ms)) === LATE)
          throw new Error(`it took more than ${ms / 1000} s`);
      } catch (error) {
        this.complain(entry, event, error);
      }
    });
    await Promise.all(told);
  }

  /** Passes the event through the taps in turn. Each may replace it. */
  async revise(original: Event, budget: Budget): Promise<Event> {
    let event = original;
    for (const entry of this.entries) {
      try {
        // A tap gets a copy, so that one which fails or overruns cannot leave half a change behind.
        const copy = { ...event };
        const returned = entry.tap(copy);
        const result = isPromise(returned) ? await budget.spend(returned) : returned;
        if (result === LATE)
          throw new Error(`it overran the ${TAP_BUDGET / 1000} s that a turn's taps share`);
        if (result && typeof result === 'object' && this.replaces?.(result)) event = { ...event, ...result };
        else if (this.replaces?.(copy)) event = { ...copy };
      } catch (error) {
        this.complain(entry, event, error);
      }
    }
    return event;
  }

  complain({ owner }: TapEntry<Event>, event: object, error: unknown): void {
    this.logger.error(
      { plugin: owner, hook: this.name, call: 'call' in event ? event.call : undefined },
      `Plugin "${owner}" failed in ${this.name}: ${messageOf(error)}`,
    );
  }
}
