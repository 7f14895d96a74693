import type { CarrierCall } from './call.js';
import { conduct, type Exchange, type Route } from './conduct.js';
import { Conferences } from './conferences.js';
import { handset } from './handset.js';
import type { Line } from './line.js';
import { Queues } from './queues.js';

/** A call whose TwiML is running. */
export interface Connection {
  call: CarrierCall;
  /** Settles when the call first waits or ends. */
  started: Promise<void>;
  /** Never rejects. */
  ended: Promise<void>;
}

/** Holds a carrier's connected calls, inbound and outbound. */
export class Switchboard implements Exchange {
  readonly queues = new Queues();
  readonly conferences = new Conferences();
  closed = false;
  readonly #live = new Map<CarrierCall, Line>();

  constructor(
    readonly maxRedirects: number,
    private readonly idleMs: number,
  ) {}

  /** Starts a line on its first webhook. */
  connect(line: Line, route: Route): Connection {
    // Nobody waits on an abandoned call, so there is nobody to tell if its listener throws.
    const idle = setTimeout(() => call.hangUp().catch(() => {}), this.idleMs).unref();
    const call = handset(
      line,
      () => this.queues.holds(line),
      () => idle.refresh(),
    );
    this.#live.set(call, line);
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    const started = line.start(() =>
      conduct(line, this, route).finally(() => {
        clearTimeout(idle);
        this.#live.delete(call);
        end();
      }),
    );
    return { call, started, ended };
  }

  /** Hangs up every call. */
  async close(): Promise<void> {
    this.closed = true;
    for (const line of this.#live.values()) line.closing.abort();
    await Promise.allSettled([...this.#live.keys()].map((call) => call.hangUp()));
  }
}
