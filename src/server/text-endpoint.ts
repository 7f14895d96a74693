import { Expiry } from '../calls/expiry.js';
import { chatEndpoint } from '../channels/chat/endpoint.js';
import { type Endpoint, joinEndpoints } from '../http/endpoint.js';
import { trialCarrierOf } from '../twilio/request.js';
import { createSmsWebhook } from '../twilio/sms/webhook.js';
import type { Core } from './core.js';

/** Conversations in writing: SMS and web chat. */
export function textEndpoint({
  exchange,
  flows,
  store,
  outages,
  logger,
  accounts,
  settings,
}: Core): Endpoint {
  const { PUBLIC_URL: publicUrl, CHAT_ORIGINS: origins, CHAT_RATE_LIMIT: rateLimit } = settings;
  // The server has no TLS of its own, so an https address means that something stands before it.
  const proxies = settings.CHAT_PROXIES ?? (publicUrl?.startsWith('https:') ? 1 : 0);
  const expiry = new Expiry({ store, exchange, logger });
  const parts = { exchange, expiry, flows, store, outages, logger };
  return joinEndpoints([
    { handle: createSmsWebhook(parts, accounts.all, publicUrl), close: () => expiry.close() },
    chatEndpoint(parts, {
      origins,
      rateLimit,
      proxies,
      publicUrl,
      trialCarrier: (request) => trialCarrierOf(request, accounts.all, publicUrl),
    }),
  ]);
}
