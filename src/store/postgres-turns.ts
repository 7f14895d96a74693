import { isRefusal, type Pool } from './postgres-pool.js';
import type { Store, TurnWrite } from './store.js';

interface Pending {
  readonly turn: TurnWrite;
  resolve(key: number | undefined): void;
  reject(error: unknown): void;
}

const LARGEST_GROUP = 500;

const COLUMNS: readonly [name: string, type: string, value: (turn: TurnWrite) => unknown][] = [
  ['key', 'bigint', ({ call }) => call.key],
  ...(['id', 'flow', 'version', 'medium', 'direction', 'from', 'to', 'carrier'] as const).map(
    (name): (typeof COLUMNS)[number] => [name, 'text', ({ call }) => (call.key ? null : call[name])],
  ),
  ['number', 'integer', (turn) => turn.number],
  ['at', 'bigint', (turn) => turn.at],
  ['finally_at', 'bigint', (turn) => turn.finallyAt],
  ['shape', 'bigint', (turn) => turn.shape?.id],
  ['ended_at', 'bigint', (turn) => (turn.status === 'in-progress' ? null : turn.at)],
  ...(['status', 'outcome', 'state', 'snapshot', 'events', 'reply'] as const).map(
    (name): (typeof COLUMNS)[number] => [name, 'text', (turn) => turn[name]],
  ),
];

// Every process inserts in the order of ids, and only then locks in the order of keys, so none can deadlock.
const WRITE = `
  with given as (
    select * from unnest(${COLUMNS.map(([, type], index) => `$${index + 1}::${type}[]`)})
    with ordinality as given(${COLUMNS.map(([name]) => `"${name}"`)}, place)
  ), made as (
    insert into calls (id, flow, version, medium, direction, "from", "to", carrier,
                       status, outcome, state, snapshot, turn, started_at, updated_at, ended_at, finally_at)
    select id, flow, version, medium, direction, "from", "to", carrier,
           status, outcome, state, snapshot, 1, at, at, ended_at, finally_at
    from given where key is null order by id
    on conflict (id) do nothing returning key, id
  ), locked as (
    select key from calls where key = any($1) and (select count(*) from made) >= 0
    order by key for no key update
  ), moved as (
    update calls set status = given.status, outcome = given.outcome, state = given.state,
                     snapshot = given.snapshot, turn = given.number, updated_at = given.at,
                     ended_at = coalesce(calls.ended_at, given.ended_at), finally_at = given.finally_at
    from given join locked using (key)
    where calls.key = any($1) and calls.key = given.key and calls.turn = given.number - 1
    returning calls.key, given.place
  ), taken as (
    select made.key, min(place) as place from made join given using (id) group by 1
    union all select key, place from moved
  ), kept as (
    insert into turns (call, number, at, events, reply, shape)
    select taken.key, number, at, events, reply, shape from taken join given using (place)
  )
  select key, place from taken`;

const ADD_SHAPES = `
  insert into shapes (id, version, events, reply)
  select * from unnest($1::bigint[], $2::text[], $3::text[], $4::text[]) order by 1 on conflict do nothing`;

/** Commits turns in groups: all that come during one statement share the next, and so its round trip and its sync. */
export class TurnGroups {
  private waiting: Pending[] = [];
  private busy = false;

  constructor(private readonly pool: Pool) {}

  readonly commit: Store['commit'] = (turn) =>
    new Promise((resolve, reject) => {
      this.waiting.push({ turn, resolve, reject });
      if (this.busy) return;
      this.busy = true;
      setImmediate(() => this.writeAll());
    });

  private async writeAll(): Promise<void> {
    while (this.waiting.length) {
      const group = this.nextGroup();
      await this.write(group).catch((error) => {
        // With the database out of reach, those behind have waited long enough too.
        if (!isRefusal(error)) for (const { reject } of [...group, ...this.waiting.splice(0)]) reject(error);
        // Alone, a turn that is refused fails no other, and one whose call is locked holds up no other.
        else for (const pending of group) this.write([pending]).catch(pending.reject);
      });
    }
    this.busy = false;
  }

  /** One statement can change a call only once, so a second turn of a call waits for the next. */
  private nextGroup(): Pending[] {
    const group = new Map<string, Pending>();
    this.waiting = this.waiting.filter((pending) => {
      const { id } = pending.turn.call;
      if (group.size >= LARGEST_GROUP || group.has(id)) return true;
      group.set(id, pending);
      return false;
    });
    return [...group.values()];
  }

  /** If a cut connection hides that a group was committed, its repeat finds each turn taken, and no effect runs twice. */
  private async write(group: readonly Pending[]): Promise<void> {
    const shapes = group.flatMap(({ turn: { shape } }) => (shape && !shape.stored ? shape : []));
    if (shapes.length) {
      const columns = (['id', 'version', 'events', 'reply'] as const).map((name) =>
        shapes.map((shape) => shape[name]),
      );
      await this.pool.repeatable({ name: 'shapes', text: ADD_SHAPES, values: columns });
    }
    const values = COLUMNS.map(([, , value]) => group.map(({ turn }) => value(turn)));
    const rows = await this.pool.repeatable<{ key: number; place: number }>({
      name: 'turns',
      text: WRITE,
      values,
    });
    const keys = new Map(rows.map(({ key, place }) => [place - 1, key]));
    for (const [index, { resolve }] of group.entries()) resolve(keys.get(index));
  }
}
