import type { Selectable } from 'kysely';
import { REAL } from '../../store/dnc.js';
import { sameNumbers } from '../../store/same-number.js';
import type { CallRow, DncRow } from '../../store/tables.js';
import type { Attempt, AttemptLog, Contact } from './attempt-log.js';

type StoredCall = Pick<Selectable<CallRow>, 'id' | 'status' | 'outcome' | 'snapshot'>;

/** The attempts that one transaction has reports of, and the rows about them. Each kind is read once for them all. */
export class Reported {
  private attempts: Attempt[] | undefined;
  private contacts: Contact[] | undefined;
  private entries: Pick<DncRow, 'phone' | 'call'>[] | undefined;
  private readonly calls = new Map<string, StoredCall | undefined>();

  constructor(
    private readonly log: AttemptLog,
    private readonly ids: readonly string[],
  ) {}

  /** It is missing when its number has been erased. */
  async attempt(id: string): Promise<Attempt | undefined> {
    return (await this.all()).find((each) => each.id === id);
  }

  async contact({ id, contact: key }: Attempt): Promise<Contact> {
    const keys = (await this.all()).map(({ contact }) => contact);
    this.contacts ??= await this.log.db.selectFrom('contacts').selectAll().where('key', 'in', keys).execute();
    const contact = this.contacts.find((each) => each.key === key);
    if (!contact) throw new Error(`The attempt ${id} has no contact.`);
    return contact;
  }

  /** The entries of the do-not-call list that forbid an attempt. */
  async dncEntries({ to }: Attempt): Promise<Pick<DncRow, 'phone' | 'call'>[]> {
    const phones = (await this.all()).flatMap((attempt) => sameNumbers(attempt.to));
    this.entries ??= await this.log.db
      .selectFrom('dnc')
      .select(['phone', 'call'])
      .where('phone', 'in', phones)
      .where('carrier', 'in', [REAL, this.log.campaign.carrier])
      .execute();
    return this.entries.filter(({ phone }) => sameNumbers(to).includes(phone));
  }

  /** An attempt's call, if it reached the script. */
  async call({ call, carrier }: Attempt): Promise<StoredCall | undefined> {
    if (call === null) return undefined;
    if (!this.calls.has(call)) {
      const ids = (await this.all()).flatMap((attempt) => attempt.call ?? []);
      const calls = this.log.db.selectFrom('calls').select(['id', 'status', 'outcome', 'snapshot']);
      const found = await calls.where('id', 'in', ids).where('carrier', '=', carrier).execute();
      for (const id of ids)
        this.calls.set(
          id,
          found.find((each) => each.id === id),
        );
    }
    return this.calls.get(call);
  }

  private async all(): Promise<Attempt[]> {
    this.attempts ??= await this.log.db
      .selectFrom('attempts')
      .selectAll()
      .where('id', 'in', this.ids)
      .execute();
    return this.attempts;
  }
}
