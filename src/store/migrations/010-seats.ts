import type { SchemaModule } from 'kysely';
import { required } from './columns.js';

export async function seats(schema: SchemaModule): Promise<void> {
  await schema
    .createTable('seats')
    .addColumn('carrier', 'text', required)
    .addColumn('target', 'text', required)
    .addColumn('number', 'integer', required)
    .addColumn('call', 'bigint', required)
    .addColumn('turn', 'integer', required)
    .addColumn('expires_at', 'bigint', required)
    .addPrimaryKeyConstraint('seats_key', ['carrier', 'target', 'number'])
    .addUniqueConstraint('seats_call', ['call', 'target'])
    .execute();
}
