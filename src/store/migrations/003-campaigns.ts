import { type SchemaModule, sql } from 'kysely';
import type { Dialect } from '../store.js';
import { primary, required, withKey } from './columns.js';

export async function campaigns(schema: SchemaModule, dialect: Dialect): Promise<void> {
  await schema
    .createTable('campaigns')
    .addColumn('id', 'text', primary)
    .addColumn('flow', 'text', required)
    .addColumn('version', 'text', required)
    .addColumn('list', 'text')
    .addColumn('carrier', 'text', required)
    .addColumn('purpose', 'text', required)
    .addColumn('consent', 'text')
    .addColumn('status', 'text', required)
    .addColumn('reason', 'text')
    .addColumn('rate', 'double precision', required)
    .addColumn('concurrency', 'integer', required)
    .addColumn('attempts', 'integer', required)
    .addColumn('retry_after', 'bigint', required)
    .addColumn('start_at', 'bigint', required)
    .addColumn('paced_at', 'double precision', required)
    .addColumn('faults', 'integer', required)
    .addColumn('faulted_at', 'bigint')
    .addColumn('fields', 'text', required)
    .addColumn('answers', 'text', required)
    .addColumn('idempotency_key', 'text', (column) => column.unique())
    .addColumn('request', 'text')
    .addColumn('created_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .addColumn('ended_at', 'bigint')
    .execute();
  await schema.createIndex('campaigns_status').on('campaigns').column('status').execute();
  await schema.createIndex('campaigns_created').on('campaigns').column('created_at').execute();

  await schema
    .createTable('regions')
    .$call(withKey(dialect))
    .addColumn('campaign', 'text', required)
    .addColumn('place', 'text', required)
    .addColumn('due_at', 'bigint')
    .addColumn('next_row', 'integer', required)
    .addColumn('reason', 'text')
    .execute();
  await schema.createIndex('regions_campaign').on('regions').column('campaign').execute();

  await schema
    .createTable('contacts')
    .$call(withKey(dialect))
    .addColumn('campaign', 'text', required)
    .addColumn('row', 'integer', required)
    .addColumn('phone', 'text')
    .addColumn('region', 'bigint')
    .addColumn('fields', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('due_at', 'bigint', (column) => column.notNull().defaultTo(0))
    .addColumn('attempts', 'integer', (column) => column.notNull().defaultTo(0))
    .addColumn('outcome', 'text')
    .addColumn('reason', 'text')
    .addColumn('call', 'text')
    .execute();
  await schema.createIndex('contacts_row').on('contacts').columns(['campaign', 'row']).execute();
  await schema
    .createIndex('contacts_waiting')
    .on('contacts')
    .columns(['region', 'due_at', 'row'])
    .where(sql.ref('status'), '=', 'waiting')
    .execute();

  await schema
    .createTable('tallies')
    .addColumn('campaign', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('outcome', 'text', required)
    .addColumn('count', 'integer', required)
    .addPrimaryKeyConstraint('tallies_key', ['campaign', 'status', 'outcome'])
    .execute();

  await schema
    .createTable('attempts')
    .$call(withKey(dialect))
    .addColumn('id', 'text', (column) => column.notNull().unique())
    .addColumn('campaign', 'text', required)
    .addColumn('contact', 'bigint', required)
    .addColumn('row', 'integer', required)
    .addColumn('number', 'integer', required)
    .addColumn('from', 'text', required)
    .addColumn('to', 'text', required)
    .addColumn('carrier', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('call', 'text')
    .addColumn('answered_by', 'text')
    .addColumn('outcome', 'text')
    .addColumn('reason', 'text')
    .addColumn('started_at', 'bigint', required)
    .addColumn('rings_at', 'bigint')
    .addColumn('ring_by', 'bigint')
    .addColumn('check_at', 'bigint', required)
    .addColumn('failed_checks', 'integer', required)
    .addColumn('ended_at', 'bigint')
    .execute();
  await schema.createIndex('attempts_to').on('attempts').columns(['to', 'started_at']).execute();
  // Whichever process asks, the database refuses a second live call to one number.
  await schema
    .createIndex('attempts_open')
    .unique()
    .on('attempts')
    .columns(['to', 'carrier'])
    .where(sql.ref('ended_at'), 'is', null)
    .execute();

  await schema
    .createTable('decisions')
    .$call(withKey(dialect))
    .addColumn('campaign', 'text', required)
    .addColumn('row', 'integer')
    .addColumn('at', 'bigint', required)
    .addColumn('reason', 'text', required)
    .addColumn('until', 'bigint')
    .execute();
  await schema.createIndex('decisions_campaign').on('decisions').columns(['campaign', 'key']).execute();
}
