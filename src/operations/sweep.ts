import type { Exchange } from '../calls/exchange.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { Store } from '../store/store.js';
import { rest } from './batches.js';
import type { OpenCall } from './open-calls.js';

/** Twilio lets a call last 24 hours at most, and a transfer can fill them all without a turn. */
const LONGEST_IDLE = 25 * 3_600_000;

export interface SweepParts {
  readonly store: Store;
  readonly exchange: Exchange;
  readonly logger: Logger;
}

/** Hangs up the conversations that have been idle so long that word of their end must have been lost. */
export async function sweep(
  { store, exchange, logger }: SweepParts,
  open: readonly OpenCall[],
  signal: AbortSignal,
): Promise<void> {
  const cutoff = Date.now() - LONGEST_IDLE;
  for (const call of open.filter(({ updated_at }) => updated_at < cutoff)) {
    const stillIdle = store.db
      .updateTable('calls')
      .where('key', '=', call.key)
      .where('updated_at', '=', call.updated_at);
    // It is dated by its last turn, or it would count as a day long. The hang-up keeps that date.
    const { numUpdatedRows } = await stillIdle.set({ ended_at: call.updated_at }).executeTakeFirstOrThrow();
    if (!numUpdatedRows) continue;
    try {
      await exchange.hangUp(call);
      logger.debug({ call: call.id }, 'The conversation was idle for more than a day, so it was ended.');
    } catch (error) {
      // Its script or its key may be gone for good, and it must not stay live for that.
      logger.warn(
        { call: call.id },
        `An idle conversation was ended without its script: ${messageOf(error)}`,
      );
      await stillIdle.set({ status: 'hangup' }).execute();
    }
    await rest(signal);
  }
}
