import { Fault } from '../fault.js';
import { openPool } from '../http.js';
import type { Account } from '../line.js';
import type { Switchboard } from '../switchboard.js';
import type { Order } from './order.js';
import { type CallRecord, type Network, type PlacedCall, Placement } from './placement.js';
import type { Mishap, Population } from './population.js';

const MAX_KEPT = 100_000;

/** A carrier's outbound calls: those under way, and the records of the latest. */
export class Trunk {
  readonly placed: PlacedCall[] = [];
  readonly #bySid = new Map<string, CallRecord>();
  readonly #byNumber = new Map<string, { count: number; records: CallRecord[] }>();
  readonly #live = new Map<string, { placement: Placement; done: Promise<unknown> }>();
  readonly #network: Network;

  constructor(
    account: Account,
    switchboard: Switchboard,
    private readonly population: Population,
  ) {
    this.#network = { account, switchboard, pool: openPool() };
  }

  /** Accepts a call, and plays it in the background. */
  place(order: Order, mishap?: Mishap): CallRecord {
    if (this.#network.switchboard.closed) throw new Fault(20503, 'The local carrier is closed.');
    const placement = new Placement(this.#network, order, mishap);
    const { record } = placement;
    const { sid, to } = record.call;
    const history = this.#byNumber.get(to) ?? { count: 0, records: [] };
    const nth = ++history.count;
    history.records.push(record);
    this.#byNumber.set(to, history);
    this.#bySid.set(sid, record);
    if (this.placed.push(record.call) > MAX_KEPT) this.#forgetOldest();
    const done = placement.run(() => this.population(to, nth)).then(() => this.#live.delete(sid));
    this.#live.set(sid, { placement, done });
    return record;
  }

  find(sid: string): CallRecord | undefined {
    return this.#bySid.get(sid);
  }

  /** The calls to one number, or all calls, newest first. */
  records(to?: string): CallRecord[] {
    return [...(to ? (this.#byNumber.get(to)?.records ?? []) : this.#bySid.values())].reverse();
  }

  /** Cancels or ends a call, unless it is over. */
  stop(sid: string, how: 'canceled' | 'completed'): void {
    this.#live.get(sid)?.placement.stop(how);
  }

  /** Ends every call, waits for their last callbacks, and closes the connections. */
  async close(): Promise<void> {
    const live = [...this.#live.values()];
    for (const { placement } of live) placement.stop('completed');
    await Promise.all(live.map(({ done }) => done));
    for (const agent of Object.values(this.#network.pool)) agent.destroy();
  }

  #forgetOldest(): void {
    const oldest = this.placed.shift();
    if (!oldest) return;
    this.#bySid.delete(oldest.sid);
    const records = this.#byNumber.get(oldest.to)?.records;
    records?.shift();
    if (!records?.length) this.#byNumber.delete(oldest.to);
  }
}
