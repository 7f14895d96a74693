import { type RawBuilder, sql } from 'kysely';
import { SIMULATED_CARRIERS } from '../store/carriers.js';
import type { Idioms } from '../store/dialects.js';

type Sql = RawBuilder<unknown>;

export interface Column {
  readonly type: 'text' | 'phone' | 'number' | 'time' | 'boolean';
  readonly value: Sql;
  readonly nullable?: boolean;
  /** The condition that it is this text, where other spellings count too. */
  is?(text: string): Sql;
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

/** Its values are fixed words in lower case, such as `in-progress`. */
function word(base: Column): Column {
  const spellings = (text: string): string[] => {
    const plain = text
      .trim()
      .toLowerCase()
      .replace(/[\s_]+/g, '-');
    return [
      text,
      plain,
      plain.replaceAll('-', '').replace('hungup', 'hangup').replace('cancelled', 'canceled'),
    ];
  };
  return { ...base, is: (text) => sql`${base.value} in (${sql.join(spellings(text))})` };
}

const anyCase = (base: Column): Column => ({
  ...base,
  is: (text) => sql`lower(${base.value}) = lower(${text})`,
});

/** The name is looked up among the flows, so that the column's index still serves. */
const flow = (base: Column): Column => ({
  ...base,
  is: (text) =>
    sql`${base.value} = coalesce((select flow from versions where lower(flow) = lower(${text}) order by flow = ${text} desc limit 1), ${text})`,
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
    flow: flow(column('text', 'calls.flow')),
    version: column('text', 'version'),
    medium: word(column('text', 'medium')),
    direction: word(column('text', 'direction')),
    from: optional('phone', 'from'),
    to: optional('phone', 'to'),
    trial: column('boolean', isLocal('calls')),
    status: word(column('text', 'status')),
    outcome: anyCase(optional('text', 'outcome')),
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
    flow: flow(column('text', 'calls.flow')),
    trial: column('boolean', isLocal('calls')),
    turn: column('number', 'turns.number'),
    index: column('number', idioms.eventIndex),
    at: column('time', 'turns.at'),
    type: word(column('text', ofEvent('type'))),
    state: column('text', ofEvent('state')),
    text: optional('text', ofOwnEvent(idioms, 'text', 'speech', 'keys')),
    name: optional(
      'text',
      sql`coalesce(${ofEvent('event', 'name', 'reason')}, ${ofOwnEvent(idioms, 'outcome')})`,
    ),
    to: optional('text', ofEvent('to')),
    result: anyCase(optional('text', ofEvent('result'))),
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
    status: word(column('text', 'status')),
    call: optional('text', 'call'),
    answeredBy: optional('text', 'answered_by'),
    outcome: anyCase(optional('text', 'outcome')),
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
    reason: anyCase(column('text', 'reason')),
    call: optional('text', 'call'),
    addedAt: column('time', 'added_at'),
  },
});

export const LISTS = { calls, events, attempts, dnc } satisfies Record<string, (idioms: Idioms) => List>;
