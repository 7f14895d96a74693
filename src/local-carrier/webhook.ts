import { randomUUID } from 'node:crypto';
import { Fault } from './fault.js';
import { NoReply, type Pool, type Reply, send, shown } from './http.js';
import { webUrl } from './identifiers.js';
import { sign } from './signature.js';

const MAX_HTTP_REDIRECTS = 10;

/** A request to an application. */
export interface Webhook {
  url: URL;
  /** POST unless this is `GET`. */
  method?: string;
  params?: Record<string, string>;
}

/** The connection overrides in a URL's fragment, held to Twilio's ranges. */
function overrides(url: URL) {
  const given = new URLSearchParams(url.hash.slice(1));
  const read = (key: string, least: number, most: number, usual: number): number => {
    const value = given.get(key) ?? '';
    return /^\d+$/.test(value) ? Math.min(Math.max(Number(value), least), most) : usual;
  };
  return {
    connectMs: read('ct', 100, 10_000, 5000),
    readMs: read('rt', 100, 15_000, 15_000),
    deadline: Date.now() + read('tt', 100, 15_000, 15_000),
    retries: read('rc', 0, 5, 1),
    triggers: (given.get('rp') ?? 'ct').split(','),
  };
}

type Policy = ReturnType<typeof overrides>;

/** Makes one call's requests as Twilio does: signed, retried, redirected, and with its cookies. */
export class WebhookClient {
  readonly #cookies = new Map<string, Map<string, string>>();

  constructor(
    private readonly authToken: string,
    private readonly pool?: Pool,
  ) {}

  /** Gives a 2xx reply or throws a Fault. A redirect to a URL that `follows` refuses is given as it is. */
  async request(webhook: Webhook, follows: (url: URL) => boolean = () => true): Promise<Reply> {
    const policy = overrides(webhook.url);
    let next = webhook;
    for (let hops = 0; hops <= MAX_HTTP_REDIRECTS; hops++) {
      const reply = await this.#persist(next, policy);
      if (reply.status < 300) return reply;
      const { location } = reply.headers;
      const url = reply.status < 400 && location ? webUrl(location, next.url) : undefined;
      if (!url) throw new Fault(11200, `${shown(next.url)} answered with HTTP ${reply.status}.`);
      if (!follows(url)) return reply;
      const { Digits: _lostOnRedirect, ...params } = next.params ?? {};
      next = { url, params, method: reply.status === 303 ? 'GET' : next.method };
    }
    throw new Fault(11215, `${shown(webhook.url)} led to more than ${MAX_HTTP_REDIRECTS} HTTP redirects.`);
  }

  async #persist(webhook: Webhook, policy: Policy): Promise<Reply> {
    const token = randomUUID();
    for (let tries = 0; ; tries++) {
      const retries = (trigger: string): boolean =>
        tries < policy.retries &&
        Date.now() < policy.deadline &&
        (policy.triggers.includes(trigger) || policy.triggers.includes('all'));
      try {
        const reply = await this.#attempt(webhook, policy, token);
        if (reply.status < 400 || !retries(reply.status < 500 ? '4xx' : '5xx')) return reply;
      } catch (error) {
        if (!(error instanceof NoReply && retries(error.trigger))) throw error;
      }
    }
  }

  async #attempt(
    { url: target, method, params = {} }: Webhook,
    policy: Policy,
    token: string,
  ): Promise<Reply> {
    const url = new URL(target);
    const form = new URLSearchParams(params).toString();
    const posting = method !== 'GET';
    if (!posting && form) url.search = url.search ? `${url.search}&${form}` : form;
    const jar = this.#cookies.get(url.host) ?? new Map<string, string>();
    const reply = await send({
      url,
      body: posting ? form : undefined,
      pool: this.pool,
      connectMs: policy.connectMs,
      readMs: Math.max(1, Math.min(policy.readMs, policy.deadline - Date.now())),
      headers: {
        'User-Agent': 'TwilioProxy/1.1',
        'X-Twilio-Signature': sign(this.authToken, url, posting ? params : {}),
        'I-Twilio-Idempotency-Token': token,
        ...(posting && { 'Content-Type': 'application/x-www-form-urlencoded; charset=UTF-8' }),
        ...(jar.size > 0 && { Cookie: [...jar.values()].join('; ') }),
      },
    });
    for (const header of reply.headers['set-cookie'] ?? []) {
      const [pair = ''] = header.split(';');
      this.#cookies.set(url.host, jar.set(pair.split('=')[0] ?? '', pair));
    }
    // Relative URLs resolve against the address asked for, without the parameters of a GET.
    return { ...reply, url: target };
  }
}
