import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { RequestHandler } from 'express';
import { adminToken } from '../project/keys.js';
import type { Settings } from '../project/settings.js';

const HOUR = 3_600_000;

/** How long a pass is good for: the one in the printed link, and the one in the console's cookie. */
export const LIFETIME = { link: 12 * HOUR, session: 7 * 24 * HOUR } as const;

type Purpose = keyof typeof LIFETIME;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Compares in constant time, whatever the lengths. */
const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(digest(given), digest(expected));

/**
 * Tells operators from everyone else. Passes are signed with the admin token and stored nowhere, so every process
 * that has the token honours them, and a new token ends them all.
 */
export class Admin {
  /** Cookies know no ports, so two projects on one machine need two names. */
  readonly cookie: string;
  readonly #token: string;
  readonly #publicOrigin: string | undefined;

  constructor(settings: Settings) {
    this.#token = adminToken(settings);
    this.#publicOrigin = settings.PUBLIC_URL && new URL(settings.PUBLIC_URL).origin;
    this.cookie = `wordscript-${this.#sign('cookie').slice(0, 6)}`;
  }

  isToken(given: string): boolean {
    return isSameSecret(given, this.#token);
  }

  pass(purpose: Purpose): string {
    const expiry = (Date.now() + LIFETIME[purpose]).toString(36);
    return `${expiry}-${this.#sign(`${purpose} ${expiry}`)}`;
  }

  isPass(purpose: Purpose, given: string): boolean {
    const [expiry = ''] = given.split('-');
    const genuine = isSameSecret(given, `${expiry}-${this.#sign(`${purpose} ${expiry}`)}`);
    return genuine && Number.parseInt(expiry, 36) > Date.now();
  }

  /** Whether a request has the token or the cookie, wherever it was made. */
  knows(request: IncomingMessage): boolean {
    return this.#hasToken(request) || this.#hasCookie(request);
  }

  /** Whether no page of another origin can have made a request. SameSite alone lets in another port or subdomain. */
  isOwn({ method, headers: { origin, host, upgrade, 'sec-fetch-site': site } }: IncomingMessage): boolean {
    if (site) return site === 'same-origin' || site === 'none';
    if (origin) return [`http://${host}`, `https://${host}`, this.#publicOrigin].includes(origin);
    return (method === 'GET' || method === 'HEAD') && !upgrade;
  }

  /** The status with which a request to the API or for a socket is refused, if it is. */
  refusal(request: IncomingMessage): 401 | 403 | undefined {
    if (this.#hasToken(request)) return undefined;
    if (!this.#hasCookie(request)) return 401;
    return this.isOwn(request) ? undefined : 403;
  }

  #hasToken({ headers }: IncomingMessage): boolean {
    return this.isToken(/^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
  }

  #hasCookie({ headers }: IncomingMessage): boolean {
    const pair = headers.cookie?.split(/; */).find((each) => each.startsWith(`${this.cookie}=`));
    return pair !== undefined && this.isPass('session', pair.slice(this.cookie.length + 1));
  }

  #sign(text: string): string {
    return createHmac('sha256', this.#token).update(`console ${text}`).digest('hex').slice(0, 32);
  }
}

/** Lets through only requests that bear the admin token, or that the signed-in console makes. */
export function adminGuard(admin: Admin): RequestHandler {
  return (request, response, next) => {
    response.set({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    const status = admin.refusal(request);
    if (!status) return next();
    if (status === 403)
      return void response.status(403).json({ error: "The console's cookie works only on its own pages." });
    response.status(401).set('www-authenticate', 'Bearer');
    response.json({ error: 'This needs the admin token, as "Authorization: Bearer …".' });
  };
}
