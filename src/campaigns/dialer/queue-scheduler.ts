import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, messageOf } from '../../contracts/logger.js';
import { JobQueue, migrateJobs } from './job-queue.js';
import { MAX_DELAY_MS, type Scheduler, type Tick } from './scheduler.js';

/** Times are rounded up to this, so that wakes which come together make one job. */
const SLOT_MS = 10;
/** A claim that is due sooner than this is not worth a job of its own. */
const MIN_JOB_DELAY_MS = 50;
/** How long one job may go on claiming before any process can have the next. */
const MAX_JOB_MS = 500;
const RECONNECT_AFTER_MS = 1000;

/** The scheduler of processes that share PostgreSQL. Each tick is a BullMQ job, which any of them may take. */
export class QueueScheduler implements Scheduler {
  private tick: Tick | undefined;
  private jobs: JobQueue | undefined;
  private replacing: Promise<void> | undefined;
  /** The campaigns that this process is ticking. */
  private readonly running = new Map<string, Promise<unknown>>();
  /** The running campaigns that have been woken since their tick began. */
  private readonly woken = new Set<string>();

  private constructor(
    private readonly url: string,
    private readonly logger: Logger,
  ) {}

  static async open(url: string, logger: Logger): Promise<Scheduler> {
    await migrateJobs(url);
    return new QueueScheduler(url, logger);
  }

  start(tick: Tick): void {
    this.tick = tick;
    this.connect();
  }

  wake(campaign: string, at = 0): void {
    const { jobs } = this;
    const now = Date.now();
    if (!jobs || at - now > MAX_DELAY_MS) return;
    if (this.running.has(campaign)) this.woken.add(campaign);
    else
      jobs
        .add(campaign, Math.ceil(Math.max(at, now) / SLOT_MS) * SLOT_MS)
        .catch((error) => this.replace(jobs, error));
  }

  async close(): Promise<void> {
    const { jobs } = this;
    this.tick = undefined;
    this.jobs = undefined;
    await Promise.all([jobs?.close(), this.replacing, Promise.allSettled(this.running.values())]);
  }

  private connect(): void {
    if (!this.tick) return;
    const jobs: JobQueue = new JobQueue(this.url, {
      work: (campaign) => this.work(campaign),
      done: (campaign, next) => this.wake(campaign, next),
      failed: (error) => this.replace(jobs, error),
    });
    this.jobs = jobs;
  }

  /** Left to itself, BullMQ retries most failures with no pause, and never gets over one that comes at its start. */
  private replace(jobs: JobQueue, error: unknown): void {
    if (this.jobs !== jobs) return;
    this.jobs = undefined;
    this.logger.warn({}, `The dialer has lost its queue, and will connect again: ${messageOf(error)}`);
    this.replacing = Promise.all([jobs.close(), sleep(RECONNECT_AFTER_MS)]).then(() => this.connect());
  }

  private async work(campaign: string): Promise<number | undefined> {
    if (this.running.has(campaign)) return void this.woken.add(campaign);
    const ticking = this.tickWhileDue(campaign).finally(() => this.running.delete(campaign));
    this.running.set(campaign, ticking);
    const next = await ticking;
    return this.woken.delete(campaign) ? (next ?? Date.now()) : next;
  }

  private async tickWhileDue(campaign: string): Promise<number | undefined> {
    const end = Date.now() + MAX_JOB_MS;
    while (this.tick) {
      this.woken.delete(campaign);
      const next = await this.tick(campaign);
      const now = Date.now();
      if (next === undefined || next > now + MIN_JOB_DELAY_MS || now > end) return next;
      if (next > now) await sleep(Math.ceil(next - now));
    }
    return undefined;
  }
}
