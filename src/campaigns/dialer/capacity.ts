// Holds a campaign back while the people to whom its script transfers have no room.

import { sql } from 'kysely';
import { type cappedTargets, seatsTaken } from '../../store/seats.js';
import type { AttemptLog } from './attempt-log.js';

type Targets = ReturnType<typeof cappedTargets>;

export const NO_SEAT = 'It waits for a free seat, so that nobody is rung only to find the transfer full.';

/**
 * How many more calls may be placed. Every call that is under way is promised a seat, since nobody knows yet who
 * will ask for one. That includes the calls of other campaigns that transfer to the same targets.
 */
export async function freeSeats({ db, dialect, campaign }: AttemptLog): Promise<number> {
  if (campaign.capped_targets === null) return Number.POSITIVE_INFINITY;
  const targets: Targets = JSON.parse(campaign.capped_targets);
  // Two campaigns must not both promise the last seat.
  if (dialect === 'postgres')
    await sql`select pg_advisory_xact_lock(hashtext('wordscript seats'))`.execute(db);
  const seated = new Set<string | null>();
  let free = 0;
  for (const { target, capacity } of targets) {
    const seats = await seatsTaken(db, campaign.carrier, target);
    for (const { id } of seats) seated.add(id);
    free += Math.max(0, capacity - seats.length);
  }
  const open = await db
    .selectFrom('attempts')
    .select('call')
    .select(({ selectFrom }) =>
      selectFrom('campaigns')
        .select('capped_targets')
        .whereRef('campaigns.id', '=', 'attempts.campaign')
        .as('targets'),
    )
    .where('ended_at', 'is', null)
    .where('carrier', '=', campaign.carrier)
    .execute();
  const isShared = ({ target }: Targets[number]): boolean => targets.some((own) => own.target === target);
  const promised = open.filter(
    (each) => !seated.has(each.call) && JSON.parse(each.targets ?? '[]').some(isShared),
  );
  return free - promised.length;
}
