import { Kysely, PostgresDialect, sql } from 'kysely';
import { migrate } from './migrate.js';
import { type Limits, Pool } from './postgres-pool.js';
import { TurnGroups } from './postgres-turns.js';
import { type Store, type StoredCall, StoreError } from './store.js';
import type { Db } from './tables.js';

/** A webhook may be waiting. A process that freezes in a transaction loses its locks. */
const SHORT: Limits = {
  connections: 5,
  wait: 2000,
  silence: 3000,
  settings: { statement_timeout: 2500, idle_in_transaction_session_timeout: 5000, jit: 'off' },
};

/** Its statements are planned once, perhaps while the tables are still so small that reading them whole looks best. */
const TURNS: Limits = {
  ...SHORT,
  connections: 4,
  settings: {
    ...SHORT.settings,
    lock_timeout: 1000,
    enable_seqscan: 'off',
    plan_cache_mode: 'force_generic_plan',
  },
};

const LONG: Limits = {
  connections: 4,
  wait: 30_000,
  silence: 125_000,
  settings: { statement_timeout: 120_000, idle_in_transaction_session_timeout: 600_000, jit: 'off' },
};

/** A migration may have a large table to index, or another process's migration to wait for. */
const SET_UP: Limits = {
  connections: 1,
  wait: 10_000,
  silence: 3_600_000,
  settings: { idle_in_transaction_session_timeout: 60_000 },
};

const CALL =
  'select key, id, flow, version, medium, direction, "from", "to", carrier, turn, snapshot from calls where id = $1';
const REPLY = 'select reply from turns where call = $1 and number = $2';

const TIME = 'update calls set duration = $1, finally_at = 0 * finally_at where id = $2 and carrier = $3';

const kyselyOn = (url: string, limits: Limits): Db =>
  new Kysely({ dialect: new PostgresDialect({ pool: new Pool(url, limits) }) });

async function setUp(db: Db): Promise<void> {
  const { rows } = await sql<{ server_encoding: string }>`show server_encoding`.execute(db);
  const encoding = rows[0]?.server_encoding;
  if (encoding !== 'UTF8')
    throw new StoreError(`Its encoding is ${encoding}. Make one with: createdb -E UTF8 -T template0 NAME`);
  await migrate(db, 'postgres');
}

/** Turns, short queries and long ones each have connections of their own, so that none can starve another. */
export async function openPostgres(url: string): Promise<Store> {
  const first = kyselyOn(url, SET_UP);
  await setUp(first).finally(() => first.destroy());
  const turns = new Pool(url, TURNS);
  const db = kyselyOn(url, SHORT);
  const bulk = kyselyOn(url, LONG);
  let closed: Promise<unknown> | undefined;
  return {
    dialect: 'postgres',
    db,
    bulk,
    async call(id) {
      const query = { name: 'call', text: CALL, values: [id] };
      return (await turns.repeatable<StoredCall & { snapshot: string }>(query))[0];
    },
    async reply({ key }, turn) {
      const query = { name: 'reply', text: REPLY, values: [key, turn] };
      return (await turns.repeatable<{ reply: string }>(query))[0]?.reply;
    },
    commit: new TurnGroups(turns).commit,
    time: ({ id, carrier }, seconds) =>
      turns.repeatable({ name: 'time', text: TIME, values: [seconds, id, carrier] }),
    async close() {
      closed ??= Promise.all([turns.end(), db.destroy(), bulk.destroy()]);
      await closed;
    },
  };
}
