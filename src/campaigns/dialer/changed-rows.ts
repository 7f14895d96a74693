import { sql } from 'kysely';
import { tableOf } from '../../store/dialects.js';
import type { Store } from '../../store/store.js';

/** The rows of one table that a transaction has changed in memory. One statement writes them all. */
export class ChangedRows<Row extends { readonly key: number }> {
  private readonly rows = new Map<number, Row>();

  /** `columns` are those that may be changed. The campaign's lock guards them, so writing one unchanged is harmless. */
  constructor(
    private readonly table: 'attempts' | 'contacts',
    private readonly columns: { readonly [Name in keyof Row]?: 'text' | 'bigint' },
  ) {}

  add(row: Row): void {
    this.rows.set(row.key, row);
  }

  async write({ db, dialect }: Pick<Store, 'db' | 'dialect'>): Promise<void> {
    if (!this.rows.size) return;
    const names = Object.keys(this.columns);
    const rows = [...this.rows.values()].map((row) =>
      Object.fromEntries(['key', ...names].map((name) => [name, row[name as keyof Row]])),
    );
    this.rows.clear();
    const changes = names.map((name) => sql`${sql.id(name)} = ${sql.id('changed', name)}`);
    const changed = tableOf(dialect, rows, { key: 'bigint', ...this.columns });
    await sql`update ${sql.id(this.table)} set ${sql.join(changes)} from ${changed} as changed
      where ${sql.id(this.table, 'key')} = changed.key`.execute(db);
  }
}
