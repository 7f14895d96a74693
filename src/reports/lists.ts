import { type RawBuilder, sql } from 'kysely';
import { SIMULATED_CARRIERS } from '../store/carriers.js';
import type { Idioms } from '../store/dialects.js';

type Sql = RawBuilder<unknown>;

export interface Column {
  readonly type: 'text' | 'phone' | 'number' | 'time' | 'boolean';
  readonly value: Sql;
  readonly nullable?: boolean;
}

/** All that a query may name. Nothing else of its tables can be read through it. */
export interface List {
  readonly from: Sql;
  /** What every query of it must hold. */
  readonly where?: Sql;
  readonly columns: Readonly<Record<string, Column>>;
  /** Orders all its rows from the oldest to the newest, with no ties. */
  readonly age: readonly Sql[];
}

const column = (type: Column['type'], value: string | Sql): Column => ({
  type,
  value: typeof value === 'string' ? sql.ref(value) : value,
});
const optional = (type: Column['type'], value: string | Sql): Column => ({
  ...column(type, value),
  nullable: true,
});

/** 1 or 0, on both databases. */
export const isLocal = (table: string): RawBuilder<number> =>
  sql`(case when ${sql.table(table)}.carrier in (${sql.join(SIMULATED_CARRIERS.map((name) => sql.lit(name)))}) then 1 else 0 end)`;

export const DURATION = sql<
  number | null
>`coalesce(calls.duration, (calls.ended_at - calls.started_at + 500) / 1000)`;

/** The first of these properties that an `event` has. */
export function ofEvent(...names: string[]): RawBuilder<string> {
  const values = names.map((name) => sql`event.value ->> ${sql.lit(name)}`);
  return sql`coalesce(${sql.join(values)}, null)`;
}

/** Like `ofEvent`, for properties that may be the call's own. */
export function ofOwnEvent({ ownValues }: Idioms, ...names: string[]): RawBuilder<string> {
  const values = names.flatMap((name) => [ofEvent(name), sql`${ownValues} ->> ${sql.lit(name)}`]);
  return sql`coalesce(${sql.join(values)})`;
}

const calls = (): List => ({
  from: sql`calls`,
  age: [sql`calls.key`],
  columns: {
    id: column('text', 'id'),
    flow: column('text', 'flow'),
    version: column('text', 'version'),
    medium: column('text', 'medium'),
    direction: column('text', 'direction'),
    from: optional('phone', 'from'),
    to: optional('phone', 'to'),
    trial: column('boolean', isLocal('calls')),
    status: column('text', 'status'),
    outcome: optional('text', 'outcome'),
    state: column('text', 'state'),
    turns: column('number', 'turn'),
    startedAt: column('time', 'started_at'),
    endedAt: optional('time', 'ended_at'),
    duration: optional('number', DURATION),
  },
});

const events = (idioms: Idioms): List => ({
  from: sql`calls cross join turns ${idioms.events}`,
  where: sql`turns.call = calls.key and ${idioms.inTime(sql`turns.number`)}`,
  age: [sql`calls.key`, sql`turns.number`, idioms.eventIndex],
  columns: {
    call: column('text', 'calls.id'),
    flow: column('text', 'calls.flow'),
    trial: column('boolean', isLocal('calls')),
    turn: column('number', 'turns.number'),
    index: column('number', idioms.eventIndex),
    at: column('time', 'turns.at'),
    type: column('text', ofEvent('type')),
    state: column('text', ofEvent('state')),
    text: optional('text', ofOwnEvent(idioms, 'text', 'speech', 'keys')),
    name: optional(
      'text',
      sql`coalesce(${ofEvent('event', 'name', 'reason')}, ${ofOwnEvent(idioms, 'outcome')})`,
    ),
    to: optional('text', ofEvent('to')),
    result: optional('text', ofEvent('result')),
    detail: optional('text', ofOwnEvent(idioms, 'detail')),
    file: column('text', ofEvent('file')),
    line: column('number', sql`cast(${ofEvent('line')} as integer)`),
  },
});

const attempts = (): List => ({
  from: sql`attempts`,
  age: [sql`attempts.key`],
  columns: {
    id: column('text', 'id'),
    campaign: column('text', 'campaign'),
    row: column('number', 'row'),
    number: column('number', 'number'),
    from: column('phone', 'from'),
    to: column('phone', 'to'),
    simulated: column('boolean', isLocal('attempts')),
    status: column('text', 'status'),
    call: optional('text', 'call'),
    answeredBy: optional('text', 'answered_by'),
    outcome: optional('text', 'outcome'),
    reason: optional('text', 'reason'),
    startedAt: column('time', 'started_at'),
    endedAt: optional('time', 'ended_at'),
  },
});

const dnc = (): List => ({
  from: sql`dnc`,
  age: [sql`dnc.added_at`, sql`dnc.phone`, sql`dnc.carrier`],
  columns: {
    phone: column('phone', 'phone'),
    simulated: column('boolean', isLocal('dnc')),
    reason: column('text', 'reason'),
    call: optional('text', 'call'),
    addedAt: column('time', 'added_at'),
  },
});

export const LISTS = { calls, events, attempts, dnc } satisfies Record<string, (idioms: Idioms) => List>;
