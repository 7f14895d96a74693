import type { RequestClient, Twilio } from 'twilio';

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
  /** While the token is being rotated, the other of the old and the new. */
  readonly secondaryToken?: string;
  readonly from?: string;
  /** In place of Twilio's own origin. */
  apiUrl(): Promise<string | undefined> | string | undefined;
}

const REST_TIMEOUT = 10_000;

/** A request that is refused its token has done nothing, so it goes again with the other, which is then kept to. */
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
  const httpClient = new twilio.RequestClient({ timeout: REST_TIMEOUT });
  if (base) {
    // Setting `baseUrl` is not enough: a configured region or edge rewrites its host.
    const request = httpClient.request.bind(httpClient);
    httpClient.request = (options) =>
      request({ ...options, uri: options.uri.replace(/^https?:\/\/[^/]+/, base) });
  }
  if (secondaryToken) tryEither(httpClient, authToken, secondaryToken);
  return twilio(accountSid, authToken, { httpClient });
}

export function createAccount(name: Account['name'], credentials: Credentials): Account {
  let client: Promise<Twilio> | undefined;
  return {
    name,
    tokens: [credentials.authToken, credentials.secondaryToken].filter((token) => token !== undefined),
    from: credentials.from,
    client: () => {
      client ??= connect(credentials);
      return client;
    },
  };
}
