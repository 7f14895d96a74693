import type { SchemaModule } from 'kysely';
import type { Dialect } from '../store.js';
import { primary, required, withKey } from './columns.js';

export async function calls(schema: SchemaModule, dialect: Dialect): Promise<void> {
  await schema
    .createTable('versions')
    .addColumn('id', 'text', primary)
    .addColumn('flow', 'text', required)
    .addColumn('loaded_at', 'bigint', required)
    .addColumn('definition', 'text', required)
    .addColumn('sources', 'text', required)
    .execute();
  await schema
    .createTable('assets')
    .addColumn('id', 'text', primary)
    .addColumn('bytes', dialect === 'sqlite' ? 'blob' : 'bytea', required)
    .execute();
  await schema
    .createTable('calls')
    .$call(withKey(dialect))
    .addColumn('id', 'text', (column) => column.notNull().unique())
    .addColumn('flow', 'text', required)
    .addColumn('version', 'text', required)
    .addColumn('medium', 'text', required)
    .addColumn('direction', 'text', required)
    .addColumn('from', 'text')
    .addColumn('to', 'text')
    .addColumn('carrier', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('outcome', 'text')
    .addColumn('state', 'text', required)
    .addColumn('turn', 'integer', required)
    .addColumn('started_at', 'bigint', required)
    .addColumn('updated_at', 'bigint', required)
    .addColumn('ended_at', 'bigint')
    .addColumn('duration', 'integer')
    .addColumn('snapshot', 'text', required)
    .execute();
  await schema
    .createTable('turns')
    .addColumn('call', 'bigint', required)
    .addColumn('number', 'integer', required)
    .addColumn('at', 'bigint', required)
    .addColumn('events', 'text', required)
    .addColumn('reply', 'text', required)
    .addPrimaryKeyConstraint('turns_key', ['call', 'number'])
    .execute();
}
