import { type Logger, messageOf } from '../contracts/logger.js';
import type { NewCall, Store } from '../store/store.js';
import type { CallRef, Exchange, Reply } from './exchange.js';

const HOUR = 3_600_000;
/** How long a conversation waits for its next message, by its medium. */
export const LIFETIME = { sms: 4 * HOUR, chat: HOUR } as const;
const BETWEEN_SWEEPS = 60_000;
const PAGE = 200;

/** Nobody hangs up a text or a chat. This ends those that were left, as a hang-up would. */
export class Expiry {
  private readonly timer = setInterval(() => this.tick(), BETWEEN_SWEEPS).unref();
  private sweeping: Promise<void> | undefined;

  constructor(private readonly parts: { store: Store; exchange: Exchange; logger: Logger }) {}

  /** Begins a conversation, and notes when it will expire. */
  async begin(call: NewCall & { medium: keyof typeof LIFETIME }, variables?: object): Promise<Reply> {
    await this.parts.store.db
      .insertInto('expiries')
      .values({ call: call.id, carrier: call.carrier, due_at: Date.now() + LIFETIME[call.medium] })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return this.parts.exchange.begin(call, variables);
  }

  /** Ends a conversation if its time is up. Otherwise gives the time until which it is open, if it is. */
  async openUntil(ref: CallRef): Promise<number | undefined> {
    const { db } = this.parts.store;
    const call = await db
      .selectFrom('calls')
      .select(['medium', 'updated_at'])
      .where('id', '=', ref.id)
      .where('status', '=', 'in-progress')
      .executeTakeFirst();
    if (!call) return undefined;
    const until = call.updated_at + LIFETIME[call.medium === 'sms' ? 'sms' : 'chat'];
    if (until > Date.now()) return until;
    // It is dated by its last turn, or reports would count the wait as part of it. The hang-up keeps that date.
    await db.updateTable('calls').set({ ended_at: call.updated_at }).where('id', '=', ref.id).execute();
    await this.parts.exchange.hangUp(ref);
    return undefined;
  }

  /** Several processes may sweep at once: a conversation can be hung up only once. */
  async sweep(): Promise<void> {
    const { store, logger } = this.parts;
    const { db } = store;
    const now = Date.now();
    const page = db.selectFrom('expiries').selectAll().where('due_at', '<=', now).limit(PAGE);
    for (let due = await page.execute(); due.length; due = await page.execute()) {
      for (const { call, carrier } of due) {
        const due_at = await this.openUntil({ id: call, carrier }).catch((error) => {
          logger.error({ call }, messageOf(error));
          return now + HOUR;
        });
        if (due_at) await db.updateTable('expiries').set({ due_at }).where('call', '=', call).execute();
        else await db.deleteFrom('expiries').where('call', '=', call).execute();
      }
    }
    await db
      .deleteFrom('texts')
      .where('at', '<', now - 2 * LIFETIME.sms)
      .execute();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.sweeping;
  }

  private tick(): void {
    this.sweeping ??= this.sweep()
      .catch((error) =>
        this.parts.logger.error({}, `Expired conversations were not ended: ${messageOf(error)}`),
      )
      .finally(() => {
        this.sweeping = undefined;
      });
  }
}
