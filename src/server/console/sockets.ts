import { type WebSocket, WebSocketServer } from 'ws';
import { type Endpoint, refuseUpgrade } from '../../http/endpoint.js';
import type { Admin } from '../admin.js';
import type { Core } from '../core.js';
import { liveNews } from './live.js';
import { answerPhone } from './phone.js';

const MAX_MESSAGE_BYTES = 1_000_000;
/** Shorter than the 60 s after which proxies usually drop a quiet connection. */
const HEARTBEAT = 30_000;

/** Drops a socket whose browser has gone without a word, or whose session is over. */
function watch(socket: WebSocket, admitted: () => boolean): void {
  let answered = true;
  const timer = setInterval(() => {
    if (!answered || !admitted()) return socket.terminate();
    answered = false;
    socket.ping();
  }, HEARTBEAT).unref();
  socket.on('pong', () => {
    answered = true;
  });
  socket.on('close', () => clearInterval(timer));
  // After a bad frame, `ws` closes the socket itself.
  socket.on('error', () => {});
}

/** The console's sockets, behind the same guard as the API. `url` is this process's own address. */
export function consoleSockets(core: Core, admin: Admin, url: string): Required<Omit<Endpoint, 'handle'>> {
  const server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const routes = new Map([
    ['/console/live', liveNews(core)],
    ['/console/phone', (socket: WebSocket) => answerPhone(core, url, socket)],
  ]);
  return {
    async upgrade(request, connection, head, next) {
      const route = routes.get(request.url ?? '');
      if (!route) return next();
      // The client may go while it waits.
      connection.on('error', () => {});
      const status = (await admin.pace(request)) ? admin.refusal(request) : 429;
      if (status) return refuseUpgrade(connection, status);
      server.handleUpgrade(request, connection, head, (socket) => {
        watch(socket, () => !admin.refusal(request));
        const signedOut = (session: string): unknown =>
          session === admin.sessionOf(request) && socket.terminate();
        admin.signOuts.add(signedOut);
        socket.on('close', () => admin.signOuts.delete(signedOut));
        route(socket);
      });
    },
    close() {
      server.close();
      for (const socket of server.clients) socket.terminate();
    },
  };
}
