import { type SchemaModule, sql } from 'kysely';
import { calls } from './migrations/001-calls.js';
import { dnc } from './migrations/002-dnc.js';
import { campaigns } from './migrations/003-campaigns.js';
import { texts } from './migrations/004-texts.js';
import { reports } from './migrations/005-reports.js';
import { holders } from './migrations/006-holders.js';
import { speech } from './migrations/007-speech.js';
import { secretCheck } from './migrations/008-secret-check.js';
import { followUps } from './migrations/009-follow-ups.js';
import { seats } from './migrations/010-seats.js';
import { reminders } from './migrations/011-reminders.js';
import { carrierReports } from './migrations/012-carrier-reports.js';
import { shapes } from './migrations/013-shapes.js';
import { primary, required } from './migrations/columns.js';
import { type Dialect, StoreError } from './store.js';
import type { Db } from './tables.js';

/** In order. A released migration never changes: add another. */
const MIGRATIONS: Readonly<Record<string, (schema: SchemaModule, dialect: Dialect) => Promise<void>>> = {
  '001-calls': calls,
  '002-dnc': dnc,
  '003-campaigns': campaigns,
  '004-texts': texts,
  '005-reports': reports,
  '006-holders': holders,
  '007-speech': speech,
  '008-secret-check': secretCheck,
  '009-follow-ups': followUps,
  '010-seats': seats,
  '011-reminders': reminders,
  '012-carrier-reports': carrierReports,
  '013-shapes': shapes,
};

/**
 * Brings a database up to date in one locked transaction, so that a crash or a second process cannot leave it
 * half migrated. Kysely's own migrator uses no transaction on SQLite.
 */
export async function migrate(db: Db, dialect: Dialect): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    if (dialect === 'postgres')
      await sql`select pg_advisory_xact_lock(hashtext('wordscript'))`.execute(transaction);
    await transaction.schema
      .createTable('migrations')
      .ifNotExists()
      .addColumn('name', 'text', primary)
      .addColumn('applied_at', 'bigint', required)
      .execute();
    const applied = (await transaction.selectFrom('migrations').select('name').execute()).map(
      ({ name }) => name,
    );
    const unknown = applied.find((name) => !Object.hasOwn(MIGRATIONS, name));
    if (unknown)
      throw new StoreError(`A newer Wordscript wrote this database (${unknown}). Upgrade to open it.`);
    for (const [name, migration] of Object.entries(MIGRATIONS)) {
      if (applied.includes(name)) continue;
      await migration(transaction.schema, dialect);
      await transaction.insertInto('migrations').values({ name, applied_at: Date.now() }).execute();
    }
  });
}
