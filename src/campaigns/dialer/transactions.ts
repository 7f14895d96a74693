import type { Store } from '../../store/store.js';
import { AttemptLog } from './attempt-log.js';
import { Reported } from './reported.js';

export type Work<T> = (log: AttemptLog, reported: Reported) => Promise<T>;

interface Job {
  /** The attempt that the work has a report of. Work without one needs a commit that waits for the disk. */
  readonly attempt?: string;
  readonly work: Work<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

const MAX_JOBS = 200;

/**
 * Runs the work for each campaign one transaction at a time, and lets all that is waiting share the next one. Work
 * that waited in the database instead would hold a connection, and a busy campaign would leave none for anything else.
 */
export class Transactions {
  private readonly queues = new Map<string, Job[]>();

  /** `committed` is told of each transaction, and of the campaign's status before it. */
  constructor(
    private readonly store: Store,
    private readonly committed: (log: AttemptLog, was: string) => void,
  ) {}

  /** `work` may be run again if other work spoils its transaction, so it must change nothing outside the log. */
  run<T>(campaign: string, work: Work<T>, attempt?: string): Promise<T> {
    return new Promise((resolve, reject) => {
      const job = { attempt, work, resolve, reject };
      const queue = this.queues.get(campaign);
      if (queue) queue.push(job);
      else void this.drain(campaign, [job]);
    });
  }

  private async drain(campaign: string, queue: Job[]): Promise<void> {
    this.queues.set(campaign, queue);
    while (queue.length) queue.unshift(...(await this.commit(campaign, queue.splice(0, MAX_JOBS))));
    this.queues.delete(campaign);
  }

  /** Returns the jobs that were undone by another's failure, and must be run again. */
  private async commit(campaign: string, jobs: readonly Job[]): Promise<Job[]> {
    const reports = jobs.filter(({ attempt }) => attempt !== undefined);
    const others = jobs.filter(({ attempt }) => attempt === undefined);
    const results = new Map<Job, unknown>();
    let running: Job | undefined;
    try {
      const open = others.length ? AttemptLog.open : AttemptLog.openUnsynced;
      const { log, was } = await open(this.store, campaign, async (log) => {
        const was = log.campaign.status;
        const reported = new Reported(
          log,
          reports.flatMap(({ attempt }) => attempt ?? []),
        );
        // Reports go first. They free lines for a claim, and the rows that they share are stale after other work.
        for (running of [...reports, ...others]) {
          if (running.attempt === undefined) await log.flush();
          results.set(running, await running.work(log, reported));
        }
        running = undefined;
        return { log, was };
      });
      for (const job of jobs) job.resolve(results.get(job));
      this.committed(log, was);
      return [];
    } catch (error) {
      for (const job of running ? [running] : jobs) job.reject(error);
      return running ? jobs.filter((job) => job !== running) : [];
    }
  }
}
