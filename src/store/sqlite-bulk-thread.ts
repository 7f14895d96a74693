// A thread that runs long queries on a connection of its own.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';
import { LONGEST_SEARCH_MS, OVERDUE } from './dialects.js';
import type { Done, Job } from './sqlite-bulk.js';

const port = parentPort as MessagePort;
const database = new Database(workerData);
database.pragma('synchronous = FULL');
database.pragma('secure_delete = ON');
database.pragma('wal_autocheckpoint = 4000');

let cursor: Iterator<unknown> | undefined;
let deadline = 0;

// The library cannot interrupt a query, but a query can call this.
database.function('in_time', (_row) => {
  if (performance.now() > deadline) throw new Error(OVERDUE);
  return 1;
});

function perform(job: Job): Done {
  const rows: unknown[] = [];
  if (job.type === 'run') {
    const statement = database.prepare(job.sql);
    if (statement.reader) return { rows: statement.all(job.parameters) };
    // A vacuum cannot run inside a transaction.
    if (!job.rest) return { rows, numAffectedRows: BigInt(statement.run(job.parameters).changes) };
    const change = database.transaction(() => {
      const { changes } = statement.run(job.parameters);
      if (changes) for (const { sql, parameters } of job.rest ?? []) database.prepare(sql).run(parameters);
      return changes;
    });
    return { rows, numAffectedRows: BigInt(change.immediate()) };
  }
  if (job.type === 'fetch') {
    while (rows.length < job.rows) {
      const next = cursor?.next();
      if (!next || next.done) break;
      rows.push(next.value);
    }
    return { rows };
  }
  cursor?.return?.();
  cursor = job.type === 'open' ? database.prepare(job.sql).iterate(job.parameters) : undefined;
  return { rows };
}

port.on('message', (job: Job) => {
  if (job.type === 'close') {
    database.close();
    port.close();
    return;
  }
  deadline = performance.now() + LONGEST_SEARCH_MS;
  try {
    port.postMessage(perform(job));
  } catch (error) {
    port.postMessage({ failure: (error as Error).message } satisfies Done);
  }
});
