import { sql } from 'kysely';
import { IDIOMS, tableOf } from '../store/dialects.js';
import type { WatchedRow } from '../store/report-tables.js';
import type { Store } from '../store/store.js';
import { ofEvent, ofOwnEvent } from './lists.js';
import { finishRound } from './rounds.js';
import { clipped, type Fact, type Origin, Tally } from './tally.js';

/** A call as it stands, and as it was last counted. */
export interface Change {
  readonly origin: Origin;
  readonly now: WatchedRow;
  readonly before?: Omit<WatchedRow, 'call' | 'until'>;
}

export interface Batch {
  /** The round in which it was read. */
  readonly round: number;
  readonly changes: readonly Change[];
  /** Keys to start watching, and to stop. */
  readonly watch: readonly WatchedRow[];
  readonly drop: readonly number[];
  /** The highest key that is counted or watched after it. */
  readonly reached: number;
}

interface Found extends Required<Omit<Fact, 'kind'>> {
  readonly kind: Fact['kind'] | 'end' | 'task' | 'result';
  /** The place of its origin in the batch. */
  readonly origin: number;
  /** A no-match keeps its call, turn and words. */
  readonly call: number;
  readonly turn: number;
  readonly count: number;
}

/** Sums the events of the turns that are not counted yet. The database does it, off the thread that answers calls. */
async function findEvents({ bulk, dialect }: Store, turns: readonly object[]): Promise<Found[]> {
  const fresh = tableOf(dialect, turns, {
    origin: 'bigint',
    call: 'bigint',
    after: 'bigint',
    last: 'bigint',
  });
  const kind = ofEvent('type');
  const ofMiss = (column: string) => sql`case when ${kind} = 'nomatch' then ${sql.ref(column)} else 0 end`;
  const idioms = IDIOMS[dialect];
  const has = (text: string) => sql`coalesce(shapes.events, turns.events) like ${sql.lit(`%${text}%`)}`;
  const missed = has('"type":"nomatch"');
  const apart = (column: string) => sql`case when ${missed} then ${sql.ref(column)} else 0 end`;
  // Turns of one shape count alike, so it is parsed only once, unless a value of their own is counted too.
  const alike = sql`
    select fresh.origin, turns.shape,
           case when turns.shape is null or ${missed} or ${has('"repeats":')} then turns.events else '[]' end as events,
           ${apart('turns.call')} as call, ${apart('turns.number')} as number, count(*) as times
    from ${fresh} as fresh cross join turns left join shapes on shapes.id = turns.shape
    where turns.call = fresh.call and turns.number > fresh.after and turns.number <= fresh.last
    group by 1, 2, 3, 4, 5`;
  const repeats = sql`coalesce(cast(${ofOwnEvent(idioms, 'repeats')} as bigint), 0)`;
  const { rows } = await sql<Found>`
    select turns.origin, ${kind} as kind, ${ofEvent('state')} as state,
           coalesce(${ofEvent('event', 'name', 'reason')}, ${ofOwnEvent(idioms, 'speech')}, '') as name,
           coalesce(${ofEvent('to', 'result')}, ${ofOwnEvent(idioms, 'keys')}, '') as target,
           ${ofMiss('turns.call')} as call, ${ofMiss('turns.number')} as turn,
           cast(sum(turns.times * (1 + ${repeats})) as bigint) as count
    from (${alike}) as turns ${idioms.events}
    where ${kind} in ('transition', 'ask', 'noinput', 'nomatch', 'end', 'task', 'result')
    group by 1, 2, 3, 4, 5, 6, 7`.execute(bulk);
  return rows;
}

/** "Billing." and "billing" are one phrase. */
export const phraseOf = (speech: string): string =>
  clipped(speech)
    .toLowerCase()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/^[ ¿¡]+|(?<=[^ .,!?。])[ .,!?。]+$/g, '');

async function tallyOf(store: Store, changes: readonly Change[]): Promise<Tally> {
  const tally = new Tally();
  const places = new Map<string, number>();
  const turns = changes.map(({ origin, now, before }, place) => {
    if (before) tally.addCall(origin, before, -1);
    tally.addCall(origin, now, 1);
    const key = `${origin.at} ${origin.trial} ${origin.flow}`;
    if (!places.has(key)) places.set(key, place);
    return { origin: places.get(key), call: now.call, after: before?.turn ?? 0, last: now.turn };
  });
  for (const { kind, state, name, target, call, turn, count, ...found } of await findEvents(store, turns)) {
    const { origin } = changes[found.origin] as Change;
    if (kind === 'end') {
      if (name === 'hangup') tally.add(origin, { kind: 'hangup', state }, count);
    } else if (kind === 'task' || kind === 'result') {
      if (name === 'transfer') tally.add(origin, { kind: 'transfer', state, name: target }, count);
    } else if (kind === 'nomatch') {
      tally.add(origin, { kind, state }, count);
      tally.unmatched.push({ ...origin, call, turn, state, text: phraseOf(name || `press ${target}`) });
    } else tally.add(origin, { kind, state, name, target }, count);
  }
  return tally;
}

const [text, bigint] = ['text', 'bigint'] as const;
const ORIGIN = { flow: text, at: bigint, trial: bigint, state: text };
const COUNTS = { ...ORIGIN, kind: text, span: bigint, name: text, target: text, count: bigint };
const UNMATCHED = { ...ORIGIN, call: bigint, turn: bigint, text };
const WATCHED = { call: bigint, turn: bigint, status: text, outcome: text, duration: bigint, until: bigint };

/**
 * Counts a batch and moves past it in one short transaction, so that a crash leaves it either counted or not.
 * False when its round is over: another process has counted since, or a call was erased.
 */
export async function countBatch(store: Store, batch: Batch): Promise<boolean> {
  const { counts, unmatched } = await tallyOf(store, batch.changes);
  const insert = (table: string, rows: readonly object[], types: Record<string, 'text' | 'bigint'>) => sql`
    insert into ${sql.table(table)} (${sql.join(Object.keys(types).map((name) => sql.id(name)))})
    select * from ${tableOf(store.dialect, rows, types)} as given where true`;
  const statements = [
    sql`${insert('counts', counts, COUNTS)} on conflict (flow, kind, span, at, trial, state, name, target)
        do update set count = counts.count + excluded.count`,
    sql`${insert('unmatched', unmatched, UNMATCHED)} on conflict do nothing`,
    sql`delete from watched where call in (${sql.join([0, ...batch.drop])})`,
    insert('watched', batch.watch, WATCHED),
  ];
  return IDIOMS[store.dialect].together(store.bulk, finishRound(batch.round, batch.reached), statements);
}
