import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Fault } from '../fault.js';
import type { Account } from '../line.js';
import { Dropped, type RestRoute } from './route.js';

const MAX_BODY = 100_000;
const PATH = /\/2010-04-01\/Accounts\/([^/]+?)(?:\/(.+?))?(?:\.json|(?<=\.mp3))$/;
const HTTP_STATUS: Record<number, number> = {
  20003: 401,
  20004: 405,
  20404: 404,
  20413: 413,
  20429: 429,
  20500: 500,
  20503: 503,
};

/** An account, with the secret of each of its standard API keys. */
interface RestAccount extends Account {
  apiKeys?: Record<string, string>;
}

function isAuthorized(logins: [string, string][], header = ''): boolean {
  // Digests have one length, so the comparison reveals neither the token nor its size.
  const digest = (value: string | Buffer): Buffer => createHash('sha256').update(value).digest();
  const given = Buffer.from(/^Basic (\S+)$/i.exec(header)?.[1] ?? '', 'base64');
  return logins.some((login) => timingSafeEqual(digest(given), digest(login.join(':'))));
}

async function readForm(
  request: IncomingMessage & { body?: Record<string, string | string[]> },
): Promise<URLSearchParams> {
  // A body parser earlier in an Express app has already drained the stream.
  if (request.readableEnded) {
    const fields = Object.entries(request.body ?? {});
    return new URLSearchParams(
      fields.flatMap(([name, values]) => [values].flat().map((value): [string, string] => [name, value])),
    );
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BODY) throw new Fault(20413, 'The request body is over the limit of 100 kB.');
    chunks.push(chunk);
  }
  return new URLSearchParams(Buffer.concat(chunks).toString());
}

async function dispatch(
  account: RestAccount,
  routes: RestRoute[],
  request: IncomingMessage,
): Promise<[number, object]> {
  const [pathname = '', ...query] = (request.url ?? '').split('?');
  const [, accountSid, path = ''] = PATH.exec(pathname) ?? [];
  // A standard API key reaches everything but the account itself.
  const keys = path ? Object.entries(account.apiKeys ?? {}) : [];
  if (!isAuthorized([[account.accountSid, account.authToken], ...keys], request.headers.authorization)) {
    throw new Fault(20003, 'Authenticate with the account SID and auth token of the local carrier.');
  }
  const known = accountSid === account.accountSid ? routes.filter((route) => route.path.test(path)) : [];
  if (known.length === 0) throw new Fault(20404, `The local carrier has no resource ${pathname}.`);
  const route = known.find(({ method }) => method === request.method);
  if (!route) throw new Fault(20004, `${pathname} does not take ${request.method}.`);
  const params = route.method === 'GET' ? new URLSearchParams(query.join('?')) : await readForm(request);
  return [route.status ?? 200, route.answer(params, route.path.exec(path)?.[1])];
}

function refusal(error: unknown): [number, object] | undefined {
  if (error instanceof Dropped) return undefined;
  const { code, message } =
    error instanceof Fault ? error : new Fault(20500, 'The request could not be read.');
  const status = HTTP_STATUS[code] ?? 400;
  return [status, { code, message, more_info: `https://www.twilio.com/docs/errors/${code}`, status }];
}

/** Serves routes as Twilio's REST API does: Basic auth, forms in, JSON out. */
export function restHandler(account: RestAccount, routes: RestRoute[]) {
  return async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const answer = await dispatch(account, routes, request).catch(refusal);
    if (!answer) return void response.destroy();
    const [status, body] = answer;
    request.resume();
    if (Buffer.isBuffer(body))
      return void response.writeHead(status, { 'Content-Type': 'audio/mpeg' }).end(body);
    response.writeHead(status, {
      'Content-Type': 'application/json; charset=utf-8',
      ...(status === 401 && { 'WWW-Authenticate': 'Basic realm="Local carrier"' }),
    });
    response.end(JSON.stringify(body));
  };
}
