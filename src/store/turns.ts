// Reads turns back. A turn is stored as a shape, which many calls share, and the values that fill its holes.
// calls/shapes.ts divides it so. A turn from before shapes has none, and is stored whole.

import type { CallEvent } from '../contracts/turn.js';
import type { Db } from './tables.js';

export interface StoredTurn {
  readonly number: number;
  readonly at: number;
  readonly events: CallEvent[];
}

/** The turns of a call, with their events whole. `after` and `last` are turn numbers. */
export async function readTurns(db: Db, id: string, after = 0, last = 2 ** 31 - 1): Promise<StoredTurn[]> {
  const rows = await db
    .selectFrom('calls')
    .innerJoin('turns', 'turns.call', 'calls.key')
    .leftJoin('shapes', 'shapes.id', 'turns.shape')
    .select(['number', 'at', 'turns.events as own', 'shapes.events as shared'])
    .where('calls.id', '=', id)
    .where('number', '>', after)
    .where('number', '<=', last)
    .orderBy('number')
    .execute();
  return rows.map(({ number, at, own, shared }) => {
    const values: CallEvent[] = JSON.parse(own);
    const shape: CallEvent[] | null = JSON.parse(shared ?? 'null');
    return { number, at, events: shape?.map((event, index) => ({ ...event, ...values[index] })) ?? values };
  });
}

/** A reply, from what its turn stores: the id of its shape and then a value for each null in it. */
export async function wholeReply<Reply>(db: Db, stored: Reply | [number, ...unknown[]]): Promise<Reply> {
  if (!Array.isArray(stored)) return stored;
  const [id, ...values] = stored;
  const shape = await db.selectFrom('shapes').select('reply').where('id', '=', id).executeTakeFirstOrThrow();
  let next = 0;
  return JSON.parse(shape.reply, (_key, part) => (part === null ? values[next++] : part));
}
