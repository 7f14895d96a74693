import { STATUS_CODES } from 'node:http';
import express, { type ErrorRequestHandler, type Request, type Response, Router } from 'express';
import helmet from 'helmet';
import { packagePath } from '../../package-root.js';
import { type Admin, LIFETIME } from '../admin.js';
import { type Complaint, signInPage } from './sign-in.js';

const SELF = ["'self'"];

const headers = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: SELF,
      baseUri: ["'none'"],
      objectSrc: ["'none'"],
      formAction: SELF,
      frameAncestors: ["'none'"],
    },
  },
  // Under `no-referrer` a browser hides the origin of a form, even from the form's own server.
  referrerPolicy: { policy: 'same-origin' },
  // That is a promise about a whole domain, for whoever provides its TLS to make.
  strictTransportSecurity: false,
});

function askForToken(response: Response, complaint?: Complaint): void {
  response
    .status(complaint === 'origin' ? 403 : complaint === 'tries' ? 429 : 401)
    .set('www-authenticate', 'Bearer');
  response.send(signInPage(complaint));
}

/** Express's own answer to a bad request shows a stack. */
const plainErrors: ErrorRequestHandler = ({ status = 500 }, _request, response, _next) => {
  if (response.headersSent) response.destroy();
  else response.status(status).type('text').send(`${STATUS_CODES[status]}\n`);
};

/** Everything under `/console`. Without signing in, only the form and its styles can be had. */
export function consolePages(admin: Admin): Router {
  const root = packagePath('dist/console');

  function signIn(request: Request, response: Response): void {
    const secure =
      request.get('origin')?.startsWith('https:') || request.get('x-forwarded-proto') === 'https';
    response.cookie(admin.cookie, admin.pass('session'), {
      httpOnly: true,
      sameSite: 'lax',
      secure,
      maxAge: LIFETIME.session,
    });
    const { pathname, searchParams } = new URL(request.originalUrl, 'http://localhost');
    searchParams.delete('pass');
    const path = pathname.startsWith('/console') ? pathname : '/console';
    response.redirect(303, searchParams.size ? `${path}?${searchParams}` : path);
  }

  return Router()
    .use(headers)
    .use('/assets/public', express.static(`${root}/public`, { fallthrough: false }))
    .use((request, response, next) => {
      response.set('cache-control', 'private, no-cache');
      if (request.method === 'POST' && !admin.isOwn(request)) askForToken(response, 'origin');
      else next();
    })
    .post('/sign-out', (request, response) => {
      response.clearCookie(admin.cookie).redirect(303, '/console');
      const session = admin.sessionOf(request);
      if (session) for (const tell of admin.signOuts) tell(session);
    })
    .post('/{*page}', express.urlencoded({ limit: '10kb' }), async (request, response) => {
      const token = typeof request.body?.token === 'string' ? request.body.token.trim() : '';
      if (!(await admin.pace(request, token))) askForToken(response, 'tries');
      else if (admin.isToken(token)) signIn(request, response);
      else askForToken(response, 'token');
    })
    .use(async (request, response, next) => {
      const { pass } = request.query;
      if (!(await admin.pace(request))) askForToken(response, 'tries');
      else if (typeof pass === 'string' && admin.isPass('link', pass)) signIn(request, response);
      else if (!admin.knows(request)) askForToken(response, pass === undefined ? undefined : 'link');
      else if (pass === undefined) next();
      else response.redirect(303, '/console');
    })
    .use('/assets', express.static(root, { fallthrough: false, cacheControl: false }))
    .get('/{*page}', (_request, response) => response.sendFile('index.html', { root, cacheControl: false }))
    .use(plainErrors);
}
