import { UserError } from '../contracts/user-error.js';

interface Tunnel {
  readonly name?: string;
  readonly url?: string;
  readonly public_url?: string;
  readonly upstream?: { readonly url?: string };
  readonly config?: { readonly addr?: string };
}

/** The public address that a running ngrok agent gives to a local port. */
export async function ngrokUrl(
  port: number,
  api = process.env.NGROK_API_URL || 'http://127.0.0.1:4040',
): Promise<string> {
  const list = async (kind: string): Promise<Tunnel[]> => {
    const response = await fetch(`${api.replace(/\/(api\/?)?$/, '')}/api/${kind}`, {
      signal: AbortSignal.timeout(3000),
    });
    return (response.ok && ((await response.json()) as Record<string, Tunnel[]>)[kind]) || [];
  };
  const mend =
    'Start it with "ngrok start --all --config ngrok.yml" (see docs/guides/twilio.md), then try again.';
  let tunnels: Tunnel[];
  try {
    tunnels = await list('endpoints');
    // Older agents have only this list.
    if (!tunnels.length) tunnels = await list('tunnels');
  } catch {
    throw new UserError(`No ngrok agent answers at ${api}. ${mend}`);
  }
  const secure = tunnels.filter(({ url, public_url }) => (url ?? public_url)?.startsWith('https://'));
  const toPort = ({ upstream, config }: Tunnel): boolean =>
    new RegExp(`(^|:)${port}/?$`).test(upstream?.url ?? config?.addr ?? '');
  const chosen =
    secure.find(toPort) ??
    secure.find(({ name }) => name === 'wordscript') ??
    (secure.length === 1 ? secure[0] : undefined);
  const url = chosen?.url ?? chosen?.public_url;
  if (!url) throw new UserError(`ngrok has no https endpoint for port ${port}. ${mend}`);
  return url.replace(/\/$/, '');
}
