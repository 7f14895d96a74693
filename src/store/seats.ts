// A seat is one of the calls that a target may have at once. It counts only while its call is in progress and still
// at the turn that took it, so a hang-up or the handover's result frees it with no write that a crash could lose.

import type { Definition, StateMeta } from '../contracts/definition.js';
import { fieldsOf } from '../contracts/handover.js';
import { splitTargets, targetOf } from '../conversation/destination.js';
import { dig, toText } from '../language/value.js';
import type { Db } from './tables.js';

/** Each lost race means that another call got a seat, so more than a few in a row are very unlikely. */
const MOST_TRIES = 20;

/** A call at the turn of its handover. */
export interface SeatHolder {
  readonly key: number;
  readonly carrier: string;
  readonly turn: number;
}

const liveSeats = (db: Db) =>
  db
    .selectFrom('seats')
    .innerJoin('calls', (join) =>
      join.onRef('calls.key', '=', 'seats.call').onRef('calls.turn', '=', 'seats.turn'),
    )
    .where('calls.status', '=', 'in-progress')
    .where('seats.expires_at', '>', Date.now());

/** The calls that hold a target's seats. */
export function seatsTaken(
  db: Db,
  carrier: string,
  target: string,
): Promise<{ id: string; number: number }[]> {
  return liveSeats(db)
    .select(['calls.id', 'seats.number'])
    .where('seats.carrier', '=', carrier)
    .where('seats.target', '=', target)
    .execute();
}

/**
 * Takes a seat for `ms`, or extends the one that the call has. False means that the target is full. Seats are
 * numbered below the capacity and a number is unique, so processes that race cannot exceed it.
 */
export async function takeSeat(
  db: Db,
  { key: call, carrier, turn }: SeatHolder,
  target: string,
  capacity: number,
  ms: number,
): Promise<boolean> {
  await db
    .deleteFrom('seats')
    .where(({ or, not, exists, selectFrom, eb }) =>
      or([
        eb('expires_at', '<=', Date.now()),
        not(
          exists(
            selectFrom('calls')
              .select('key')
              .whereRef('calls.key', '=', 'seats.call')
              .whereRef('calls.turn', '=', 'seats.turn')
              .where('calls.status', '=', 'in-progress'),
          ),
        ),
      ]),
    )
    .execute();
  const seats = db
    .selectFrom('seats')
    .select(['number', 'call'])
    .where('carrier', '=', carrier)
    .where('target', '=', target);
  const expires_at = Date.now() + ms;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const taken = await seats.execute();
    if (taken.some((seat) => seat.call === call)) {
      await db
        .updateTable('seats')
        .set({ expires_at })
        .where('call', '=', call)
        .where('target', '=', target)
        .where('expires_at', '<', expires_at)
        .execute();
      return true;
    }
    if (taken.length >= capacity) return false;
    const used = new Set(taken.map(({ number }) => number));
    const free = Array.from({ length: capacity }, (_, number) => number).filter(
      (number) => !used.has(number),
    );
    // Calls that come at once mostly pick different numbers.
    const number = free[call % free.length] ?? 0;
    const won = await db
      .insertInto('seats')
      .values({ carrier, target, number, call, turn, expires_at })
      .onConflict((conflict) => conflict.doNothing())
      .returning('number')
      .executeTakeFirst();
    if (won) return true;
  }
  return false;
}

export async function releaseSeat(db: Db, { key, turn }: SeatHolder, target: string): Promise<void> {
  await db
    .deleteFrom('seats')
    .where('call', '=', key)
    .where('turn', '=', turn)
    .where('target', '=', target)
    .execute();
}

/** The names of the seats that a call holds at this turn. */
export async function seatsOf(db: Db, { key, turn }: SeatHolder): Promise<string[]> {
  const seats = liveSeats(db)
    .select('seats.target')
    .where('seats.call', '=', key)
    .where('seats.turn', '=', turn);
  return (await seats.execute()).map(({ target }) => target);
}

/** The capacity of each target of the handover that a state waits for, if it has one. */
export function capacityAt({ wait }: StateMeta): number | undefined {
  const capacity = wait?.kind === 'handover' ? fieldsOf(wait.params).capacity : undefined;
  return typeof capacity === 'number' ? capacity : undefined;
}

/** The targets that a flow transfers to with a capacity, as far as the script and its imported data name them. */
export function cappedTargets({ states, meta }: Definition): { target: string; capacity: number }[] {
  const capacities = new Map<string, number>();
  for (const { meta: state } of Object.values(states)) {
    const capacity = capacityAt(state);
    if (!capacity || state.wait?.kind !== 'handover') continue;
    const texts = state.wait.args.map((template) =>
      template
        .map((part) =>
          typeof part === 'string' ? part : toText(dig(meta.data, (part.name ?? '').split('.'))),
        )
        .join(''),
    );
    for (const target of texts.flatMap(splitTargets).flatMap((text) => targetOf(text) ?? []))
      capacities.set(target.name, Math.max(capacity, capacities.get(target.name) ?? 0));
  }
  return [...capacities].map(([target, capacity]) => ({ target, capacity }));
}
