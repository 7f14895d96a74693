import type { Variables } from '../contracts/turn.js';
import type { NewCall } from './store.js';
import type { Db } from './tables.js';

/** One unheard run of an entry of a flow, such as `finally`. */
export interface FollowUp {
  /** A follow-up with this id runs once, however often it is queued. */
  readonly id: string;
  readonly entry: string;
  /** If the store has a call with this id, the run starts from that call's variables. */
  readonly call: NewCall;
  readonly variables?: Variables;
  /** What `call.outcome` is, in place of the call's own outcome. */
  readonly outcome?: string;
  /** The run waits until this time. */
  readonly dueAt?: number;
}

export const otherPartyOf = ({
  direction,
  from,
  to,
}: Pick<NewCall, 'direction' | 'from' | 'to'>): string | null => (direction === 'inbound' ? from : to);

/** Has some process run each follow-up. `db` may be a transaction. */
export async function queueFollowUp(db: Db, ...followUps: readonly FollowUp[]): Promise<void> {
  if (!followUps.length) return;
  const now = Date.now();
  const rows = followUps.map(({ dueAt, call, ...rest }) => {
    const { id, flow, version, medium, direction, from, to, carrier } = call;
    const followUp = { ...rest, call: { id, flow, version, medium, direction, from, to, carrier } };
    return {
      id: followUp.id,
      call: id,
      phone: otherPartyOf(call),
      status: 'waiting' as const,
      claim: '',
      due_at: dueAt ?? now,
      updated_at: now,
      progress: JSON.stringify({ followUp }),
      events: '[]',
    };
  });
  await db
    .insertInto('follow_ups')
    .values(rows)
    .onConflict((conflict) => conflict.column('id').doNothing())
    .execute();
}
