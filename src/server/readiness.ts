import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestHandler } from 'express';
import type { Outages } from '../calls/outages.js';

/** A load balancer that has asked within this time is taken to be watching. */
const WATCHED_FOR = 30_000;
/** How long a stopping server goes on serving: for a watcher to see that, or else for requests on their way. */
const NOTICE = { watched: 5000, unwatched: 250 };

/** Whether this process should be sent requests. Overload does not count: calls in progress must still reach it. */
export class Readiness {
  stopping = false;
  private askedAt = -Infinity;

  constructor(private readonly outages: Outages) {}

  /** Answers `/readyz`. Anybody may ask, so the cause of a failure is only in the log. */
  readonly handle: RequestHandler = async (_request, response) => {
    this.askedAt = performance.now();
    const status = this.stopping ? 'stopping' : (await this.outages.works()) ? 'ok' : 'no-database';
    response.set('cache-control', 'no-store');
    response.status(status === 'ok' ? 200 : 503).json({ status });
  };

  /** Says from now on that the server is stopping, and resolves once those who send it requests can know. */
  async giveNotice(): Promise<void> {
    this.stopping = true;
    await sleep(performance.now() < this.askedAt + WATCHED_FOR ? NOTICE.watched : NOTICE.unwatched);
  }
}
