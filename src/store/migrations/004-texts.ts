import type { SchemaModule } from 'kysely';
import { primary, required } from './columns.js';

export async function texts(schema: SchemaModule): Promise<void> {
  await schema
    .createTable('texts')
    .addColumn('thread', 'text', required)
    .addColumn('number', 'integer', required)
    .addColumn('sid', 'text', required)
    .addColumn('call', 'text')
    .addColumn('turn', 'integer')
    .addColumn('at', 'bigint', required)
    .addPrimaryKeyConstraint('texts_key', ['thread', 'number'])
    .addUniqueConstraint('texts_sid', ['thread', 'sid'])
    .execute();
  await schema.createIndex('texts_at').on('texts').column('at').execute();
  await schema
    .createTable('expiries')
    .addColumn('call', 'text', primary)
    .addColumn('carrier', 'text', required)
    .addColumn('due_at', 'bigint', required)
    .execute();
  await schema.createIndex('expiries_due').on('expiries').column('due_at').execute();
}
