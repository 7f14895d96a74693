import { type SchemaModule, sql } from 'kysely';
import type { Dialect } from '../store.js';
import { required, withKey } from './columns.js';

export async function followUps(schema: SchemaModule, dialect: Dialect): Promise<void> {
  await schema
    .createTable('follow_ups')
    .$call(withKey(dialect))
    .addColumn('id', 'text', (column) => column.notNull().unique())
    .addColumn('call', 'text', required)
    .addColumn('phone', 'text')
    .addColumn('status', 'text', required)
    .addColumn('reason', 'text')
    .addColumn('claim', 'text', required)
    .addColumn('due_at', 'bigint')
    .addColumn('updated_at', 'bigint', required)
    .addColumn('progress', 'text')
    .addColumn('events', 'text', required)
    .execute();
  await schema.createIndex('follow_ups_call').on('follow_ups').column('call').execute();
  await schema.alterTable('calls').addColumn('finally_at', 'bigint').execute();
  // The indexes hold only what is pending, so a flow without `finally` pays nothing for them.
  for (const [table, column] of [
    ['follow_ups', 'due_at'],
    ['calls', 'finally_at'],
  ] as const) {
    const index = schema.createIndex(`${table}_${column}`).on(table).column(column);
    await index.where(sql.ref(column), 'is not', null).execute();
  }
}
