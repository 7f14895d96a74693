import type { Twilio } from 'twilio';

/** A carrier, and our credentials with it. The local carrier differs from Twilio in these alone. */
export interface Account {
  readonly name: 'twilio' | 'local';
  /** A request that is signed with any of these comes from this carrier. */
  readonly tokens: readonly string[];
  readonly from?: string;
  /** The REST client. It is loaded when it is first needed. */
  client(): Promise<Twilio>;
}

export interface Credentials {
  readonly accountSid?: string;
  readonly authToken: string;
  readonly from?: string;
  /** In place of Twilio's own origin. */
  apiUrl(): Promise<string | undefined> | string | undefined;
}

const REST_TIMEOUT = 10_000;

async function connect({ accountSid, authToken, apiUrl }: Credentials): Promise<Twilio> {
  if (!accountSid) throw new Error('TWILIO_ACCOUNT_SID is not set');
  const { default: twilio } = await import('twilio');
  const base = (await apiUrl())?.replace(/\/$/, '');
  const httpClient = new twilio.RequestClient({ timeout: REST_TIMEOUT });
  if (base) {
    // Setting `baseUrl` is not enough: a configured region or edge rewrites its host.
    const request = httpClient.request.bind(httpClient);
    httpClient.request = (options) =>
      request({ ...options, uri: options.uri.replace(/^https?:\/\/[^/]+/, base) });
  }
  return twilio(accountSid, authToken, { httpClient });
}

export function createAccount(name: Account['name'], credentials: Credentials): Account {
  let client: Promise<Twilio> | undefined;
  return {
    name,
    tokens: [credentials.authToken],
    from: credentials.from,
    client: () => {
      client ??= connect(credentials);
      return client;
    },
  };
}
