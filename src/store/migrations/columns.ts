import type { ColumnDefinitionBuilder, CreateTableBuilder } from 'kysely';
import type { Dialect } from '../store.js';

export const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
export const primary = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder =>
  column.notNull().primaryKey();

/** Adds `key`, a number that rises with each row. Rows that refer to it then lie close together on disk. */
export const withKey =
  (dialect: Dialect) =>
  <Table extends string>(table: CreateTableBuilder<Table>): CreateTableBuilder<Table, 'key'> =>
    table.addColumn('key', dialect === 'sqlite' ? 'integer' : 'bigserial', (column) =>
      dialect === 'sqlite' ? column.primaryKey().autoIncrement() : column.primaryKey(),
    );
