import { createHash, timingSafeEqual } from 'node:crypto';
import type { RequestHandler } from 'express';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Compares in constant time, whatever the lengths. */
export const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(digest(given), digest(expected));

/** Lets through only requests that bear the admin token. */
export function adminGuard(token: string): RequestHandler {
  return (request, response, next) => {
    const [, given = ''] = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (isSameSecret(given, token)) return next();
    response.status(401).set('www-authenticate', 'Bearer');
    response.json({ error: 'This needs the admin token, as "Authorization: Bearer …".' });
  };
}
