import { setTimeout as sleep } from 'node:timers/promises';
import { LATE, orLate } from '../contracts/deadline.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import { Refusal } from '../http/respond.js';
import { isDiskFull, probe } from '../store/probe.js';
import type { Store } from '../store/store.js';
import type { Load } from './load.js';

const TICK = 250;
/** How long callers wait for a database that has stopped working. Twilio is asked to wait 6 s for a reply. */
const OUTAGE_AFTER_MS = 3500;
/** A successful write is trusted for this long. A probe that takes longer is joined by another. */
const PROBE_EVERY_MS = 1000;
const MOST_PROBES = 3;
/** If work fails this often while probes succeed, the fault is in the work, so it is not tried again. */
const MOST_TRIES = 4;
const BACK_OFF = 50;
/** A small probe can succeed on a full disk, so probes are distrusted for this long after a disk-full error. */
const FULL_FOR = 5000;
const MOST_DEFERRED = 10_000;

/** The database has been out of use for longer than a caller can wait. */
export class Outage extends Refusal {
  constructor() {
    super(503, 'The database is not available.');
  }
}

/** A period in which the database is not known to work. */
interface Suspicion {
  readonly over: Promise<void>;
  end(): void;
  /** Counted in ticks, so that a stall of this process is not held against the database. */
  age: number;
  cause: string;
}

/**
 * Retries work when the database fails, and declares an outage when that lasts. It does not read error codes. After
 * any failure or stall it probes the database with a write until one succeeds.
 */
export class Outages {
  /** Whether an outage is going on. */
  down = false;
  /** How many outages have begun. */
  count = 0;
  private suspicion: Suspicion | undefined;
  /** How to fail each piece of work that somebody is waiting for, oldest first. */
  private readonly waiting = new Set<(error: unknown) => void>();
  private readonly timer = setInterval(() => this.tick(), TICK).unref();
  private last: { oldest?: unknown; stored: number } = { stored: 0 };
  private workedAt = -Infinity;
  private fullAt = -Infinity;
  private probes = 0;
  private closed = false;
  private backlog: Promise<unknown> = Promise.resolve();
  private deferred = 0;
  private dropped = 0;

  constructor(private readonly parts: { store: Store; load: Load; logger: Logger }) {}

  /** Whether the database takes writes. However often this is asked, it costs one write a second at most. */
  async works(): Promise<boolean> {
    if (this.down) return false;
    if (!this.suspicion && performance.now() < this.workedAt + PROBE_EVERY_MS) return true;
    return (await orLate(this.check(), PROBE_EVERY_MS)) !== LATE;
  }

  /** Retries work that is safe to repeat. Once an outage is declared it rejects with Outage, even if the work hangs. */
  withRetry<T>(work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.down) return reject(new Outage());
      this.waiting.add(reject);
      this.attempt(work, resolve, reject, 1);
    });
  }

  /** Like `withRetry`, but it waits out an outage. It is for work that nobody will ask for again. */
  async retryUntilRecovery<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await this.withRetry(work);
      } catch (error) {
        if (!(error instanceof Outage)) throw error;
        await this.suspicion?.over;
      }
    }
  }

  /** Does work after the outage, in the order in which it was asked for, if this process is still running then. */
  deferUntilRecovery(work: () => Promise<unknown>): void {
    if (this.deferred >= MOST_DEFERRED) {
      if (this.dropped++ % MOST_DEFERRED === 0)
        this.parts.logger.error(
          { dropped: this.dropped },
          `${MOST_DEFERRED} webhooks are waiting for the database, so more are dropped. Opt-outs are kept apart, on disk.`,
        );
      return;
    }
    this.deferred++;
    this.backlog = this.backlog
      .then(() => this.retryUntilRecovery(work))
      .catch((error) => this.parts.logger.error({}, messageOf(error)))
      .finally(() => this.deferred--);
  }

  /** Like `withRetry`, but work that meets an outage is also deferred. It is for news that a carrier will not repeat. */
  retryOrDefer<T>(work: () => Promise<T>): Promise<T> {
    return this.withRetry(work).catch((error) => {
      if (error instanceof Outage) this.deferUntilRecovery(work);
      throw error;
    });
  }

  /** Waits for the deferred work. */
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
    if (!this.suspicion) {
      let end = (): void => {};
      const over = new Promise<void>((resolve) => {
        end = resolve;
      });
      this.suspicion = { over, end, age: 0, cause };
      this.probe(this.suspicion);
    }
    return this.suspicion.over;
  }

  private probe(suspicion: Suspicion): void {
    if (this.closed || this.probes >= MOST_PROBES) return;
    this.probes++;
    probe(this.parts.store)
      .then(
        () => this.worked(),
        (error) => {
          suspicion.cause = messageOf(error);
        },
      )
      .finally(() => this.probes--);
  }

  private worked(): void {
    if (performance.now() < this.fullAt + FULL_FOR) return;
    this.workedAt = performance.now();
    if (this.down) this.parts.logger.warn({}, 'The database works again.');
    this.down = false;
    this.suspicion?.end();
    this.suspicion = undefined;
  }

  private tick(): void {
    const { last } = this;
    const [oldest] = this.waiting;
    this.last = { oldest, stored: this.parts.load.stored };
    // Under load a probe may be slow, but a database that stores turns is there.
    if (this.last.stored !== last.stored) this.worked();
    const { suspicion } = this;
    if (!suspicion) {
      if (oldest && oldest === last.oldest && performance.now() > this.workedAt + 2 * TICK) this.check();
      return;
    }
    suspicion.age += TICK;
    if (!this.probes || suspicion.age % PROBE_EVERY_MS === 0) this.probe(suspicion);
    if (suspicion.age >= OUTAGE_AFTER_MS && !this.down) this.giveUp(suspicion.cause);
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
