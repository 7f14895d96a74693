import { type SchemaModule, sql } from 'kysely';
import type { Dialect } from '../store.js';
import { required, withKey } from './columns.js';

export async function carrierReports(schema: SchemaModule, dialect: Dialect): Promise<void> {
  const ofCall = (table: string) =>
    schema
      .createTable(table)
      .$call(withKey(dialect))
      .addColumn('sid', 'text', (column) => column.notNull().unique())
      .addColumn('call', 'text', required)
      .addColumn('carrier', 'text', required)
      .addColumn('at', 'bigint', required);
  await ofCall('deliveries').addColumn('status', 'text', required).addColumn('error', 'integer').execute();
  await ofCall('recordings')
    .addColumn('kind', 'text', required)
    .addColumn('url', 'text', required)
    .addColumn('seconds', 'integer')
    .addColumn('text', 'text')
    .execute();
  await schema
    .createTable('starts')
    .addColumn('call', 'text', required)
    .addColumn('turn', 'integer', required)
    .addPrimaryKeyConstraint('starts_key', ['call', 'turn'])
    .execute();
  for (const table of ['deliveries', 'recordings'])
    await schema.createIndex(`${table}_call`).on(table).column('call').execute();
  // A campaign's status counts the texts that did not arrive, and must not read those that did.
  const failed = schema.createIndex('deliveries_failed').on('deliveries').column('call');
  await failed.where(sql.ref('status'), 'in', ['undelivered', 'failed']).execute();
}
