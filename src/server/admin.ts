import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestHandler } from 'express';
import { adminToken } from '../project/keys.js';
import type { Settings } from '../project/settings.js';
import { Guesses } from './guesses.js';

const HOUR = 3_600_000;

/** How long a pass is good for: the one in the printed link, and the one in the console's cookie. */
export const LIFETIME = { link: 12 * HOUR, session: 7 * 24 * HOUR } as const;

export const TOO_MANY = 'Too many wrong tokens have come from this address. Try again in a minute.';

type Purpose = keyof typeof LIFETIME;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Compares in constant time, whatever the lengths. */
const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(digest(given), digest(expected));

/** Whether a token is short or plain enough to be guessed. */
const isWeak = (token: string): boolean =>
  token.length < 16 ||
  new Set(token).size < 6 ||
  (token.length < 32 && /admin|password|secret|token|change.?me|wordscript|12345|qwerty/i.test(token));

const bearerOf = ({ headers }: IncomingMessage): string | undefined =>
  /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];

/**
 * Tells operators from everyone else. Passes are signed with the admin token and stored nowhere, so every process
 * that has the token honours them, and a new token ends them all.
 */
export class Admin {
  /** Cookies know no ports, so two projects on one machine need two names. */
  readonly cookie: string;
  /** What to tell the operator, when strangers can reach a token that they could guess. */
  readonly warning: string | undefined;
  /** These are told of each session that signs out. */
  readonly signOuts = new Set<(session: string) => void>();
  readonly #guesses = new Guesses();
  readonly #token: string;
  readonly #publicOrigin: string | undefined;

  constructor(settings: Settings) {
    this.#token = adminToken(settings);
    this.#publicOrigin = settings.PUBLIC_URL && new URL(settings.PUBLIC_URL).origin;
    this.cookie = `wordscript-${this.#sign('cookie').slice(0, 6)}`;
    const isReachable =
      settings.PUBLIC_URL || !/^(localhost|::1|127\..*)$/.test(settings.HOST ?? 'localhost');
    if (isReachable && isWeak(this.#token)) {
      this.warning =
        'WORDSCRIPT_ADMIN_TOKEN is weak, and this server can be reached from outside. Whoever guesses it can read every call and dial anyone. Set it to the output of: openssl rand -hex 24';
    }
  }

  /**
   * Waits, when a token comes from a client that has sent many wrong ones; false when it cannot be tried for now.
   * A weak token waits even when it is right, or a quick answer would give it away. Cookies never wait.
   */
  async pace(request: IncomingMessage, given = bearerOf(request)): Promise<boolean> {
    if (given === undefined || (this.isToken(given) && !isWeak(given))) return true;
    const delay = this.#guesses.delay(request, !this.isToken(given));
    if (delay) await sleep(delay, undefined, { ref: false });
    return delay !== undefined;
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

  /** The pass in a request's cookie, or nothing. All the tabs of one browser have the same. */
  sessionOf({ headers }: IncomingMessage): string {
    const pair = headers.cookie?.split(/; */).find((each) => each.startsWith(`${this.cookie}=`));
    return pair?.slice(this.cookie.length + 1) ?? '';
  }

  #hasToken(request: IncomingMessage): boolean {
    return this.isToken(bearerOf(request) ?? '');
  }

  #hasCookie(request: IncomingMessage): boolean {
    return this.isPass('session', this.sessionOf(request));
  }

  #sign(text: string): string {
    return createHmac('sha256', this.#token).update(`console ${text}`).digest('hex').slice(0, 32);
  }
}

/** Lets through only requests that bear the admin token, or that the signed-in console makes. */
export function adminGuard(admin: Admin): RequestHandler {
  return async (request, response, next) => {
    response.set({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    if (!(await admin.pace(request)))
      return void response.status(429).set('retry-after', '20').json({ error: TOO_MANY });
    const status = admin.refusal(request);
    if (!status) return next();
    if (status === 403)
      return void response.status(403).json({ error: "The console's cookie works only on its own pages." });
    response.status(401).set('www-authenticate', 'Bearer');
    response.json({ error: 'This needs the admin token, as "Authorization: Bearer …".' });
  };
}
