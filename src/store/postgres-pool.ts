import type { PostgresPool, PostgresPoolClient } from 'kysely';
import pg from 'pg';

/** Times are in milliseconds. */
export interface Limits {
  readonly connections: number;
  /** For a connection to be made, or to come free. */
  readonly wait: number;
  /** For an answer, after which the connection is given up for dead. */
  readonly silence: number;
  /** PostgreSQL's own settings, for each connection. */
  readonly settings?: Readonly<Record<string, string | number>>;
}

/** The database did not answer in time. What was asked of it may have been done all the same. */
export class Silence extends Error {}

const { INT8, NUMERIC } = pg.types.builtins;

/** Our numbers all fit a double. The parsers of `pg` itself are left alone, since an application may share them. */
function numbers(): pg.TypeOverrides {
  const types = new pg.TypeOverrides();
  for (const type of [INT8, NUMERIC]) types.setTypeParser(type, Number);
  return types;
}

/** PostgreSQL's text has no NUL. It becomes U+FFFD, as half a character does on its way to UTF-8. */
function storable(value: unknown): unknown {
  if (typeof value === 'string') return value.replaceAll('\0', '\ufffd');
  return Array.isArray(value) ? value.map(storable) : value;
}

/** Connections that may be cut or hang at any moment. One that fails is replaced when another is needed. */
export class Pool implements PostgresPool {
  private readonly pool: pg.Pool;
  private readonly idle = new Set<pg.PoolClient>();

  constructor(
    url: string,
    private readonly limits: Limits,
  ) {
    const settings = Object.entries(limits.settings ?? {}).map(([name, value]) => `set ${name} = ${value}`);
    this.pool = new pg.Pool({
      connectionString: url,
      fallback_application_name: 'wordscript',
      max: limits.connections,
      connectionTimeoutMillis: limits.wait,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      allowExitOnIdle: true,
      types: numbers(),
      onConnect: async (client) => {
        // Whoever is using the connection hears of its failure from their query.
        client.on('error', () => {});
        await this.ask(client as pg.PoolClient, { text: settings.join(';') });
      },
    });
    this.pool
      .on('error', () => {})
      .on('release', (_error, client) => this.idle.add(client))
      .on('acquire', (client) => this.idle.delete(client))
      .on('remove', (client) => this.idle.delete(client));
  }

  async connect(): Promise<PostgresPoolClient> {
    const client = await this.pool.connect();
    let broken = false;
    const query = (text: string, values: unknown[]) =>
      this.ask(client, { text, values }).catch((error) => {
        broken ||= !isRefusal(error);
        throw error;
      });
    // Kysely's type also has a form for cursors, which is never used.
    return { query: query as unknown as PostgresPoolClient['query'], release: () => client.release(broken) };
  }

  /** A statement that is safe to repeat. It is, when its connection turns out to have been cut. */
  async repeatable<Row extends pg.QueryResultRow>(query: pg.QueryConfig): Promise<Row[]> {
    for (let left = this.limits.connections; ; left--) {
      const client = await this.pool.connect();
      try {
        const { rows } = await this.ask<Row>(client, query);
        client.release();
        return rows;
      } catch (error) {
        client.release(!isRefusal(error));
        if (!left || isRefusal(error) || error instanceof Silence) throw error;
      }
    }
  }

  end(): Promise<void> {
    return this.pool.end();
  }

  private async ask<Row extends pg.QueryResultRow>(
    client: pg.PoolClient,
    query: pg.QueryConfig,
  ): Promise<pg.QueryResult<Row>> {
    let verdict: NodeJS.Immediate | undefined;
    // If it is this process that stood still, the answer is read before the verdict.
    const timer = setTimeout(() => {
      verdict = setImmediate(() => this.giveUp(client));
    }, this.limits.silence);
    try {
      return await client.query<Row>({ ...query, values: query.values?.map(storable) });
    } finally {
      clearTimeout(timer);
      clearImmediate(verdict);
    }
  }

  /** Whatever silenced one connection has most likely silenced the idle ones, and each would cost a caller as long. */
  private giveUp(client: pg.PoolClient): void {
    const error = new Silence(`PostgreSQL did not answer in ${this.limits.silence / 1000} seconds.`);
    for (const each of [...this.idle, client]) each.connection.stream.destroy(error);
  }
}

/** The database said no to a statement, and its connection goes on. Classes 08 and 57P end the connection. */
export const isRefusal = (error: unknown): boolean =>
  error instanceof pg.DatabaseError && !/^(08|57P|25P03)/.test(error.code ?? '');
