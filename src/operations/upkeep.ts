import { setTimeout as sleep } from 'node:timers/promises';
import type { Flows } from '../calls/flows.js';
import { messageOf } from '../contracts/logger.js';
import { OpenCalls } from './open-calls.js';
import { removeExpired } from './retention.js';
import { removeSpentAudio } from './spent-audio.js';
import { type SweepParts, sweep } from './sweep.js';
import { keepServed } from './unused-versions.js';

const INTERVAL = 3_600_000;

interface UpkeepParts extends SweepParts {
  readonly flows: Flows;
  readonly settings: { readonly RETENTION_DAYS?: number };
}

/** What a server does for its store, when it starts and then each hour. */
export class Upkeep {
  readonly open: OpenCalls;
  private readonly stop = new AbortController();
  private running: Promise<void> | undefined;

  constructor(private readonly parts: UpkeepParts) {
    this.open = new OpenCalls(parts.store.db, this.stop.signal);
  }

  start(): void {
    this.running = this.repeat();
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
  }

  async pass(): Promise<void> {
    const { store, flows, logger, settings } = this.parts;
    const { signal } = this.stop;
    await keepServed(store.db, flows);
    await sweep(this.parts, await this.open.list(), signal);
    await removeSpentAudio(store.db, signal);
    if (!settings.RETENTION_DAYS) return;
    const removed = await removeExpired(store, settings.RETENTION_DAYS, signal);
    if (Object.values(removed).some(Boolean))
      logger.info(removed, `Removed what was older than RETENTION_DAYS (${settings.RETENTION_DAYS}).`);
  }

  private async repeat(): Promise<void> {
    const { signal } = this.stop;
    while (!signal.aborted) {
      await this.pass().catch((error) => {
        if (!signal.aborted) this.parts.logger.error({}, `The store's upkeep failed: ${messageOf(error)}`);
      });
      await sleep(INTERVAL, undefined, { signal, ref: false }).catch(() => {});
    }
  }
}
