import { closeSync, mkdirSync, openSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Database from 'better-sqlite3';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
} from 'kysely';
import { migrate } from './migrate.js';
import { bulkDialect } from './sqlite-bulk.js';
import { TurnWriter } from './sqlite-turns.js';
import type { Store, StoredCall } from './store.js';
import type { Tables } from './tables.js';

const KEPT = { statements: 200, length: 2000 };

/** Kysely prepares every query anew, which costs more than running a short one. */
function withKeptStatements(database: Database.Database): SqliteDatabase {
  const kept = new Map<string, Database.Statement>();
  return {
    close: () => database.close(),
    prepare(text) {
      // A pragma acts when it is prepared.
      if (text.length > KEPT.length || text.startsWith('pragma')) return database.prepare(text);
      const statement = kept.get(text) ?? database.prepare(text);
      if (kept.size >= KEPT.statements) kept.clear();
      kept.set(text, statement);
      return statement;
    },
  };
}

/** A transaction that starts by reading cannot wait for another process's write; one that starts by locking can. */
function lockingDialect(database: SqliteDatabase): SqliteDialect {
  class LockingDriver extends SqliteDriver {
    override async beginTransaction(connection: DatabaseConnection): Promise<void> {
      await connection.executeQuery(CompiledQuery.raw('begin immediate'));
    }
  }
  return Object.assign(new SqliteDialect({ database }), {
    createDriver: (): Driver => new LockingDriver({ database }),
  });
}

export async function openSqlite(file: string): Promise<Store> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // It holds what callers said, so only its owner may read it.
  closeSync(openSync(file, 'a', 0o600));
  const database = new Database(file);
  const db = new Kysely<Tables>({ dialect: lockingDialect(withKeptStatements(database)) });
  try {
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    // Erasing a number must leave no copy in the file's free space.
    database.pragma('secure_delete = ON');
    await migrate(db, 'sqlite');
  } catch (error) {
    database.close();
    throw error;
  }
  const selectCall = database.prepare<[string], StoredCall & { snapshot: string }>(
    'select key, id, flow, version, medium, direction, "from", "to", carrier, turn, snapshot from calls where id = ?',
  );
  const selectReply = database.prepare<[number, number], string>(
    'select reply from turns where call = ? and number = ?',
  );
  const writer = new TurnWriter(resolve(file));
  const bulk = new Kysely<Tables>({ dialect: bulkDialect(resolve(file)) });
  let closed: Promise<void> | undefined;
  return {
    dialect: 'sqlite',
    db,
    bulk,
    call: async (id) => selectCall.get(id),
    reply: async ({ key }, turn) => selectReply.pluck().get(key, turn),
    commit: writer.commit,
    time: writer.time,
    close() {
      closed ??= Promise.all([writer.close(), bulk.destroy()]).then(() => db.destroy());
      return closed;
    },
  };
}
