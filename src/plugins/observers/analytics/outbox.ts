import { type Logger, messageOf } from '../../../plugin.js';

/** Takes a batch of events, each as JSON text. One that works without waiting can still run as the process exits. */
export interface Destination {
  readonly immediate: boolean;
  send(batch: readonly string[]): void | Promise<void>;
}

/** The destination will never take this batch, so it must not hold up the ones behind it. */
export class Rejected extends Error {}

export interface Limits {
  readonly batchSize: number;
  readonly bufferSize: number;
  readonly interval: number;
}

const LONGEST_BACK_OFF = 30_000;
const BETWEEN_WARNINGS = 10_000;

/** Holds events until their destination has them, in order, and never more than its limit. */
export class Outbox {
  private readonly events: string[] = [];
  private timer: NodeJS.Timeout | undefined;
  private sending: Promise<void> | undefined;
  private failures = 0;
  private listening = false;
  private readonly dropped = { total: 0, told: 0, toldAt: -Infinity };

  constructor(
    private readonly destination: Destination,
    private readonly limits: Limits,
    private readonly logger: Logger,
  ) {}

  add(event: string): void {
    const { events, limits } = this;
    if (events.length >= limits.bufferSize) {
      this.dropped.total++;
      return;
    }
    events.push(event);
    if (this.sending) return;
    if (events.length >= limits.batchSize && !this.failures) this.send(limits.batchSize);
    else if (!this.timer) this.wait();
  }

  /** One last try for all that is held. What cannot be sent is counted as dropped. */
  readonly finish = async (): Promise<void> => {
    while (this.sending) await this.sending;
    await this.send(1);
    this.giveUp();
  };

  private readonly exit = (): void => {
    if (this.destination.immediate) this.send(1);
    this.giveUp();
  };

  private giveUp(): void {
    this.dropped.total += this.events.splice(0).length;
    this.failures = 0;
    this.tellDrops(0);
    this.wait();
  }

  /** Sends batches while at least `least` events are held. */
  private send(least: number): Promise<void> {
    this.listen(true);
    this.sending = this.drain(least).then(() => {
      this.sending = undefined;
      this.tellDrops(BETWEEN_WARNINGS);
      this.wait();
    });
    return this.sending;
  }

  private async drain(least: number): Promise<void> {
    const { events, destination, limits } = this;
    while (events.length >= least) {
      const batch = events.slice(0, limits.batchSize);
      try {
        const sent = destination.send(batch);
        if (sent) await sent;
        this.failures = 0;
      } catch (error) {
        if (!this.failures++)
          this.logger.warn({ plugin: 'analytics' }, `Analytics events cannot be sent: ${messageOf(error)}`);
        if (!(error instanceof Rejected)) return;
        this.dropped.total += batch.length;
      }
      events.splice(0, batch.length);
    }
  }

  /** Sets the time of the next batch, while there is anything to send or to tell. */
  private wait(): void {
    const { events, dropped, limits, failures } = this;
    const owing = events.length > 0 || dropped.total > dropped.told;
    const delay = Math.max(limits.interval, Math.min(LONGEST_BACK_OFF, limits.interval * 2 ** failures));
    clearTimeout(this.timer);
    this.timer = owing ? setTimeout(() => this.sending ?? this.send(1), delay).unref() : undefined;
    this.listen(owing);
  }

  /** An idle outbox leaves nothing on the process, however many engines a program makes. */
  private listen(wanted: boolean): void {
    if (wanted === this.listening) return;
    this.listening = wanted;
    const method = wanted ? 'on' : 'off';
    process[method]('beforeExit', this.finish)[method]('exit', this.exit);
  }

  private tellDrops(quiet: number): void {
    const { dropped } = this;
    const { total, told, toldAt } = dropped;
    if (total === told || performance.now() - toldAt < quiet) return;
    Object.assign(dropped, { told: total, toldAt: performance.now() });
    this.logger.warn(
      { plugin: 'analytics', dropped: total - told, total },
      `Analytics dropped events that it could not send: ${total - told}, and ${total} in all.`,
    );
  }
}
