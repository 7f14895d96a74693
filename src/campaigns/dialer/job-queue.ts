import { createPostgresBackend, Queue, runMigrations, Worker } from 'bullmq';
import pg from 'pg';
import { orLate } from '../../contracts/deadline.js';
import { messageOf } from '../../contracts/logger.js';
import { StoreError } from '../../store/store.js';

const NAME = 'dialer';
const DATABASE_TIMEOUT_MS = 3000;
/** One process works on at most this many campaigns at once. */
const MAX_CAMPAIGNS = 50;

/** A job's name is its campaign. */
export interface Handlers {
  /** Gives the time of the campaign's next job, if it needs one. */
  work(campaign: string): Promise<number | undefined>;
  /** Runs once the job has been removed, so that the next job may reuse its id. */
  done(campaign: string, next: number): void;
  failed(error: unknown): void;
}

/** BullMQ keeps its tables in a schema of its own, and migrates them under its own lock. */
export async function migrateJobs(url: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  try {
    await client.on('error', () => {}).connect();
    await runMigrations(client);
  } catch (cause) {
    throw new StoreError(`The dialer's schema, bullmq, cannot be set up in PostgreSQL: ${messageOf(cause)}`, {
      cause,
    });
  } finally {
    await client.end();
  }
}

/** One process's end of the queue that all share. After a failure it is of no more use: close it and make another. */
export class JobQueue {
  private readonly clients = new Set<pg.Client>();
  private readonly pool: pg.Pool;
  private readonly queue;
  private readonly worker;

  constructor(url: string, { work, done, failed }: Handlers) {
    this.pool = new pg.Pool({
      connectionString: url,
      fallback_application_name: 'wordscript',
      // One of the connections listens for jobs.
      max: 3,
      connectionTimeoutMillis: DATABASE_TIMEOUT_MS,
      query_timeout: DATABASE_TIMEOUT_MS,
      onConnect: async (client) => {
        client.on('error', () => {});
        // The reconciler makes up for a job that is lost, so none needs to wait for the disk.
        await client.query('set search_path = bullmq; set synchronous_commit = off');
      },
    })
      .on('connect', (client) => this.clients.add(client))
      .on('remove', (client) => this.clients.delete(client));
    const connection = this.pool;
    this.queue = new Queue(
      NAME,
      {
        connection,
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
        streams: { events: { maxLen: 100 } },
      },
      createPostgresBackend,
    ).on('error', failed);
    this.worker = new Worker(
      NAME,
      (job) => work(job.name),
      {
        connection,
        concurrency: MAX_CAMPAIGNS,
        drainDelay: 1,
        runRetryDelay: 1000,
        lockDuration: 10_000,
        stalledInterval: 10_000,
      },
      createPostgresBackend,
    )
      .on('completed', (job, next) => typeof next === 'number' && done(job.name, next))
      .on('error', failed);
  }

  /** Asking again for the same campaign and time, from any process, adds nothing. */
  async add(campaign: string, at: number): Promise<void> {
    const timestamp = Date.now();
    await this.queue.add(
      campaign,
      {},
      { jobId: `${campaign}-${at}`, timestamp, delay: Math.max(0, at - timestamp) },
    );
  }

  /** Lets the jobs in hand finish, unless the database does not answer. */
  async close(): Promise<void> {
    await orLate(Promise.allSettled([this.worker.close(), this.queue.close()]), DATABASE_TIMEOUT_MS);
    void this.pool.end();
    for (const client of this.clients) client.connection.stream.destroy();
  }
}
