import type { CallState } from '../calls/exchange.js';
import type { CallEvent } from '../contracts/turn.js';
import { FINALLY } from '../conversation/follow-up.js';
import { visibleVariables } from '../conversation/secrets.js';
import { transcriptOfTurns } from '../script-tests/record-turns.js';
import { readTurns } from '../store/turns.js';
import type { Core } from './core.js';

/** A stored call as a conversation test. A test goes on into `finally`, so that follow-up is part of it. */
export async function testOf({ store, flows }: Core, { call, snapshot }: CallState): Promise<string> {
  const turns = await readTurns(store.db, call.id, 0, call.turn);
  const followUps = await store.db
    .selectFrom('follow_ups')
    .select(['updated_at as at', 'events'])
    .where('call', '=', call.id)
    .execute();
  const last = followUps
    .map(({ at, events }) => ({ at, events: JSON.parse(events) as CallEvent[] }))
    .filter(({ events }) => events.some((event) => event.type === 'transition' && event.event === FINALLY));
  const { contact } = visibleVariables(snapshot.memory);
  return transcriptOfTurns(await flows.version(call.version), [...turns, ...last], snapshot, {
    name: 'A call from the console',
    medium: call.medium === 'phone' ? undefined : call.medium,
    from: call.from ?? undefined,
    to: call.to ?? undefined,
    given: contact === undefined ? {} : { contact },
  });
}
