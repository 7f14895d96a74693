// A connection that is cut may hide that a commit went through. Its effect is still owed, by this process alone.

import type { Store, TurnWrite } from '../store/store.js';

/** The call's key, if the turn in the store is this very one. A turn that owes work has a reply like no other. */
export async function keyIfOurs(store: Store, turn: TurnWrite): Promise<number | undefined> {
  const call = await store.call(turn.call.id);
  return call && (await store.reply(call, turn.number)) === turn.reply ? call.key : undefined;
}
