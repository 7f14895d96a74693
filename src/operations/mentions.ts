import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { parsePhoneNumberFromString } from 'libphonenumber-js';
import { forgetInReports } from '../reports/forget.js';
import { SEALED, type Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import type { Db } from '../store/tables.js';
import { type Keyed, rest, spansOf, within } from './batches.js';
import { spellingsOf } from './spellings.js';

const ERASED = '[erased]';
const CALLS_AT_ONCE = 200;

/** Takes a number out of other people's records: a caller may have given it, or a list held it in another column. */
export class Mentions {
  /** The records that were changed. */
  changed = 0;
  /** The calls that could not be: they are in progress, or were sealed with another key. */
  skipped = 0;
  private readonly pattern: RegExp;
  private readonly tail: string;

  constructor(
    private readonly store: Store,
    private readonly seal: Seal,
    phone: string,
  ) {
    const parsed = parsePhoneNumberFromString(phone);
    this.pattern = spellingsOf(parsed?.countryCallingCode ?? '', parsed?.nationalNumber ?? phone.slice(1));
    this.tail = `%${phone.slice(-4)}%`;
  }

  async erase(): Promise<void> {
    const { db, bulk } = this.store;
    for await (const span of spansOf(bulk, 'calls', { size: CALLS_AT_ONCE })) {
      const turns = bulk
        .selectFrom('turns')
        .select('call')
        .where('call', '>', span.after)
        .where('call', '<=', span.last)
        .where((turn) =>
          turn.or([this.mayBeIn('events'), this.mayBeIn('reply'), turn('reply', 'like', `${SEALED}%`)]),
        );
      const suspects = await bulk
        .selectFrom('calls')
        .select('key')
        .where(within(span))
        .where((call) => call.or([this.mayBeIn('snapshot'), this.mayBeIn('from'), call('key', 'in', turns)]))
        .execute();
      for (const { key } of suspects) await this.inCall(key);
    }
    // A row that was refused for its number, as one with an extension is, may be this person's own.
    const emptied = (text: string): string => (this.outOfJson(text) === text ? text : '{}');
    await this.inColumn('contacts', 'fields', emptied, sql`phone is null`);
    await this.inColumn('contacts', 'fields', (text) => this.outOfJson(text));
    await this.inColumn('recordings', 'text', (text) => this.outOf(text));
    await this.inColumn('follow_ups', 'events', (text) => this.outOfJson(text));
    for (const table of ['contacts', 'attempts', 'decisions', 'follow_ups'] as const)
      await this.inColumn(table, 'reason', (text) => this.outOf(text));
    for (const column of ['reason', 'list', 'consent'] as const) {
      const suspects = bulk.selectFrom('campaigns').select(['id', column]).where(this.mayBeIn(column));
      for (const { id, [column]: text } of await suspects.execute()) {
        const clean = this.outOf(text ?? '');
        if (clean === text) continue;
        await db.updateTable('campaigns').set(column, clean).where('id', '=', id).execute();
        this.changed++;
      }
    }
  }

  /** Whether a column has the number's last digits. It spares reading nearly every row. */
  private mayBeIn(column: string): RawBuilder<SqlBool> {
    const bare = [' ', '-', '.'].reduce(
      (text, gap) => sql`replace(${text}, ${sql.lit(gap)}, '')`,
      sql.ref(column),
    );
    return sql`${bare} like ${this.tail}`;
  }

  private outOf(text: string): string {
    return text.replace(this.pattern, ERASED);
  }

  private outOfJson(stored: string): string {
    const json = JSON.stringify(this.seal.read(stored));
    const clean = JSON.stringify(JSON.parse(json), (_name, value: unknown) => {
      if (typeof value !== 'string' && typeof value !== 'number') return value;
      const text = this.outOf(String(value));
      return text === String(value) ? value : text;
    });
    return clean === json ? stored : this.seal.write(JSON.parse(clean), stored.startsWith(SEALED));
  }

  private async inColumn(
    table: Exclude<Keyed, 'calls'>,
    column: 'text' | 'fields' | 'reason' | 'events',
    without: (text: string) => string,
    among: RawBuilder<SqlBool> = sql`true`,
  ): Promise<void> {
    const { db, bulk } = this.store;
    for await (const span of spansOf(bulk, table)) {
      const rows = bulk.selectFrom(table).select(['key', sql.ref<string>(column).as('text')]);
      for (const { key, text } of await rows
        .where(within(span))
        .where(among)
        .where(this.mayBeIn(column))
        .execute()) {
        const clean = without(text);
        if (clean === text) continue;
        await db
          .updateTable(table)
          .set(column, clean)
          .where('key', '=', key)
          .where(column, '=', text)
          .execute();
        this.changed++;
        await rest();
      }
    }
  }

  private async inCall(key: number): Promise<void> {
    const { db, bulk } = this.store;
    const call = await bulk.selectFrom('calls').selectAll().where('key', '=', key).executeTakeFirst();
    if (!call) return;
    const turns = await bulk.selectFrom('turns').selectAll().where('call', '=', key).execute();
    const writes: ((db: Db) => Promise<unknown>)[] = [];
    try {
      const snapshot = this.outOfJson(call.snapshot);
      // A SIP address may hold the number.
      const from = call.from?.startsWith('sip:') ? this.outOf(call.from) : call.from;
      if (snapshot !== call.snapshot || from !== call.from)
        writes.push((db) => db.updateTable('calls').set({ snapshot, from }).where('key', '=', key).execute());
      for (const turn of turns) {
        const clean = { events: this.outOfJson(turn.events), reply: this.outOfJson(turn.reply) };
        if (clean.events === turn.events && clean.reply === turn.reply) continue;
        writes.push((db) =>
          db
            .updateTable('turns')
            .set(clean)
            .where('call', '=', key)
            .where('number', '=', turn.number)
            .execute(),
        );
      }
    } catch {
      this.skipped++;
      return;
    }
    if (!writes.length) return;
    // Its process would write the number back, and its script may be about to use it.
    if (call.status === 'in-progress') {
      this.skipped++;
      return;
    }
    await db.transaction().execute(async (transaction) => {
      for (const write of writes) await write(transaction);
      await transaction.deleteFrom('assets').where('call', '=', call.id).execute();
      await forgetInReports(transaction, [key]);
    });
    this.changed++;
    await rest();
  }
}
