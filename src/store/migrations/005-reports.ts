import { type CreateTableBuilder, type SchemaModule, sql } from 'kysely';
import type { Dialect } from '../store.js';
import { primary, required } from './columns.js';

export async function reports(schema: SchemaModule, dialect: Dialect): Promise<void> {
  const inKeyOrder = (name: string): CreateTableBuilder<string> =>
    schema.createTable(name).modifyEnd(sql.raw(dialect === 'sqlite' ? 'without rowid' : ''));

  await schema
    .createTable('counting')
    .addColumn('id', 'integer', primary)
    .addColumn('round', 'bigint', required)
    .addColumn('call', 'bigint', required)
    .execute();
  await inKeyOrder('watched')
    .addColumn('call', 'bigint', primary)
    .addColumn('turn', 'integer', required)
    .addColumn('status', 'text', required)
    .addColumn('outcome', 'text')
    .addColumn('duration', 'integer')
    .addColumn('until', 'bigint', required)
    .execute();
  await inKeyOrder('counts')
    .addColumn('flow', 'text', required)
    .addColumn('kind', 'text', required)
    .addColumn('span', 'bigint', required)
    .addColumn('at', 'bigint', required)
    .addColumn('trial', 'integer', required)
    .addColumn('state', 'text', required)
    .addColumn('name', 'text', required)
    .addColumn('target', 'text', required)
    .addColumn('count', 'bigint', required)
    .addPrimaryKeyConstraint('counts_key', ['flow', 'kind', 'span', 'at', 'trial', 'state', 'name', 'target'])
    .execute();
  await inKeyOrder('unmatched')
    .addColumn('call', 'bigint', required)
    .addColumn('turn', 'integer', required)
    .addColumn('flow', 'text', required)
    .addColumn('state', 'text', required)
    .addColumn('text', 'text', required)
    .addColumn('at', 'bigint', required)
    .addColumn('trial', 'integer', required)
    .addPrimaryKeyConstraint('unmatched_key', ['call', 'turn'])
    .execute();
  await schema
    .createIndex('unmatched_text')
    .on('unmatched')
    .columns(['flow', 'state', 'text', 'at', 'trial'])
    .execute();
  // It only ever grows at its end, so a call's first turn hardly pays for it.
  await schema.createIndex('calls_started').on('calls').column('started_at').execute();
  await schema.createIndex('dnc_added').on('dnc').column('added_at').execute();
}
