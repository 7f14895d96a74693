import type { Registry } from '../contracts/registry.js';
import { Runnable } from '../conversation/runnable.js';
import type { Store } from '../store/store.js';
import { readDefinition } from '../store/versions.js';

/** Versions that only calls in progress still use. More than these are read from the store again. */
const MOST_RETIRED = 20;

export interface Served {
  readonly version: string;
  readonly flow: Runnable;
}

/** The flows that new calls get, and the older versions that calls in progress keep. */
export class Flows {
  /** By name. A script that has never compiled is there with no version. */
  private readonly named = new Map<string, Served | undefined>();
  private readonly current = new Map<string, Runnable>();
  private readonly retired = new Map<string, Promise<Runnable>>();

  constructor(
    private readonly store: Store,
    private readonly registry: Registry,
  ) {}

  get names(): string[] {
    return [...this.named.keys()].sort();
  }

  has(name: string): boolean {
    return this.named.has(name);
  }

  get(name: string): Served | undefined {
    return this.named.get(name);
  }

  set(name: string, served: Served | undefined): void {
    this.delete(name);
    this.named.set(name, served);
    if (served) this.current.set(served.version, served.flow);
  }

  delete(name: string): void {
    const old = this.named.get(name);
    this.named.delete(name);
    if (!old) return;
    this.current.delete(old.version);
    this.retire(old.version, Promise.resolve(old.flow));
  }

  version(id: string): Runnable | Promise<Runnable> {
    const known = this.current.get(id);
    if (known) return known;
    const flow =
      this.retired.get(id) ??
      readDefinition(this.store, id).then((definition) => Runnable.from(definition, this.registry));
    this.retire(id, flow);
    flow.catch(() => this.retired.delete(id));
    return flow;
  }

  private retire(id: string, flow: Promise<Runnable>): void {
    this.retired.delete(id);
    this.retired.set(id, flow);
    const [oldest] = this.retired.keys();
    if (oldest !== undefined && this.retired.size > MOST_RETIRED) this.retired.delete(oldest);
  }
}
