import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { packagePath } from '../package-root.js';

type Statement = Pick<CompiledQuery, 'sql' | 'parameters'>;

/** A change, and the statements that follow it in one transaction if it changes a row. */
export interface Chain extends CompiledQuery {
  readonly rest: readonly Statement[];
}

export type Job =
  | ({ readonly type: 'run' | 'open'; readonly rest?: Chain['rest'] } & Statement)
  | { readonly type: 'fetch'; readonly rows: number }
  | { readonly type: 'release' | 'close' };

export type Done = QueryResult<unknown> | { readonly failure: string };

const MOST_THREADS = 6;

/** A connection on a thread of its own. It does one job at a time. */
class Thread implements DatabaseConnection {
  stopped = false;
  private readonly worker: Worker;

  constructor(file: string) {
    this.worker = new Worker(packagePath('dist/sqlite-bulk-thread.js'), { workerData: file, execArgv: [] });
    this.worker.on('error', () => {
      this.stopped = true;
    });
  }

  executeQuery<Row>({ sql, parameters, rest }: Statement & Partial<Chain>): Promise<QueryResult<Row>> {
    return this.ask({ type: 'run', sql, parameters, rest });
  }

  async *streamQuery<Row>({ sql, parameters }: CompiledQuery, rows = 100): AsyncGenerator<QueryResult<Row>> {
    await this.ask({ type: 'open', sql, parameters });
    try {
      for (let more = true; more; ) {
        const result = await this.ask<Row>({ type: 'fetch', rows });
        more = result.rows.length === rows;
        yield result;
      }
    } finally {
      await this.ask({ type: 'release' });
    }
  }

  async close(): Promise<void> {
    if (this.stopped) return;
    this.worker.ref();
    this.worker.postMessage({ type: 'close' } satisfies Job);
    await once(this.worker, 'exit');
  }

  private async ask<Row>(job: Job): Promise<QueryResult<Row>> {
    if (this.stopped) throw new Error("The database's thread has stopped.");
    this.worker.ref();
    this.worker.postMessage(job);
    const [done] = (await once(this.worker, 'message')) as [Done];
    this.worker.unref();
    if ('failure' in done) throw new Error(done.failure);
    return done as QueryResult<Row>;
  }
}

/** Starts a thread only when all that it has are busy. */
class ThreadPool implements Driver {
  private readonly idle: Thread[] = [];
  private readonly waiting: (() => void)[] = [];
  private busy = 0;
  private closing = false;

  constructor(private readonly file: string) {}

  async init(): Promise<void> {}

  async acquireConnection(): Promise<Thread> {
    while (this.busy >= MOST_THREADS) await this.released();
    if (this.closing) throw new Error('The database is closed.');
    this.busy++;
    return this.idle.pop() ?? new Thread(this.file);
  }

  async releaseConnection(thread: Thread): Promise<void> {
    this.busy--;
    if (!thread.stopped) this.idle.push(thread);
    for (const wake of this.waiting.splice(0)) wake();
  }

  /** It would hold the lock while waiting for the main thread, which may itself be waiting for the lock. */
  async beginTransaction(): Promise<void> {
    throw new Error('A transaction cannot span threads. Use store.db, or the idiom `together`.');
  }

  async commitTransaction(): Promise<void> {}

  async rollbackTransaction(): Promise<void> {}

  async destroy(): Promise<void> {
    this.closing = true;
    while (this.busy) await this.released();
    await Promise.all(this.idle.splice(0).map((thread) => thread.close()));
  }

  private released(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** SQLite on other threads, where a long query holds up no call. */
export const bulkDialect = (file: string): Dialect => ({
  createDriver: () => new ThreadPool(file),
  createQueryCompiler: () => new SqliteQueryCompiler(),
  createAdapter: () => new SqliteAdapter(),
  createIntrospector: (db) => new SqliteIntrospector(db),
});
