import type { SchemaModule } from 'kysely';
import { required } from './columns.js';

export async function dnc(schema: SchemaModule): Promise<void> {
  await schema
    .createTable('dnc')
    .addColumn('phone', 'text', required)
    .addColumn('carrier', 'text', required)
    .addColumn('reason', 'text', required)
    .addColumn('call', 'text')
    .addColumn('added_at', 'bigint', required)
    .addPrimaryKeyConstraint('dnc_key', ['phone', 'carrier'])
    .execute();
}
