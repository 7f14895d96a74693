// Counts calls into the reports, in batches and apart from their turns. A cursor passes each key once. A call that
// may yet change stays in `watched`, and only the difference is counted when it does.

import { sql } from 'kysely';
import type { WatchedRow } from '../store/report-tables.js';
import type { Store } from '../store/store.js';
import { type Batch, type Change, countBatch } from './batch.js';
import { DURATION, isLocal } from './lists.js';
import { currentRound } from './rounds.js';
import { floorTo, QUARTER } from './tally.js';
import { DAY, MINUTE } from './values.js';

const BATCH = 400;
/** Time for what comes late: a recording, the carrier's count of seconds, a commit that others have overtaken. */
const LATE = 15 * MINUTE;
/** More keys than can be taken and not yet committed. */
const MOST_MISSING = 10_000;

interface Standing extends Omit<WatchedRow, 'until'> {
  readonly flow: string;
  readonly trial: number;
  readonly started_at: number;
  readonly updated_at: number;
}

const STANDING = sql`calls.key as call, calls.turn, calls.status, calls.outcome, ${DURATION} as duration,
  calls.flow, ${isLocal('calls')} as trial, calls.started_at, calls.updated_at`;

function changeOf(standing: Standing, before?: Change['before']): Change {
  const { call, turn, status, outcome, duration, flow, trial } = standing;
  // The server's sweep ends a call whose end went unreported, a day later or when it next runs.
  const idle = status === 'in-progress' ? 30 * DAY : LATE;
  return {
    origin: { flow, trial, at: floorTo(standing.started_at, QUARTER) },
    now: { call, turn, status, outcome, duration, until: standing.updated_at + idle },
    before,
  };
}

const stillWatched = (changes: readonly Change[], time: number): WatchedRow[] =>
  changes.map(({ now }) => now).filter(({ until }) => until > time);

/** The next watched calls past a key that have changed, or need watching no longer. */
async function changedAfter({ bulk }: Store, key: number): Promise<Batch> {
  const time = Date.now();
  const { round, call: reached } = await currentRound(bulk);
  type Was = { key: number; turns: number; was: string; had: string | null; lasted: number | null };
  const { rows } = await sql<Was & (Standing | { call: null })>`
    select ${STANDING}, watched.call as key, watched.turn as turns, watched.status as was,
           watched.outcome as had, watched.duration as lasted
    from watched left join calls on calls.key = watched.call
    where watched.call > ${key}
      and (watched.until <= ${time} or calls.turn <> watched.turn or calls.status <> watched.status
           or ${DURATION} <> watched.duration or coalesce(calls.outcome, '') <> coalesce(watched.outcome, ''))
    order by watched.call limit ${BATCH}`.execute(bulk);
  const changes = rows.flatMap((row) => {
    const before = { turn: row.turns, status: row.was, outcome: row.had, duration: row.lasted };
    return row.call === null ? [] : changeOf(row, before.turn ? before : undefined);
  });
  return { round, reached, changes, watch: stillWatched(changes, time), drop: rows.map((row) => row.key) };
}

/** The next calls that the cursor has not passed. */
async function unseen({ bulk }: Store, last: number): Promise<Batch> {
  const time = Date.now();
  const { round, call: from } = await currentRound(bulk);
  const { rows } = await sql<Standing>`
    select ${STANDING} from calls where key > ${from} and key <= ${last} order by key limit ${BATCH}`.execute(
    bulk,
  );
  const changes = rows.map((row) => changeOf(row));
  const watch = stillWatched(changes, time);
  let reached = from;
  for (const { call, started_at } of rows) {
    // On PostgreSQL, a key that is missing now may be a call that has yet to commit.
    const until = started_at + LATE;
    for (let key = Math.max(reached + 1, call - MOST_MISSING); key < call && until > time; key++)
      watch.push({ call: key, turn: 0, status: '', outcome: null, duration: null, until });
    reached = call;
  }
  return { round, reached, changes, watch, drop: [] };
}

/** Counts all that was committed before it was called. Any number of processes may do so at once. */
export async function catchUp(store: Store, goOn: () => boolean = () => true): Promise<void> {
  const newest = await store.bulk
    .selectFrom('calls')
    .select(sql<number | null>`max(key)`.as('key'))
    .executeTakeFirst();
  while (goOn()) {
    const batch = await unseen(store, newest?.key ?? 0);
    if (!batch.changes.length) break;
    await countBatch(store, batch);
  }
  // Second, since another process may just have counted a call as it stood a moment before.
  for (let after = 0; goOn(); ) {
    const batch = await changedAfter(store, after);
    if (batch.drop.length && !(await countBatch(store, batch))) continue;
    if (batch.drop.length < BATCH) break;
    after = Math.max(...batch.drop);
  }
}
