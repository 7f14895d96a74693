import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Store } from '../store/store.js';
import type { Db } from '../store/tables.js';

/** Rebuilding a database holds up its live calls, so only one that takes a fraction of a second is rebuilt. */
const LARGEST_REBUILT = 32 * 2 ** 20;
const TRIES = 20;
/** Live calls wait for as long as a checkpoint waits for a reader. */
const LOCK_WAIT_MS = 50;

async function pragma(db: Db, text: string): Promise<number> {
  const { rows } = await sql.raw<Record<string, number>>(`pragma ${text}`).execute(db);
  return Object.values(rows[0] ?? {})[0] ?? 0;
}

async function emptyLog(db: Db): Promise<boolean> {
  const usual = await pragma(db, 'busy_timeout');
  await pragma(db, `busy_timeout = ${LOCK_WAIT_MS}`);
  try {
    for (let tries = 0; tries < TRIES; tries++) {
      await pragma(db, 'wal_checkpoint(passive)');
      if (!(await pragma(db, 'wal_checkpoint(truncate)'))) return true;
      await sleep(2 * LOCK_WAIT_MS);
    }
    return false;
  } finally {
    await pragma(db, `busy_timeout = ${usual}`);
  }
}

/**
 * SQLite zeroes a row that it deletes, but keeps copies in its log, and at times in a page that the row has moved
 * from. True when neither is left. PostgreSQL's files are its own affair.
 */
export async function purgeFiles({ bulk, dialect }: Store): Promise<boolean> {
  if (dialect !== 'sqlite') return false;
  return bulk.connection().execute(async (db) => {
    const small = (await pragma(db, 'page_count')) * (await pragma(db, 'page_size')) <= LARGEST_REBUILT;
    if (small) await sql`vacuum`.execute(db);
    return (await emptyLog(db)) && small;
  });
}
