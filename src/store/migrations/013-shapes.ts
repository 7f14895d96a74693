import type { SchemaModule } from 'kysely';
import { primary, required } from './columns.js';

export async function shapes(schema: SchemaModule): Promise<void> {
  await schema
    .createTable('shapes')
    .addColumn('id', 'bigint', primary)
    .addColumn('version', 'text', required)
    .addColumn('events', 'text', required)
    .addColumn('reply', 'text', required)
    .execute();
  await schema.alterTable('turns').addColumn('shape', 'bigint').execute();
}
