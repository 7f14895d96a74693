import type { IncomingMessage, ServerResponse } from 'node:http';
import type { CallOptions, CarrierCall } from './call.js';
import { Deliveries, type SentMessage, type Undelivered } from './deliveries.js';
import { webUrl } from './identifiers.js';
import { type Account, Line } from './line.js';
import { OptOuts } from './opt-outs.js';
import type { PlacedCall } from './outbound/placement.js';
import { type Faults, type Population, usualFaults, usualPopulation } from './outbound/population.js';
import { Trunk } from './outbound/trunk.js';
import { accountRoutes } from './rest/account.js';
import { callRoutes } from './rest/calls.js';
import { restHandler } from './rest/handler.js';
import { messageRoutes } from './rest/messages.js';
import { numberRoutes } from './rest/numbers.js';
import { Switchboard } from './switchboard.js';
import { deliverText, type TextOptions, type TextResult } from './texts.js';
import type { Webhook } from './webhook.js';

export type { CallEvent, CallOptions, CarrierCall } from './call.js';
export type { Callee } from './outbound/population.js';

/** How a local carrier is set up. */
export interface CarrierOptions extends Account {
  /** The account's phone numbers. Calls go to the first unless they name another. */
  numbers?: string[];
  /** Other numbers that it may show as its caller ID. */
  verified?: string[];
  /** The secrets of its standard API keys, by their SIDs. */
  apiKeys?: Record<string, string>;
  /** Whether REST calls it a trial account. A trial's limits are not played. */
  trial?: boolean;
  /** How many documents may follow one another without waiting for the caller. Default 500. */
  maxRedirects?: number;
  /** A caller who does nothing for this long, in real time, hangs up. Default one hour. */
  idleMs?: number;
  /** Who is at a number when it is called. By default mostly people, and the same in every run. */
  population?: Population;
  /** What goes wrong with a request to place a call. By default a few are refused or dropped. */
  faults?: Faults;
  /** Which texts do not arrive, and why. By default all do. */
  undelivered?: Undelivered;
}

/** A strict local stand-in for Twilio. */
export interface Carrier {
  /** Rings an inbound call; resolves once the call waits for the caller or has ended. */
  call(options: CallOptions): Promise<CarrierCall>;
  /** Delivers an inbound text; resolves with the replies. */
  text(options: TextOptions): Promise<TextResult>;
  /** Twilio's REST API. It reads its own body, and works at the root or under a prefix. */
  rest(request: IncomingMessage, response: ServerResponse): void;
  /** The latest 1,000 texts sent through REST, oldest first. */
  readonly messages: SentMessage[];
  /** The latest 100,000 calls accepted through REST, oldest first. */
  readonly placed: readonly PlacedCall[];
  /** Hangs up every call and refuses new ones. */
  close(): Promise<void>;
}

function webhookAt(text: string): Webhook {
  const url = webUrl(text);
  if (!url) throw new Error(`"${text}" is not a webhook's address. Give a whole http or https URL.`);
  return { url };
}

/** Makes a carrier. It opens no port: mount `rest` where it is needed. */
export function createCarrier(options: CarrierOptions): Carrier {
  const {
    accountSid,
    authToken,
    numbers = ['+12025550100'],
    verified = [],
    maxRedirects = 500,
    idleMs = 3_600_000,
    population = usualPopulation,
    faults = usualFaults,
  } = options;
  if (!accountSid || !authToken) throw new Error('The local carrier needs an accountSid and an authToken.');
  const switchboard = new Switchboard(maxRedirects, idleMs);
  const trunk = new Trunk(options, switchboard, population);
  const messages: SentMessage[] = [];
  const optOuts = new OptOuts();
  const deliveries = new Deliveries(options, options.undelivered ?? (() => undefined));

  function endsOf({ from = '+12025550123', to = numbers[0] ?? '+12025550100' }: Partial<CallOptions>) {
    if (switchboard.closed) throw new Error('The local carrier is closed.');
    return { from, to };
  }

  return {
    messages,
    placed: trunk.placed,
    rest: restHandler(options, [
      ...accountRoutes(accountSid, options.trial ?? false, verified),
      ...callRoutes(accountSid, [...numbers, ...verified], trunk, faults),
      ...messageRoutes(accountSid, messages, optOuts, deliveries),
      ...numberRoutes(accountSid, numbers),
    ]),

    async call(ring) {
      const route = {
        voice: webhookAt(ring.url),
        fallback: ring.fallbackUrl ? webhookAt(ring.fallbackUrl) : undefined,
        status: ring.statusUrl ? webhookAt(ring.statusUrl) : undefined,
      };
      const line = new Line(options, { ...ring, ...endsOf(ring) });
      const { call, started } = switchboard.connect(line, route);
      await started;
      return call;
    },

    async text(text) {
      return deliverText(options, optOuts, deliveries, webhookAt(text.url), { ...text, ...endsOf(text) });
    },

    async close() {
      await Promise.all([switchboard.close(), trunk.close()]);
      await deliveries.settled();
    },
  };
}
