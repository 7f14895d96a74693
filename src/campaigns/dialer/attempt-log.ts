import { type Selectable, sql, type Updateable } from 'kysely';
import type { AttemptRow, CampaignRow, ContactRow, TallyRow } from '../../store/campaign-tables.js';
import type { Dialect, Store } from '../../store/store.js';
import type { Db } from '../../store/tables.js';

export type Attempt = Selectable<AttemptRow>;
export type Contact = Selectable<ContactRow>;

/** The status of an attempt that rang no phone. It counts towards no limit. */
export const NOT_PLACED = 'not-placed';

/** SQLite and PostgreSQL use a partial index only when its condition is in the query as a literal. */
export const WAITING = sql.lit('waiting' as const);

export async function addToTallies(db: Db, changes: readonly TallyRow[]): Promise<void> {
  await db
    .insertInto('tallies')
    .values(changes)
    .onConflict((conflict) =>
      conflict
        .columns(['campaign', 'status', 'outcome'])
        .doUpdateSet({ count: sql`tallies.count + excluded.count` }),
    )
    .execute();
}

/** Reads and changes one campaign's attempts and contacts, inside a transaction that holds the campaign's lock. */
export class AttemptLog {
  readonly now = Date.now();

  private constructor(
    readonly db: Db,
    private readonly dialect: Dialect,
    readonly campaign: CampaignRow,
  ) {}

  /** Runs `work` with the campaign locked. It must await nothing but queries. */
  static open<T>(
    { db, dialect }: Pick<Store, 'db' | 'dialect'>,
    id: string,
    work: (log: AttemptLog) => Promise<T>,
  ): Promise<T> {
    return db
      .transaction()
      .execute(async (transaction) => work(await AttemptLog.lock(transaction, dialect, id)));
  }

  private static async lock(transaction: Db, dialect: Dialect, id: string): Promise<AttemptLog> {
    const query = transaction.selectFrom('campaigns').selectAll().where('id', '=', id);
    const locked = dialect === 'postgres' ? query.forUpdate() : query;
    return new AttemptLog(transaction, dialect, await locked.executeTakeFirstOrThrow());
  }

  /**
   * Like `open`, but the commit does not wait for the disk. Use it only for facts that the carrier can report again.
   * They survive the death of the process at once, and a power cut after the next synced commit.
   */
  static openUnsynced<T>(store: Store, id: string, work: (log: AttemptLog) => Promise<T>): Promise<T> {
    if (store.dialect === 'postgres') {
      return store.db.transaction().execute(async (transaction) => {
        await sql`set local synchronous_commit = off`.execute(transaction);
        return work(await AttemptLog.lock(transaction, 'postgres', id));
      });
    }
    return store.db.connection().execute(async (db) => {
      await sql`pragma synchronous = NORMAL`.execute(db);
      try {
        return await AttemptLog.open({ db, dialect: 'sqlite' }, id, work);
      } finally {
        await sql`pragma synchronous = FULL`.execute(db);
      }
    });
  }

  /**
   * Keeps other campaigns from beginning an attempt to a number until this transaction ends. It returns false
   * when another holds the number, because waiting could deadlock. On SQLite no two transactions overlap.
   */
  async lockNumber(phone: string): Promise<boolean> {
    if (this.dialect === 'sqlite') return true;
    const lock = sql<{
      got: boolean;
    }>`select pg_try_advisory_xact_lock(hashtextextended(${phone}, 0)) as got`;
    return (await lock.execute(this.db)).rows.some(({ got }) => got);
  }

  async update(changes: Updateable<CampaignRow>): Promise<void> {
    Object.assign(this.campaign, changes);
    await this.db
      .updateTable('campaigns')
      .set({ ...changes, updated_at: this.now })
      .where('id', '=', this.campaign.id)
      .execute();
  }

  contact(key: number): Promise<Contact> {
    return this.db.selectFrom('contacts').selectAll().where('key', '=', key).executeTakeFirstOrThrow();
  }

  /** Returns the next contact to call in a region. An index finds it, so the length of the list does not matter. */
  firstWaiting(region: number): Promise<Contact | undefined> {
    return this.db
      .selectFrom('contacts')
      .selectAll()
      .where('region', '=', region)
      .where('status', '=', WAITING)
      .orderBy('due_at')
      .orderBy('row')
      .limit(1)
      .executeTakeFirst();
  }

  /** Every change to a contact comes through here, so that the tallies and its region stay true. */
  async updateContact(contact: Contact, changes: Partial<Contact> & Pick<Contact, 'status'>): Promise<void> {
    const { campaign, key, region } = contact;
    const { status, outcome = null } = changes;
    await this.db
      .updateTable('contacts')
      .set({ ...changes, outcome })
      .where('key', '=', key)
      .execute();
    if (status !== contact.status) {
      await addToTallies(this.db, [
        { campaign, status: contact.status, outcome: contact.outcome ?? '', count: -1 },
        { campaign, status, outcome: outcome ?? '', count: 1 },
      ]);
    }
    if (region === null || (status !== 'waiting' && contact.status !== 'waiting')) return;
    const first = await this.firstWaiting(region);
    await this.db
      .updateTable('regions')
      .set({ due_at: first?.due_at ?? null, next_row: first?.row ?? 0, reason: first?.reason ?? null })
      .where('key', '=', region)
      .execute();
  }

  async count(status: Contact['status']): Promise<number> {
    const tally = await this.db
      .selectFrom('tallies')
      .select('count')
      .where('campaign', '=', this.campaign.id)
      .where('status', '=', status)
      .executeTakeFirst();
    return tally?.count ?? 0;
  }

  async recordDecision(
    reason: string,
    row: number | null = null,
    until: number | null = null,
  ): Promise<void> {
    await this.db
      .insertInto('decisions')
      .values({ campaign: this.campaign.id, row, at: this.now, reason, until })
      .execute();
  }

  async pause(reason: string): Promise<void> {
    if (this.campaign.status !== 'running') return;
    await this.update({ status: 'paused', reason });
    await this.recordDecision(reason);
  }

  /** Completes the campaign if every contact has its result. */
  async completeIfDone(): Promise<void> {
    if (this.campaign.status !== 'running' && this.campaign.status !== 'paused') return;
    if ((await this.count('waiting')) || (await this.count('calling'))) return;
    await this.update({ status: 'completed', reason: null, ended_at: this.now });
  }
}
