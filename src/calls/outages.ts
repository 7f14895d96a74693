import { setTimeout as sleep } from 'node:timers/promises';
import { LATE, orLate } from '../contracts/deadline.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import { Refusal } from '../http/respond.js';
import { isDiskFull, probe } from '../store/probe.js';
import type { Store } from '../store/store.js';
import type { Load } from './load.js';

const TICK = 250;
/** How long callers wait for a database that has stopped working. Twilio is asked to wait 6 s for a reply. */
const BLIP = 3500;
/** How long a sign of life is good for, and how long a probe may take before another joins it. */
const FRESH = 1000;
const MOST_PROBES = 3;
/** A failure that comes this often, from a database that works, is not the database's. */
const MOST_TRIES = 4;
const BACK_OFF = 50;
/** How long a database's own word that its disk is full outweighs a probe. */
const FULL_FOR = 5000;
const MOST_OWED = 10_000;

/** The database has been out of use for longer than a caller can wait. */
export class Outage extends Refusal {
  constructor() {
    super(503, 'The database is not available.');
  }
}

/** A spell in which the database is not known to work. */
interface Doubt {
  readonly over: Promise<void>;
  end(): void;
  /** Counted in ticks, so that a stall of this process is not held against the database. */
  age: number;
  cause: string;
}

/**
 * Carries work through the database's failures. It judges by what the database does, not by its errors: after any
 * failure, or when work stands still, it writes to it until that succeeds. While turns are stored it does nothing.
 */
export class Outages {
  /** The database has not worked for longer than a blip. */
  down = false;
  /** How many outages have begun. */
  count = 0;
  private doubt: Doubt | undefined;
  /** How to fail each piece of work that somebody is waiting for, oldest first. */
  private readonly waiting = new Set<(error: unknown) => void>();
  private readonly timer = setInterval(() => this.tick(), TICK).unref();
  private last: { oldest?: unknown; stored: number } = { stored: 0 };
  private workedAt = -Infinity;
  private fullAt = -Infinity;
  private probes = 0;
  private closed = false;
  private backlog: Promise<unknown> = Promise.resolve();
  private owed = 0;

  constructor(private readonly parts: { store: Store; load: Load; logger: Logger }) {}

  /** Whether the database takes writes. However often this is asked, it costs one write a second at most. */
  async works(): Promise<boolean> {
    if (this.down) return false;
    if (!this.doubt && performance.now() < this.workedAt + FRESH) return true;
    return (await orLate(this.check(), FRESH)) !== LATE;
  }

  /** Does work that is safe to repeat, through a blip. In an outage it rejects with Outage, even if the work hangs. */
  withRetry<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.down) return reject(new Outage());
      this.waiting.add(reject);
      this.attempt(work, resolve, reject, 1);
    });
  }

  /** Like `persist`, for work that nobody else will ask for again: it waits out an outage. */
  async retryUntilRecovery<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await this.withRetry(work);
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        await this.doubt?.over;
      }
    }
  }

  /** Does work after the outage, in the order in which it was asked for, if this process is still running then. */
  deferUntilRecovery(work: () => Promise<unknown>): void {
    if (this.owed >= MOST_OWED) return;
    this.owed++;
    this.backlog = this.backlog
      .then(() => this.retryUntilRecovery(work))
      .catch((error) => this.parts.logger.error({}, messageOf(error)))
      .finally(() => this.owed--);
  }

  /** For news that a carrier brings only once or twice. */
  retryOrDefer<T>(work: () => Promise<T>): Promise<T> {
    return this.withRetry(work).catch((error) => {
      if (error instanceof Outage) this.deferUntilRecovery(work);
      throw error;
    });
  }

  /** Waits for the work that is owed. */
  async drain(): Promise<void> {
    await this.backlog;
  }

  close(): void {
    this.closed = true;
    clearInterval(this.timer);
  }

  private attempt<T>(
    work: () => Promise<T>,
    resolve: (value: T) => void,
    reject: (error: unknown) => void,
    tries: number,
  ): void {
    work().then(
      (value) => {
        this.waiting.delete(reject);
        resolve(value);
      },
      async (error) => {
        if (isDiskFull(error)) this.fullAt = performance.now();
        if (tries < MOST_TRIES && !(error instanceof Refusal) && !this.closed) {
          await sleep(BACK_OFF * (tries - 1));
          await this.check(messageOf(error));
          if (this.waiting.has(reject)) return this.attempt(work, resolve, reject, tries + 1);
        }
        this.waiting.delete(reject);
        reject(error);
      },
    );
  }

  /** Resolves once the database is seen to work. */
  private check(cause = 'it does not answer'): Promise<void> {
    if (!this.doubt) {
      let end = (): void => {};
      const over = new Promise<void>((resolve) => {
        end = resolve;
      });
      this.doubt = { over, end, age: 0, cause };
      this.probe(this.doubt);
    }
    return this.doubt.over;
  }

  private probe(doubt: Doubt): void {
    if (this.closed || this.probes >= MOST_PROBES) return;
    this.probes++;
    probe(this.parts.store)
      .then(
        () => this.worked(),
        (error) => {
          doubt.cause = messageOf(error);
        },
      )
      .finally(() => this.probes--);
  }

  private worked(): void {
    if (performance.now() < this.fullAt + FULL_FOR) return;
    this.workedAt = performance.now();
    if (this.down) this.parts.logger.warn({}, 'The database works again.');
    this.down = false;
    this.doubt?.end();
    this.doubt = undefined;
  }

  private tick(): void {
    const { last } = this;
    const [oldest] = this.waiting;
    this.last = { oldest, stored: this.parts.load.stored };
    // Under load a probe may be slow, but a database that stores turns is there.
    if (this.last.stored !== last.stored) this.worked();
    const { doubt } = this;
    if (!doubt) {
      if (oldest && oldest === last.oldest && performance.now() > this.workedAt + 2 * TICK) this.check();
      return;
    }
    doubt.age += TICK;
    if (!this.probes || doubt.age % FRESH === 0) this.probe(doubt);
    if (doubt.age >= BLIP && !this.down) this.giveUp(doubt.cause);
  }

  private giveUp(cause: string): void {
    this.down = true;
    this.count++;
    const effect = 'Until it can, callers are sent away and nothing is dialed.';
    this.parts.logger.error({}, `The database cannot be written: ${cause.replace(/\.$/, '')}. ${effect}`);
    for (const reject of this.waiting) reject(new Outage());
    this.waiting.clear();
  }
}
