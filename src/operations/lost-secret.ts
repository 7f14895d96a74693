import type { Reply } from '../calls/exchange.js';
import type { End } from '../contracts/turn.js';
import type { Snapshot } from '../conversation/machine/memory.js';
import { SEALED, type Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import { spansOf, within } from './batches.js';

const CALLS_AT_ONCE = 500;
const NO_REPLY: Omit<Reply, 'next'> = { cues: [], wait: { kind: 'end', reason: 'failed' } };

/** The keys of the calls that were sealed with another secret. */
export async function unreadableCalls({ bulk }: Store, seal: Seal): Promise<number[]> {
  const keys: number[] = [];
  for await (const span of spansOf(bulk, 'calls', { size: CALLS_AT_ONCE })) {
    const calls = bulk.selectFrom('calls').select(['key', 'snapshot']).where(within(span));
    for (const { key, snapshot } of await calls.where('snapshot', 'like', `${SEALED}%`).execute())
      if (!seal.opens(snapshot)) keys.push(key);
  }
  return keys;
}

/** Ends a call and empties what was sealed, so that nothing trips over it. Its events, which are masked, stay. */
export async function discardSealed({ db }: Store, key: number): Promise<void> {
  await db.transaction().execute(async (transaction) => {
    const call = await transaction.selectFrom('calls').selectAll().where('key', '=', key).executeTakeFirst();
    if (!call) return;
    const ended = (call.status === 'in-progress' ? 'failed' : call.status) as End['reason'];
    const memory = { variables: {}, outcome: call.outcome ?? undefined };
    const snapshot: Snapshot = { state: call.state, memory, turns: 0, steps: 0, ended };
    await transaction
      .updateTable('calls')
      .set({ snapshot: JSON.stringify(snapshot), status: ended, ended_at: call.ended_at ?? call.updated_at })
      .where('key', '=', key)
      .execute();
    await transaction
      .updateTable('turns')
      .set({ reply: JSON.stringify(NO_REPLY) })
      .where('call', '=', key)
      .where('reply', 'like', `${SEALED}%`)
      .execute();
  });
}
