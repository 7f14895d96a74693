import { registryOf } from '../conversation/engine.js';
import { type Endpoint, joinEndpoints } from '../http/endpoint.js';
import { sealingSecret } from '../project/keys.js';
import { Streams } from '../twilio/audio/streams.js';
import { createCallbacks } from '../twilio/callbacks.js';
import { createWebhooks } from '../twilio/phone/webhooks.js';
import { Relay } from '../twilio/relay/relay.js';
import { Tickets } from '../twilio/sockets/tickets.js';
import type { Core } from './core.js';

/** Phone calls: Twilio's webhooks and its sockets. */
export function phoneEndpoint(core: Core): Endpoint {
  const { exchange, flows, store, logger, accounts, campaigns, settings, engine, load, outages } = core;
  const parts = {
    exchange,
    flows,
    store,
    handovers: registryOf(engine).handover,
    load,
    outages,
    fallbackNumber: settings.FALLBACK_NUMBER,
    logger,
    accounts: accounts.all,
    publicUrl: settings.PUBLIC_URL,
    tickets: new Tickets(sealingSecret(settings)),
  };
  const relay = new Relay(parts);
  const streams = new Streams(parts, registryOf(engine).hooks.audio.didReceive);
  const handle = createWebhooks({ ...parts, outbound: campaigns.dialer, relay, streams });
  return joinEndpoints([{ handle }, { handle: createCallbacks(parts) }, relay, streams]);
}
