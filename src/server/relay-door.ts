import type { Door } from '../channels/door.js';
import { createWebhooks } from '../channels/twilio/webhooks.js';
import type { Core } from './core.js';

/** Phone calls: Twilio's webhooks and its sockets. */
export function relayDoor({ exchange, flows, store, logger, accounts, campaigns, settings }: Core): Door {
  const { PUBLIC_URL: publicUrl } = settings;
  return {
    handle: createWebhooks({
      exchange,
      flows,
      store,
      logger,
      accounts: accounts.all,
      outbound: campaigns.dialer,
      publicUrl,
    }),
  };
}
