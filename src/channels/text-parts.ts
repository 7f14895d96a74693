import type { Logger } from '../engine/logger.js';
import type { Seal } from '../store/seal.js';
import type { Store, StoredCall } from '../store/store.js';
import type { Exchange, Reply } from './exchange.js';
import type { Expiry } from './expiry.js';
import type { Flows } from './flows.js';
import type { Account } from './twilio/account.js';

/** What SMS and chat are built from. */
export interface TextParts {
  readonly exchange: Exchange;
  readonly expiry: Expiry;
  readonly flows: Flows;
  readonly store: Store;
  readonly seal: Seal;
  readonly logger: Logger;
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
}

/** What a conversation's last turn waits for. */
export async function waitOf({ store, seal }: TextParts, call: StoredCall): Promise<Reply['wait']> {
  const reply = await store.reply(call, call.turn);
  return reply === undefined ? { kind: 'end', reason: 'failed' } : seal.read<Reply>(reply).wait;
}
