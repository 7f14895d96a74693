import type { Node } from './graph.js';

/** Nodes that wait for work. They are given out in sweeps through a fixed order, so that joins are seldom redone. */
export class Sweep {
  private readonly rank: Int32Array;
  private readonly due: Uint8Array;
  private position = 0;

  constructor(private readonly order: readonly Node[]) {
    this.rank = new Int32Array(order.length);
    this.due = new Uint8Array(order.length);
    for (const [index, { id }] of order.entries()) this.rank[id] = index;
  }

  add({ id }: Node): void {
    this.due[this.rank[id] ?? 0] = 1;
  }

  take(): Node | undefined {
    const ahead = this.due.indexOf(1, this.position);
    this.position = ahead < 0 ? this.due.indexOf(1) : ahead;
    this.due[this.position] = 0;
    return this.order[this.position];
  }
}
