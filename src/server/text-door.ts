import { Expiry } from '../calls/expiry.js';
import { chatDoor } from '../channels/chat/door.js';
import { type Door, joinDoors } from '../http/door.js';
import { createSmsWebhook } from '../twilio/sms/webhook.js';
import type { Core } from './core.js';

/** Conversations in writing: SMS and web chat. */
export function textDoor({ exchange, flows, store, outages, logger, accounts, settings }: Core): Door {
  const { PUBLIC_URL: publicUrl, CHAT_ORIGINS: origins, CHAT_RATE_LIMIT: rateLimit } = settings;
  // The server has no TLS of its own, so an https address means that something stands before it.
  const proxies = settings.CHAT_PROXIES ?? (publicUrl?.startsWith('https:') ? 1 : 0);
  const expiry = new Expiry({ store, exchange, logger });
  const parts = { exchange, expiry, flows, store, outages, logger, accounts: accounts.all, publicUrl };
  return joinDoors([
    { handle: createSmsWebhook(parts), close: () => expiry.close() },
    chatDoor(parts, { origins, rateLimit, proxies }),
  ]);
}
