import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../package-root.js';
import type { Store, TurnWrite } from './store.js';
import type { ShapeRow } from './tables.js';

/** A turn as it crosses to the writer's thread: a list copies much faster than a record. */
export type TurnValues = [
  call: number | (string | null)[],
  number: number,
  at: number,
  status: string,
  outcome: string | null,
  state: string,
  snapshot: string,
  events: string,
  reply: string,
  finallyAt: number | null,
  shape: number | ShapeRow | null,
];

export type Timing = [seconds: number, id: string, carrier: string];

export type Write = TurnValues | Timing;

/** The key of each turn's call, or 0 where the turn was taken already; or else the failure of them all. */
export type Written = number[] | { readonly failed: number; readonly message: string };

/** Sending turns on in small lots keeps the writer busy while more are being taken. */
const LOT = 12;

const idOrRow = ({
  id,
  version,
  events,
  reply,
  stored,
}: NonNullable<TurnWrite['shape']>): number | ShapeRow => (stored ? id : { id, version, events, reply });

function valuesOf(turn: TurnWrite): TurnValues {
  const { call, number, at, status, outcome, state, snapshot, events, reply, finallyAt = null, shape } = turn;
  const { key, id, flow, version, medium, direction, from, to, carrier } = call;
  const which = key ?? [id, flow, version, medium, direction, from, to, carrier];
  return [
    which,
    number,
    at,
    status,
    outcome,
    state,
    snapshot,
    events,
    reply,
    finallyAt,
    shape ? idOrRow(shape) : null,
  ];
}

/** Commits turns through the writer's thread, which starts with the first of them. */
export class TurnWriter {
  private worker: Worker | undefined;
  private unsent: Write[] = [];
  private readonly waiting: { resolve(key: number | undefined): void; reject(error: unknown): void }[] = [];

  constructor(private readonly file: string) {}

  readonly commit: Store['commit'] = (turn) => this.write(valuesOf(turn));

  readonly time: Store['time'] = ({ id, carrier }, seconds) => this.write([seconds, id, carrier]);

  /** Every commit must have settled. */
  async close(): Promise<void> {
    const { worker } = this;
    if (!worker) return;
    worker.ref();
    worker.postMessage('close');
    await once(worker, 'exit');
  }

  private write(values: Write): Promise<number | undefined> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      const count = this.unsent.push(values);
      if (count === 1) setImmediate(this.send);
      else if (count >= LOT) this.send();
    });
  }

  private readonly send = (): void => {
    if (!this.unsent.length) return;
    this.worker ??= this.start();
    this.worker.ref();
    this.worker.postMessage(this.unsent);
    this.unsent = [];
  };

  private start(): Worker {
    const worker = new Worker(packagePath('dist/sqlite-writer.js'), { workerData: this.file, execArgv: [] });
    worker.on('message', (written: Written) => {
      if (Array.isArray(written)) {
        for (const [index, { resolve }] of this.waiting.splice(0, written.length).entries())
          resolve(written[index] || undefined);
      } else
        for (const { reject } of this.waiting.splice(0, written.failed)) reject(new Error(written.message));
      if (!this.waiting.length) worker.unref();
    });
    // The next turn starts a new thread.
    worker.on('error', (error) => {
      this.worker = undefined;
      this.unsent = [];
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
    return worker;
  }
}
