import type { SchemaModule } from 'kysely';
import { primary, required } from './columns.js';

export async function secretCheck(schema: SchemaModule): Promise<void> {
  await schema
    .createTable('secret_check')
    .addColumn('id', 'integer', primary)
    .addColumn('digest', 'text', required)
    .execute();
}
