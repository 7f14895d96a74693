import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import express, { type Express } from 'express';
import { orLate } from '../contracts/deadline.js';
import { UserError } from '../contracts/user-error.js';
import { refuseUpgrade } from '../http/endpoint.js';
import { localUrl } from '../project/settings.js';
import { Admin, adminGuard } from './admin.js';
import { apiRouter } from './api/router.js';
import { consolePages } from './console/pages.js';
import { consoleSockets } from './console/sockets.js';
import { type Operations, startOperations } from './operations.js';
import { Readiness } from './readiness.js';
import type { Runtime } from './runtime.js';

export interface Serving {
  /** The local address. */
  readonly url: string;
  /** Opens the console, signed in. */
  readonly link: string;
  /** What the operator must not miss among the lines of the log. */
  readonly warning?: string;
  /** Fails `/readyz` and stops dialing, but goes on serving until a load balancer can have noticed. */
  giveNotice(): Promise<void>;
  close(): Promise<void>;
}

/** How long a closing server waits for its sockets to be handed back, and then for its last requests. */
const LAST_SOCKETS = 6000;
const LAST_REQUESTS = 8000;

function createApp(
  runtime: Runtime,
  operations: Operations,
  admin: Admin,
  readiness: Readiness,
  edit: boolean,
): Express {
  const app = express().disable('x-powered-by');
  app.get('/', (_request, response) => response.redirect('/console'));
  app.get('/healthz', (_request, response) => void response.json({ status: 'ok' }));
  app.get('/readyz', readiness.handle);
  app.use('/api', adminGuard(admin), apiRouter(runtime, edit));
  app.get('/metrics', adminGuard(admin), operations.metrics);
  app.use('/console', consolePages(admin));
  app.use('/carrier', runtime.accounts.carrier.rest);
  app.use((_request, response) => void response.status(404).type('text').send('There is nothing here.\n'));
  return app;
}

/** Puts a runtime on its port. Closing lets the turns in progress finish, and closes the runtime too. */
export async function serve(runtime: Runtime, { edit = false } = {}): Promise<Serving> {
  const { HOST, PORT } = runtime.settings;
  const operations = startOperations(runtime);
  const admin = new Admin(runtime.settings);
  if (admin.warning) runtime.logger.warn({}, admin.warning);
  const readiness = new Readiness(runtime.outages);
  const app = createApp(runtime, operations, admin, readiness, edit);
  // Webhooks go ahead of Express's router, which would cost more than a whole turn does.
  const server = createServer((request, response) => {
    // A connection that is closed while idle may have a request on its way. One that was told has none.
    if (readiness.stopping) response.setHeader('connection', 'close');
    runtime.endpoints.handle(request, response, () => app(request, response));
  });
  // Longer than a proxy's usual 60 s, so that the proxy is never the one left holding a closed connection.
  server.keepAliveTimeout = 65_000;
  try {
    await once(server.listen({ host: HOST, port: PORT, backlog: 4096 }), 'listening');
  } catch (error) {
    await operations.close();
    await runtime.close();
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'another program is using it' : code;
    throw new UserError(`Cannot listen on ${HOST}:${PORT}: ${cause}. Set PORT or HOST to something else.`);
  }
  const url = localUrl({ HOST, PORT: (server.address() as AddressInfo).port });
  const sockets = consoleSockets(runtime, admin, url);
  server.on('upgrade', (request, socket, head) =>
    runtime.endpoints.upgrade(request, socket, head, () =>
      sockets.upgrade(request, socket, head, () => refuseUpgrade(socket, 404)),
    ),
  );
  for (const account of runtime.accounts.all) account.callbackBase ??= account.baseUrl(url);
  await runtime.campaigns.start(url);
  return {
    url,
    link: `${url}/console?pass=${admin.pass('link')}`,
    warning: admin.warning,
    giveNotice() {
      runtime.campaigns.stop();
      return readiness.giveNotice();
    },
    async close() {
      await sockets.close();
      const simulated = runtime.campaigns.stop().then(() => runtime.accounts.carrier.close());
      await orLate(Promise.all([simulated, runtime.endpoints.close()]), LAST_SOCKETS);
      const closed = once(server.close(), 'close');
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const overdue = setTimeout(() => server.closeAllConnections(), LAST_REQUESTS);
      await closed;
      clearInterval(idle);
      clearTimeout(overdue);
      await operations.close();
      await runtime.close();
    },
  };
}
