import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { LATE, orLate } from '../contracts/deadline.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import { destinationOf } from '../conversation/destination.js';
import { addToDnc } from '../store/dnc.js';
import { otherPartyOf } from '../store/follow-ups.js';
import type { NewCall, Store } from '../store/store.js';
import type { DncRow } from '../store/tables.js';
import type { Outages } from './outages.js';

/** How long the dialer waits for the spool to empty, before it puts off its next call. */
const LISTED_WITHIN_MS = 1000;

type Entry = Omit<DncRow, 'added_at'>;

/** An entry is the name of an empty file. It cannot be half written, and it needs next to no room on a full disk. */
const nameOf = ({ phone, carrier, reason, call }: Entry): string =>
  [phone, carrier, reason, call?.slice(0, 50) ?? ''].map(encodeURIComponent).join(',');

function entryOf(name: string): Entry | undefined {
  if (!/^%2B\d+(,[^,]*){3}$/.test(name)) return undefined;
  const [phone = '', carrier = '', reason = '', call] = name.split(',').map(decodeURIComponent);
  return { phone, carrier, reason, call: call || null };
}

function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags, 0o600);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Puts numbers on the do-not-call list. Each is first written to a spool on the local disk, and stays there until the
 * database has it, so it outlives an outage and a restart.
 */
export class OptOuts {
  private readonly listing = new Map<string, Promise<void>>();

  constructor(
    private readonly spool: string,
    private readonly parts: { store: Store; outages: Outages; logger: Logger },
  ) {}

  /**
   * Lists the other party of a conversation. The wish is on disk when this returns, and in the database when it
   * resolves. Undefined means that they have no phone number.
   */
  add(
    call: Pick<NewCall, 'carrier' | 'direction' | 'from' | 'to'> & { id: string | null },
    reason = 'opted out',
  ): Promise<void> | undefined {
    const destination = destinationOf(otherPartyOf(call) ?? '');
    if (destination?.kind !== 'number') return undefined;
    const entry = { phone: destination.address, carrier: call.carrier, reason, call: call.id };
    const name = nameOf(entry);
    if (!this.listing.has(name)) this.write(name);
    return this.list(name, entry);
  }

  /** Lists what any process has left in the spool, and tells whether all of it is listed now. */
  async allListed(): Promise<boolean> {
    for (const name of existsSync(this.spool) ? readdirSync(this.spool) : []) {
      const entry = entryOf(name);
      if (entry) this.list(name, entry);
    }
    if (!this.listing.size) return true;
    return (await orLate(Promise.all(this.listing.values()), LISTED_WITHIN_MS).catch(() => LATE)) !== LATE;
  }

  private write(name: string): void {
    try {
      mkdirSync(this.spool, { recursive: true, mode: 0o700 });
      sync(join(this.spool, name), 'w');
      // Windows cannot sync a folder.
      if (process.platform !== 'win32') sync(this.spool, 'r');
    } catch (error) {
      const risk = 'It is lost if the server stops before the database takes it.';
      this.parts.logger.error(
        {},
        `An opt-out cannot be written to ${this.spool}: ${messageOf(error)}. ${risk}`,
      );
    }
  }

  private list(name: string, entry: Entry): Promise<void> {
    const { store, outages, logger } = this.parts;
    const known = this.listing.get(name);
    if (known) return known;
    const listed = outages
      .retryUntilRecovery(() => addToDnc(store.db, [entry]))
      .then(() => rm(join(this.spool, name), { force: true }).catch(() => {}))
      .finally(() => this.listing.delete(name));
    listed.catch((error) =>
      logger.error(
        { call: entry.call },
        `An opt-out is not listed yet, so nothing is dialed: ${messageOf(error)}`,
      ),
    );
    this.listing.set(name, listed);
    return listed;
  }
}
