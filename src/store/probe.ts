import { randomBytes, randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { IDIOMS } from './dialects.js';
import type { Store } from './store.js';

/** More than a turn needs, so that a disk with room for this has room for one. */
const BYTES = 32_768;

/** Writes a row and deletes it in one durable transaction. A read would succeed on a full disk or a standby. */
export async function probe({ dialect, db, bulk }: Store): Promise<void> {
  const id = randomUUID();
  await IDIOMS[dialect].together(
    // On SQLite, `db` would wait for a lock on the thread that answers calls.
    dialect === 'sqlite' ? bulk : db,
    sql`insert into assets (id, bytes) values (${id}, ${randomBytes(BYTES)})`,
    [sql`delete from assets where id = ${id}`],
  );
}

/** PostgreSQL keeps free space by the table, so on a full disk a probe may succeed where a turn does not. */
export const isDiskFull = (error: unknown): boolean =>
  error instanceof Error && 'code' in error && error.code === '53100';
