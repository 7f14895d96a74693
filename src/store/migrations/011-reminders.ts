import { type SchemaModule, sql } from 'kysely';

export async function reminders(schema: SchemaModule): Promise<void> {
  for (const json of ['reading', 'capped_targets'])
    await schema.alterTable('campaigns').addColumn(json, 'text').execute();
  for (const flag of ['has_finally', 'cancelling', 'standing']) {
    const table = schema.alterTable('campaigns');
    await table.addColumn(flag, 'integer', (column) => column.notNull().defaultTo(0)).execute();
  }
  for (const time of ['expires_at', 'withdrawn_at', 'ended_at'])
    await schema.alterTable('contacts').addColumn(time, 'bigint').execute();
  await schema.createIndex('contacts_phone').on('contacts').columns(['phone', 'campaign']).execute();
  await schema
    .createIndex('contacts_expiring')
    .on('contacts')
    .column('expires_at')
    .where(sql.ref('status'), '=', 'waiting')
    .where('expires_at', 'is not', null)
    .execute();
  // A campaign's status counts its failed follow-ups, and must not read those that went well.
  const failed = schema.createIndex('follow_ups_failed').on('follow_ups').column('id');
  await failed.where(sql.ref('status'), '=', 'failed').execute();
}
