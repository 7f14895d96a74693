import type { Exchange, Reply } from '../calls/exchange.js';
import type { Expiry } from '../calls/expiry.js';
import type { Flows } from '../calls/flows.js';
import type { Outages } from '../calls/outages.js';
import type { Logger } from '../contracts/logger.js';
import type { Store, StoredCall } from '../store/store.js';

/** What SMS and chat are built from. */
export interface TextParts {
  readonly exchange: Exchange;
  readonly expiry: Expiry;
  readonly flows: Flows;
  readonly store: Store;
  readonly outages: Outages;
  readonly logger: Logger;
}

/** What a conversation's last turn waits for. */
export async function waitOf({ exchange }: TextParts, call: StoredCall): Promise<Reply['wait']> {
  const [reply] = await exchange.replies(call, call.turn);
  return reply?.wait ?? { kind: 'end', reason: 'failed' };
}
