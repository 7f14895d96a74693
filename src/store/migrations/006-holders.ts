import type { SchemaModule } from 'kysely';

export async function holders(schema: SchemaModule): Promise<void> {
  await schema.alterTable('attempts').addColumn('held_by', 'text').execute();
}
