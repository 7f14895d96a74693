import type { SchemaModule } from 'kysely';

export async function speech(schema: SchemaModule): Promise<void> {
  await schema.alterTable('assets').addColumn('version', 'text').execute();
  await schema.alterTable('assets').addColumn('call', 'text').execute();
  await schema.alterTable('assets').addColumn('made_at', 'bigint').execute();
  await schema.createIndex('assets_version').on('assets').column('version').execute();
  await schema.createIndex('assets_call').on('assets').columns(['call', 'made_at']).execute();
}
