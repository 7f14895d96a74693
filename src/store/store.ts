import type { Selectable } from 'kysely';
import { UserError } from '../contracts/user-error.js';
import type { CallRow, Db, ShapeRow, TurnRow } from './tables.js';

export type Dialect = 'sqlite' | 'postgres';

/** What never changes about a call. */
export type NewCall = Pick<
  CallRow,
  'id' | 'flow' | 'version' | 'medium' | 'direction' | 'from' | 'to' | 'carrier'
>;

export type StoredCall = NewCall & Pick<Selectable<CallRow>, 'key' | 'turn'>;

/** One turn, and what it makes of its call. Turn 1 creates the call. */
export interface TurnWrite
  extends Omit<TurnRow, 'call' | 'shape'>,
    Pick<CallRow, 'status' | 'outcome' | 'state' | 'snapshot'> {
  readonly call: NewCall & { readonly key?: number };
  /** The call's `finally_at`, if its flow has a `finally`. */
  readonly finallyAt?: number;
  /** It is stored with the turn, unless it is known to be `stored` already. */
  readonly shape?: ShapeRow & { readonly stored: boolean };
}

/**
 * Each database gives the operations of a live call in its own fastest way. Everything else is written
 * once for both, against `db`.
 */
export interface Store {
  readonly dialect: Dialect;
  readonly db: Db;
  /** The same database, for long queries: they hold up no call. On SQLite it has no transactions. */
  readonly bulk: Db;
  call(id: string): Promise<(StoredCall & Pick<CallRow, 'snapshot'>) | undefined>;
  reply(call: StoredCall, turn: number): Promise<string | undefined>;
  /** Resolves once the turn is durable. Gives the call's key; undefined when that turn was taken already. */
  commit(turn: TurnWrite): Promise<number | undefined>;
  /** Keeps the seconds that the carrier counted. A `finally` that is waiting for them is looked at again at once. */
  time(call: Pick<NewCall, 'id' | 'carrier'>, seconds: number): Promise<unknown>;
  close(): Promise<void>;
}

/** The store cannot be used as it is set up. */
export class StoreError extends UserError {
  override readonly name = 'StoreError';
}
