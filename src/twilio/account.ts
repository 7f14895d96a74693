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
  /** The address at which this carrier can reach a server that listens at `localUrl`, if there is one. */
  baseUrl(localUrl?: string): string | undefined;
}

/** The settings that say how Twilio and this server reach each other. */
export interface TwilioSettings {
  readonly TWILIO_ACCOUNT_SID?: string;
  readonly TWILIO_AUTH_TOKEN?: string;
  readonly TWILIO_SECONDARY_AUTH_TOKEN?: string;
  readonly TWILIO_FROM_NUMBER?: string;
  readonly TWILIO_API_URL?: string;
  readonly PUBLIC_URL?: string;
}

export interface Credentials {
  readonly accountSid?: string;
  readonly authToken: string;
  /** A second token that is also accepted, while the first is being rotated. */
  readonly secondaryToken?: string;
  readonly from?: string;
  /** The default is the local address, which only a carrier on this machine can reach. */
  readonly baseUrl?: Account['baseUrl'];
  /** Replaces Twilio's own origin. */
  apiUrl(): Promise<string | undefined> | string | undefined;
}

const REST_TIMEOUT_MS = 10_000;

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

async function connect({ accountSid, authToken, secondaryToken, apiUrl }: Credentials): Promise<Twilio> {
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
  if (secondaryToken) tryEither(httpClient, authToken, secondaryToken);
  return twilio(accountSid, authToken, { httpClient });
}

export function createAccount(name: CarrierName, credentials: Credentials): Account {
  let connected: Promise<Twilio> | undefined;
  const client = (): Promise<Twilio> => {
    connected ??= connect(credentials);
    return connected;
  };
  return {
    name,
    tokens: [credentials.authToken, credentials.secondaryToken].filter((token) => token !== undefined),
    from: credentials.from,
    client,
    baseUrl: credentials.baseUrl ?? ((localUrl) => localUrl),
    sendText: async (text) => sendText(await client(), text),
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
  if (!authToken) return undefined;
  return createAccount('twilio', {
    accountSid: settings.TWILIO_ACCOUNT_SID,
    authToken,
    secondaryToken: settings.TWILIO_SECONDARY_AUTH_TOKEN,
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
