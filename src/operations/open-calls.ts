import type { Selectable } from 'kysely';
import type { CallRow, Db } from '../store/tables.js';
import { spansOf, within } from './batches.js';

const COLUMNS = ['key', 'id', 'carrier', 'medium', 'updated_at'] as const;
export type OpenCall = Pick<Selectable<CallRow>, (typeof COLUMNS)[number]>;

/** On PostgreSQL a call can be committed after one with a higher key, but not this much later. */
const SETTLED_AFTER = 60_000;
const KEYS_AT_ONCE = 500;

/**
 * Finds the calls in progress, of every process. An index on their status would slow each turn, so it remembers
 * which they were, and reads only those and the calls that have begun since.
 */
export class OpenCalls {
  private known: { readonly upTo: number; readonly keys: readonly number[] } = { upTo: 0, keys: [] };
  private reading: Promise<OpenCall[]> | undefined;

  constructor(
    private readonly db: Db,
    private readonly signal: AbortSignal,
  ) {}

  list(): Promise<OpenCall[]> {
    this.reading ??= this.read().finally(() => {
      this.reading = undefined;
    });
    return this.reading;
  }

  private async read(): Promise<OpenCall[]> {
    const { db, signal } = this;
    const settled = Date.now() - SETTLED_AFTER;
    const open = db.selectFrom('calls').select(COLUMNS).where('status', '=', 'in-progress');
    const found: OpenCall[] = [];
    let { upTo, keys } = this.known;
    for (let at = 0; at < keys.length; at += KEYS_AT_ONCE)
      found.push(...(await open.where('key', 'in', keys.slice(at, at + KEYS_AT_ONCE)).execute()));
    for await (const span of spansOf(db, 'calls', { after: upTo, signal })) {
      const newestSettled = await db
        .selectFrom('calls')
        .select('key')
        .where(within(span))
        .where('started_at', '<', settled)
        .orderBy('key', 'desc')
        .limit(1)
        .executeTakeFirst();
      upTo = newestSettled?.key ?? upTo;
      found.push(...(await open.where(within(span)).execute()));
    }
    this.known = { upTo, keys: found.map(({ key }) => key).filter((key) => key <= upTo) };
    return found;
  }
}
