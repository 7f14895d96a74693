import type { RequestClient, Twilio } from 'twilio';
import type { CarrierAccount } from '../calls/carrier.js';
import { isLoopback } from '../http/loopback.js';
import type { CarrierName } from '../store/carriers.js';
import { sendText } from './sms/send.js';

/** A carrier that speaks Twilio's protocols, and our credentials with it. The local carrier is one too. */
export interface Account extends CarrierAccount {
  /** A request that is signed with any of these comes from this carrier. */
  readonly tokens: readonly string[];
  /** The REST client. It is loaded when it is first needed. */
  client(): Promise<Twilio>;
  /** The origin of its REST API, when that is not Twilio's own. */
  apiUrl(): Promise<string | undefined>;
  /** Where this carrier last reached our routes. Only a request tells where an application has mounted them. */
  callbackBase?: string;
  /** The address at which this carrier can reach a server that listens at `localUrl`, if there is one. */
  baseUrl(localUrl?: string): string | undefined;
}

/** The settings that say how Twilio and this server reach each other. */
export interface TwilioSettings {
  readonly TWILIO_ACCOUNT_SID?: string;
  readonly TWILIO_AUTH_TOKEN?: string;
  readonly TWILIO_SECONDARY_AUTH_TOKEN?: string;
  readonly TWILIO_API_KEY?: string;
  readonly TWILIO_API_SECRET?: string;
  readonly TWILIO_REGION?: string;
  readonly TWILIO_EDGE?: string;
  readonly TWILIO_FROM_NUMBER?: string;
  readonly TWILIO_API_URL?: string;
  readonly PUBLIC_URL?: string;
  readonly MACHINE_DETECTION_TIMEOUT?: number;
  readonly MACHINE_DETECTION_SPEECH_THRESHOLD?: number;
  readonly MACHINE_DETECTION_SPEECH_END_THRESHOLD?: number;
  readonly MACHINE_DETECTION_SILENCE_TIMEOUT?: number;
}

export interface Credentials {
  readonly accountSid?: string;
  readonly authToken: string;
  /** A second token that is also accepted, while the first is being rotated. */
  readonly secondaryToken?: string;
  /** Used for REST in place of the token. Webhooks are still signed with the token. */
  readonly apiKey?: { readonly sid: string; readonly secret: string };
  readonly region?: string;
  readonly edge?: string;
  readonly from?: string;
  /** The default is the local address, which only a carrier on this machine can reach. */
  readonly baseUrl?: Account['baseUrl'];
  /** Replaces Twilio's own origin. */
  apiUrl(): Promise<string | undefined> | string | undefined;
}

export const CHECK_CREDENTIALS =
  'Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN, or the API key if one is set: "wordscript doctor" says which.';

const REST_TIMEOUT_MS = 10_000;
/** Twilio has retired the host names that give a region without an edge. */
const EDGES: Readonly<Record<string, string>> = {
  us1: 'ashburn',
  ie1: 'dublin',
  au1: 'sydney',
  jp1: 'tokyo',
};

/** A request that gets a 401 has done nothing, so it is sent again with the other token, which is used from then on. */
function tryEither(httpClient: RequestClient, first: string, second: string): void {
  const request = httpClient.request.bind(httpClient);
  let preferred = first;
  httpClient.request = async (options) => {
    const password = preferred;
    const response = await request({ ...options, password });
    if (response.statusCode !== 401) return response;
    preferred = password === first ? second : first;
    return request({ ...options, password: preferred });
  };
}

async function connect(credentials: Credentials): Promise<Twilio> {
  const {
    accountSid,
    authToken,
    secondaryToken,
    apiKey,
    apiUrl,
    region,
    edge = EDGES[region ?? ''],
  } = credentials;
  if (!accountSid) throw new Error('TWILIO_ACCOUNT_SID is not set');
  const { default: twilio } = await import('twilio');
  const base = (await apiUrl())?.replace(/\/$/, '');
  const httpClient = new twilio.RequestClient({ timeout: REST_TIMEOUT_MS });
  if (base) {
    // Setting `baseUrl` is not enough: a configured region or edge rewrites its host.
    const request = httpClient.request.bind(httpClient);
    httpClient.request = (options) =>
      request({ ...options, uri: options.uri.replace(/^https?:\/\/[^/]+/, base) });
  }
  const options = { httpClient, accountSid, region, edge };
  if (apiKey) return twilio(apiKey.sid, apiKey.secret, options);
  if (secondaryToken) tryEither(httpClient, authToken, secondaryToken);
  return twilio(accountSid, authToken, options);
}

export function createAccount(name: CarrierName, credentials: Credentials): Account {
  let origin: Promise<string | undefined> | undefined;
  const apiUrl = (): Promise<string | undefined> => {
    origin ??= Promise.resolve(credentials.apiUrl());
    return origin;
  };
  let connected: Promise<Twilio> | undefined;
  const client = (): Promise<Twilio> => {
    connected ??= connect({ ...credentials, apiUrl });
    return connected;
  };
  return {
    name,
    tokens: [credentials.authToken, credentials.secondaryToken].filter((token) => token !== undefined),
    from: credentials.from,
    client,
    apiUrl,
    baseUrl: credentials.baseUrl ?? ((localUrl) => localUrl),
    async *sendText(text) {
      yield* sendText(await client(), text, this.callbackBase);
    },
    async fetchCall(id) {
      const { status, duration } = await (await client()).calls(id).fetch();
      const over = ['completed', 'busy', 'failed', 'no-answer', 'canceled'].includes(status);
      return { over, seconds: /^\d{1,7}$/.test(duration) ? Number(duration) : undefined };
    },
  };
}

export const isOnThisMachine = (url?: string): boolean => url !== undefined && isLoopback(new URL(url).host);

/** The account that the settings give. A token alone is enough to answer calls, but not to use REST. */
export function twilioAccount(settings: TwilioSettings): Account | undefined {
  const { TWILIO_AUTH_TOKEN: authToken, TWILIO_API_URL: apiUrl, PUBLIC_URL: publicUrl } = settings;
  const { TWILIO_API_KEY: sid, TWILIO_API_SECRET: secret } = settings;
  if (!authToken) return undefined;
  return createAccount('twilio', {
    accountSid: settings.TWILIO_ACCOUNT_SID,
    authToken,
    secondaryToken: settings.TWILIO_SECONDARY_AUTH_TOKEN,
    apiKey: sid && secret ? { sid, secret } : undefined,
    region: settings.TWILIO_REGION,
    edge: settings.TWILIO_EDGE,
    from: settings.TWILIO_FROM_NUMBER,
    apiUrl: () => apiUrl,
    baseUrl(localUrl) {
      if (isOnThisMachine(apiUrl)) return publicUrl ?? localUrl;
      return isOnThisMachine(publicUrl) ? undefined : publicUrl;
    },
  });
}

/** The carrier that a new campaign is bound to. */
export const campaignCarrier = (settings: TwilioSettings, simulate?: boolean): CarrierName =>
  settings.TWILIO_ACCOUNT_SID && !simulate ? 'twilio' : 'local';
