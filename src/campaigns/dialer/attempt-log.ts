import { type Insertable, type Selectable, sql } from 'kysely';
import type {
  AttemptRow,
  CampaignRow,
  ContactRow,
  DecisionRow,
  TallyRow,
} from '../../store/campaign-tables.js';
import { queueFollowUp } from '../../store/follow-ups.js';
import { numberKey } from '../../store/same-number.js';
import type { Dialect, Store } from '../../store/store.js';
import type { Db } from '../../store/tables.js';
import { ChangedRows } from './changed-rows.js';
import { finallyFor } from './finally.js';

export type Attempt = Selectable<AttemptRow>;
export type Contact = Selectable<ContactRow>;

/** The status of an attempt that rang no phone. It counts towards no limit. */
export const NOT_PLACED = 'not-placed';

/** SQLite and PostgreSQL use a partial index only when its condition is in the query as a literal. */
export const WAITING = sql.lit('waiting' as const);

const ROWS_AT_ONCE = 1000;
const ATTEMPT_COLUMNS = {
  status: 'text',
  call: 'text',
  answered_by: 'text',
  outcome: 'text',
  reason: 'text',
  rings_at: 'bigint',
  ended_at: 'bigint',
} as const;
const CONTACT_COLUMNS = {
  status: 'text',
  due_at: 'bigint',
  attempts: 'bigint',
  outcome: 'text',
  reason: 'text',
  call: 'text',
  withdrawn_at: 'bigint',
  ended_at: 'bigint',
} as const;

export type AttemptChanges = Partial<Pick<Attempt, keyof typeof ATTEMPT_COLUMNS>>;
export type ContactChanges = Partial<Pick<Contact, keyof typeof CONTACT_COLUMNS>>;

/**
 * Changes one campaign's attempts and contacts, inside a transaction that holds the campaign's lock. Changes are
 * kept in memory and written together, because the round trips made under that lock limit a campaign's rate.
 * A query that must see them has to come after `flush`.
 */
export class AttemptLog {
  readonly now = Date.now();
  /** The contacts that have got their result in this transaction. */
  readonly settled: Contact[] = [];
  private readonly attempts = new ChangedRows<Attempt>('attempts', ATTEMPT_COLUMNS);
  private readonly contacts = new ChangedRows<Contact>('contacts', CONTACT_COLUMNS);
  private readonly regions = new Set<number>();
  private readonly tallies = new Map<string, TallyRow>();
  private readonly decisions: Insertable<DecisionRow>[] = [];
  private changes: Partial<CampaignRow> | undefined;
  private stored: Map<string, number> | undefined;

  private constructor(
    readonly db: Db,
    readonly dialect: Dialect,
    readonly campaign: CampaignRow,
  ) {}

  /** Runs `work` with the campaign locked. It must await nothing but queries. */
  static open<T>(
    { db, dialect }: Pick<Store, 'db' | 'dialect'>,
    id: string,
    work: (log: AttemptLog) => Promise<T>,
    synced = true,
  ): Promise<T> {
    return db.transaction().execute(async (transaction) => {
      if (!synced) await sql`set local synchronous_commit = off`.execute(transaction);
      const query = transaction.selectFrom('campaigns').selectAll().where('id', '=', id);
      const locked = dialect === 'postgres' ? query.forUpdate() : query;
      const log = new AttemptLog(transaction, dialect, await locked.executeTakeFirstOrThrow());
      const result = await work(log);
      await log.flush();
      await log.writeCampaign();
      return result;
    });
  }

  /**
   * Like `open`, but the commit does not wait for the disk. Use it only for facts that the carrier can report again.
   * They survive the death of the process at once, and a power cut after the next synced commit.
   */
  static openUnsynced<T>(store: Store, id: string, work: (log: AttemptLog) => Promise<T>): Promise<T> {
    if (store.dialect === 'postgres') return AttemptLog.open(store, id, work, false);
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
   * Keeps other campaigns from beginning an attempt to these numbers until this transaction ends. It leaves out
   * those that another holds, because waiting could deadlock. On SQLite no two transactions overlap.
   */
  async lockNumbers(phones: readonly string[]): Promise<Set<string>> {
    if (this.dialect === 'sqlite') return new Set(phones);
    const { rows } = await sql<{ phone: string }>`
      select phone from unnest(${phones}::text[], ${phones.map(numberKey)}::text[]) as wanted(phone, line)
      where pg_try_advisory_xact_lock(hashtextextended(line, 0))`.execute(this.db);
    return new Set(rows.map(({ phone }) => phone));
  }

  async lockNumber(phone: string): Promise<boolean> {
    return (await this.lockNumbers([phone])).size > 0;
  }

  update(changes: Partial<CampaignRow>): void {
    Object.assign(this.campaign, changes);
    this.changes = { ...this.changes, ...changes };
  }

  updateAttempt(attempt: Attempt, changes: AttemptChanges): void {
    this.attempts.add(Object.assign(attempt, changes));
  }

  /** Every change to a contact comes through here, so that the tallies and its region stay true. */
  updateContact(contact: Contact, changes: ContactChanges): void {
    const { status, outcome, region } = contact;
    this.contacts.add(Object.assign(contact, changes));
    if (contact.status !== 'done') contact.outcome = null;
    if (contact.status !== status) contact.ended_at = contact.status === 'done' ? this.now : null;
    this.tally(status, outcome, -1);
    this.tally(contact.status, contact.outcome, 1);
    if (region !== null && (status === 'waiting' || contact.status === 'waiting')) this.refreshRegion(region);
    if (contact.status === 'done' && status !== 'done') this.settled.push(contact);
  }

  /** Has the next flush point a region at its next contact. */
  refreshRegion(key: number): void {
    this.regions.add(key);
  }

  async count(status: 'waiting' | 'calling'): Promise<number> {
    if (!this.stored) {
      const tallies = this.db.selectFrom('tallies').select(['status', 'count']);
      const rows = await tallies.where('campaign', '=', this.campaign.id).where('outcome', '=', '').execute();
      this.stored = new Map(rows.map((row) => [row.status, row.count]));
    }
    return (this.stored.get(status) ?? 0) + (this.tallies.get(`${status} `)?.count ?? 0);
  }

  recordDecision(reason: string, row: number | null = null, until: number | null = null): void {
    this.decisions.push({ campaign: this.campaign.id, row, at: this.now, reason, until });
  }

  pause(reason: string): void {
    if (this.campaign.status !== 'running') return;
    this.update({ status: 'paused', reason });
    this.recordDecision(reason);
  }

  /** Completes the campaign if every contact has its result. A pause outlasts that, or an added list would end it. */
  async completeIfDone(): Promise<void> {
    if (this.campaign.status !== 'running') return;
    if ((await this.count('waiting')) || (await this.count('calling'))) return;
    this.update({ status: 'completed', reason: null, ended_at: this.now });
  }

  /** Writes the changes to attempts and contacts, and points each region that they touch at its next contact. */
  async flush(): Promise<void> {
    await this.attempts.write(this);
    await this.contacts.write(this);
    if (!this.regions.size) return;
    // An index finds the next contact, so the length of the list does not matter.
    const next = (column: string) =>
      sql<never>`(select ${sql.id(column)} from contacts where region = regions.key and status = ${WAITING} order by due_at, "row" limit 1)`;
    const regions = this.db.updateTable('regions').where('key', 'in', [...this.regions]);
    this.regions.clear();
    await regions
      .set({ due_at: next('due_at'), next_row: sql`coalesce(${next('row')}, 0)`, reason: next('reason') })
      .execute();
  }

  tally(status: Contact['status'], outcome: string | null, change: number): void {
    const key = `${status} ${outcome ?? ''}`;
    const count = (this.tallies.get(key)?.count ?? 0) + change;
    this.tallies.set(key, { campaign: this.campaign.id, status, outcome: outcome ?? '', count });
  }

  private async writeCampaign(): Promise<void> {
    const { db, changes, decisions } = this;
    const tallies = [...this.tallies.values()].filter(({ count }) => count);
    if (tallies.length) {
      const sum = { count: sql<number>`tallies.count + excluded.count` };
      await db
        .insertInto('tallies')
        .values(tallies)
        .onConflict((conflict) => conflict.columns(['campaign', 'status', 'outcome']).doUpdateSet(sum))
        .execute();
    }
    // A result and its `finally` are stored together, so a crash cannot part them.
    const followUps = this.settled.flatMap((contact) => finallyFor(this.campaign, contact));
    for (let at = 0; at < Math.max(followUps.length, decisions.length); at += ROWS_AT_ONCE) {
      await queueFollowUp(db, ...followUps.slice(at, at + ROWS_AT_ONCE));
      const some = decisions.slice(at, at + ROWS_AT_ONCE);
      if (some.length) await db.insertInto('decisions').values(some).execute();
    }
    if (!changes) return;
    const campaign = db.updateTable('campaigns').where('id', '=', this.campaign.id);
    await campaign.set({ ...changes, updated_at: this.now }).execute();
  }
}
