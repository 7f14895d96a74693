import Database from 'better-sqlite3';
import { sql } from 'kysely';
import { messageOf } from '../contracts/logger.js';
import { openStore } from './open.js';
import { StoreError } from './store.js';
import type { Db } from './tables.js';

/** What one statement carries. */
const LOT = { rows: 2000, bytes: 4_000_000 };

/** Keeps every other process out until it is closed: what a server wrote after the copy would be lost. */
function holdAlone(file: string): Database.Database {
  const source = new Database(file, { fileMustExist: true, timeout: 1000 });
  try {
    source.pragma('locking_mode = EXCLUSIVE');
    source.exec('begin exclusive');
    return source;
  } catch (error) {
    source.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    throw new StoreError(
      `${file} is in use. Stop its server first, or the calls that it takes would be left behind.`,
    );
  }
}

/** The type of each column, by table. Both sides are asked what they hold, so that no list here can be out of date. */
async function schemaOf(db: Db): Promise<Map<string, Map<string, string>>> {
  const { rows } = await sql<{ table: string; column: string; type: string }>`
    select table_name as table, column_name as column, data_type as type
    from information_schema.columns where table_schema = current_schema()`.execute(db);
  const schema = new Map<string, Map<string, string>>();
  for (const { table, column, type } of rows)
    schema.set(table, (schema.get(table) ?? new Map()).set(column, type));
  return schema;
}

function* lotsOf(rows: Iterable<unknown[]>): Generator<unknown[][]> {
  let lot: unknown[][] = [];
  let bytes = 0;
  for (const row of rows) {
    for (const value of row) bytes += typeof value === 'string' || Buffer.isBuffer(value) ? value.length : 8;
    if (lot.push(row) < LOT.rows && bytes < LOT.bytes) continue;
    yield lot;
    lot = [];
    bytes = 0;
  }
  if (lot.length) yield lot;
}

/** SQLite lets a column of whole numbers hold a fraction. */
const fitted = (value: unknown, type: string): unknown =>
  typeof value === 'number' && type.includes('int') ? Math.round(value) : value;

async function copyTable(
  source: Database.Database,
  db: Db,
  table: string,
  types: ReadonlyMap<string, string> | undefined,
): Promise<number> {
  const select = source.prepare<[], unknown[]>(sql`select * from ${sql.id(table)}`.compile(db).sql).raw();
  const columns = select.columns().map(({ name }) => {
    const type = types?.get(name);
    if (!type)
      throw new StoreError(`${table}.${name} is not Wordscript's, so PostgreSQL has no place for it.`);
    return { name, type };
  });
  const names = sql.join(columns.map(({ name }) => sql.id(name)));
  let count = 0;
  for (const lot of lotsOf(select.iterate())) {
    const arrays = columns.map(
      ({ type }, index) => sql`${lot.map((row) => fitted(row[index], type))}::${sql.raw(type)}[]`,
    );
    await sql`insert into ${sql.id(table)} (${names}) select * from unnest(${sql.join(arrays)})`.execute(db);
    count += lot.length;
  }
  // Until it has figures, PostgreSQL plans as if the table were empty.
  await sql`analyze ${sql.id(table)}`.execute(db);
  return count;
}

async function copyTables(source: Database.Database, db: Db): Promise<Record<string, number>> {
  const schema = await schemaOf(db);
  const tables = source
    .prepare<[], string>(
      "select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*' order by 1",
    )
    .pluck()
    .all();
  for (const table of tables.filter((name) => schema.has(name))) {
    await sql`lock table ${sql.id(table)} in exclusive mode`.execute(db);
    if (table !== 'migrations' && (await sql`select from ${sql.id(table)} limit 1`.execute(db)).rows.length)
      throw new StoreError(
        `The PostgreSQL database has data already, in ${table}. Copy into a new, empty one.`,
      );
  }
  await db.deleteFrom('migrations').execute();
  const counts: Record<string, number> = {};
  for (const table of tables) counts[table] = await copyTable(source, db, table, schema.get(table));
  // Not the highest key that is left: reports have counted past those of deleted calls.
  const sequences = source.prepare<[], [string, number]>(
    'select name, seq from sqlite_sequence where seq > 0',
  );
  for (const [table, last] of sequences.raw().all())
    await sql`select setval(pg_get_serial_sequence(${table}, 'key'), ${last})`.execute(db);
  return counts;
}

/** Copies a SQLite store into an empty PostgreSQL database, in one transaction. Gives the rows of each table. */
export async function copyStore(file: string, url: string): Promise<Record<string, number>> {
  // Opening brings both to the same schema.
  await (await openStore(`file:${file}`)).close();
  const source = holdAlone(file);
  try {
    const target = await openStore(url);
    return await target.bulk
      .transaction()
      .execute((db) => copyTables(source, db))
      .catch((cause) => {
        throw new StoreError(`Nothing was copied. ${messageOf(cause)}`, { cause });
      })
      .finally(target.close);
  } finally {
    source.close();
  }
}
