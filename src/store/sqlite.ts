import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';
import { migrate } from './migrate.js';
import type { Store, StoredCall, TurnWrite } from './store.js';
import type { Tables } from './tables.js';

/** A transaction that starts by reading cannot wait for another process's write; one that starts by locking can. */
function lockingDialect(database: Database.Database): SqliteDialect {
  class LockingDriver extends SqliteDriver {
    override async beginTransaction(connection: DatabaseConnection): Promise<void> {
      await connection.executeQuery(CompiledQuery.raw('begin immediate'));
    }
  }
  return Object.assign(new SqliteDialect({ database }), {
    createDriver: (): Driver => new LockingDriver({ database }),
  });
}

interface Waiting {
  readonly turn: TurnWrite;
  resolve(written: boolean): void;
  reject(error: unknown): void;
}

/** Commits the turns that arrive together in one transaction, so that they share one sync to disk. */
function groupCommit(database: Database.Database): Store['commit'] {
  const insertCall = database.prepare(
    `insert into calls (id, flow, version, medium, direction, "from", "to", carrier, started_at,
                        status, outcome, state, snapshot, updated_at, ended_at, turn)
     values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 1) on conflict (id) do nothing`,
  );
  const updateCall = database.prepare(
    `update calls set status = ?, outcome = ?, state = ?, snapshot = ?, updated_at = ?,
                      ended_at = coalesce(ended_at, ?), turn = turn + 1
     where key = ? and turn = ?`,
  );
  const insertTurn = database.prepare(
    'insert into turns (call, number, at, events, reply) values (?, ?, ?, ?, ?)',
  );

  function write({ call, number, at, status, outcome, state, snapshot, events, reply }: TurnWrite): boolean {
    const now = [status, outcome, state, snapshot, at, status === 'in-progress' ? null : at];
    const { id, flow, version, medium, direction, from, to, carrier, key } = call;
    const { changes, lastInsertRowid } =
      key === undefined
        ? insertCall.run(id, flow, version, medium, direction, from, to, carrier, at, now)
        : updateCall.run(now, key, number - 1);
    if (changes) insertTurn.run(key ?? lastInsertRowid, number, at, events, reply);
    return changes > 0;
  }

  const writeAll = database.transaction((group: Waiting[]) => group.map(({ turn }) => write(turn)));
  let waiting: Waiting[] = [];

  function flush(): void {
    // Joining a transaction that Kysely has open would tie these turns to its fate.
    if (database.inTransaction) return void setImmediate(flush);
    const group = waiting;
    waiting = [];
    try {
      for (const [index, written] of writeAll.immediate(group).entries()) group[index]?.resolve(written);
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  return (turn) =>
    new Promise((resolve, reject) => {
      if (waiting.push({ turn, resolve, reject }) === 1) setImmediate(flush);
    });
}

export async function openSqlite(file: string): Promise<Store> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // It holds what callers said, so only its owner may read it.
  closeSync(openSync(file, 'a', 0o600));
  const database = new Database(file);
  const db = new Kysely<Tables>({ dialect: lockingDialect(database) });
  try {
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    await migrate(db, 'sqlite');
  } catch (error) {
    database.close();
    throw error;
  }
  const selectCall = database.prepare<[string], StoredCall>(
    'select key, id, flow, version, medium, direction, "from", "to", carrier, turn, snapshot from calls where id = ?',
  );
  const selectReply = database.prepare<[number, number], string>(
    'select reply from turns where call = ? and number = ?',
  );
  return {
    dialect: 'sqlite',
    db,
    call: async (id) => selectCall.get(id),
    reply: async ({ key }, turn) => selectReply.pluck().get(key, turn),
    commit: groupCommit(database),
    close: () => db.destroy(),
  };
}
