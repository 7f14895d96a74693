import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocketServer } from 'ws';
import { messageOf } from '../../contracts/logger.js';
import { answersOn } from '../../conversation/channels.js';
import { type Endpoint, refuseUpgrade } from '../../http/endpoint.js';
import { isLoopback } from '../../http/loopback.js';
import { decoded, type Incoming, Refusal, refuse, send } from '../../http/respond.js';
import { packagePath } from '../../package-root.js';
import type { CarrierName } from '../../store/carriers.js';
import { lastVersion } from '../../store/versions.js';
import type { TextParts } from '../text-parts.js';
import { clientOf, RateLimit } from './clients.js';
import { MAX_FRAME_BYTES, serveChat, type Visitor } from './connection.js';
import { EXPLAIN, type ServerFrame } from './frames.js';
import { pageOf } from './page.js';

const ROUTE = /^\/chat(?:\.js|\/([^/?]+))(?:\?.*)?$/s;
const TIME_TO_CLOSE = 1000;

export interface ChatOptions {
  /** The sites that may show the chat, besides the server's own. `*` is any. */
  readonly origins: readonly string[];
  readonly rateLimit: number;
  /** How many proxies stand between a visitor and this server. */
  readonly proxies: number;
  readonly publicUrl?: string;
  /** The carrier that has signed a request as a trial. Undefined for an unsigned one; it throws for a forged one. */
  trialCarrier(request: Incoming): CarrierName | undefined;
}

/** `/chat/:flow`, as a socket and as a page, and the widget at `/chat.js`. */
export function chatEndpoint(
  parts: TextParts,
  { origins, rateLimit, proxies, publicUrl, trialCarrier }: ChatOptions,
): Endpoint {
  const { flows, logger } = parts;
  const allowed = new Set([...origins, ...(publicUrl ? [new URL(publicUrl).origin] : [])]);
  const limit = new RateLimit(rateLimit);
  const openChats = new Set<Promise<void>>();
  let server: Promise<WebSocketServer> | undefined;
  let closed = false;
  let warned = false;

  /** The flow's title. A flow that does not list chat is no business of the public's, so it seems not to exist. */
  function titleOf(flow: string, definition = flows.get(flow)?.flow.definition): string {
    if (definition && answersOn(definition, 'chat')) return definition.meta.scopes[0]?.title ?? flow;
    throw new Refusal(404, `There is no flow "${flow}" that lists chat in its [[@ channels: …]].`);
  }

  function admit(request: Incoming, socket: Duplex, flow: string): Visitor {
    const { origin, host = '' } = request.headers;
    if (flows.has(flow)) titleOf(flow);
    const carrier = trialCarrier(request);
    if (carrier) return { flow, carrier, spend: () => true };
    const own = origin === `http://${host}` && isLoopback(host);
    if (origin !== undefined && !own && !allowed.has(origin) && !allowed.has('*'))
      throw new Refusal(
        403,
        `A chat from ${origin.slice(0, 200)} was refused. CHAT_ORIGINS does not list it.`,
      );
    if (!proxies && !warned && request.headers['x-forwarded-for']) {
      warned = true;
      logger.warn({}, 'Chats seem to come through a proxy, so they share one rate limit. Set CHAT_PROXIES.');
    }
    const client = clientOf(request, proxies);
    if (!limit.enter(client)) throw new Refusal(429, 'A chat client is past CHAT_RATE_LIMIT.');
    socket.once('close', () => limit.leave(client));
    return { flow, carrier: 'web', spend: () => limit.spend(client) };
  }

  async function sockets(): Promise<WebSocketServer> {
    server ??= import('ws').then(
      (ws) => new ws.WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES }),
    );
    const made = await server;
    if (closed) throw new Refusal(503, 'The server is stopping.');
    return made;
  }

  /** Opens a socket only to say why it is refused. */
  async function explain(request: Incoming, socket: Duplex, head: Buffer, message: string): Promise<void> {
    (await sockets()).handleUpgrade(request, socket, head, (webSocket) => {
      webSocket.on('error', () => {});
      webSocket.send(JSON.stringify({ type: 'error', code: 'refused', message } satisfies ServerFrame));
      webSocket.close(1008);
      setTimeout(() => webSocket.terminate(), TIME_TO_CLOSE).unref();
    });
  }

  async function upgrade(request: Incoming, socket: Duplex, head: Buffer, flow: string): Promise<void> {
    socket.on('error', () => {});
    const visitor = admit(request, socket, flow);
    if (!flows.has(flow)) {
      // A chat that began in another process goes on here without its flow's file. No new one begins.
      const version = await lastVersion(parts.store, flow);
      titleOf(flow, version ? (await flows.version(version)).definition : undefined);
    }
    (await sockets()).handleUpgrade(request, socket, head, (webSocket) => {
      const done = serveChat(parts, webSocket, visitor).finally(() => openChats.delete(done));
      openChats.add(done);
    });
  }

  async function get(response: ServerResponse, flow?: string): Promise<void> {
    response.setHeader('x-content-type-options', 'nosniff');
    if (flow === undefined) {
      const widget = await readFile(packagePath('dist/widget/chat.js'));
      response.setHeader('cache-control', 'public, max-age=600');
      response.setHeader('cross-origin-resource-policy', 'cross-origin');
      return send(response, 200, 'text/javascript; charset=utf-8', widget);
    }
    const page = pageOf(flow, titleOf(flow));
    // In a frame, this page would show the chat on a site that is not allowed to.
    response.setHeader(
      'content-security-policy',
      `default-src 'self'; frame-ancestors 'self' ${origins.join(' ')}`,
    );
    send(response, 200, 'text/html; charset=utf-8', page);
  }

  return {
    handle(request, response, next) {
      const [route, flow] = ROUTE.exec(request.url ?? '') ?? [];
      if (!route || (request.method !== 'GET' && request.method !== 'HEAD')) return next();
      get(response, flow && decoded(flow)).catch((error) => refuse(logger, request, response, error));
    },
    upgrade(request, socket, head, next) {
      const [, flow] = ROUTE.exec(request.url ?? '') ?? [];
      if (flow === undefined) return next();
      upgrade(request, socket, head, decoded(flow)).catch((error) => {
        const status = error instanceof Refusal ? error.status : 500;
        logger[status === 429 ? 'debug' : 'warn']({ status, url: request.url }, messageOf(error));
        if ([403, 404].includes(status) && request.url?.endsWith(EXPLAIN))
          explain(request, socket, head, messageOf(error)).catch(() => refuseUpgrade(socket, status));
        else refuseUpgrade(socket, status);
      });
    },
    async close() {
      closed = true;
      const clients = [...((await server)?.clients ?? [])];
      for (const client of clients) client.close(1012);
      const overdue = setTimeout(() => {
        for (const client of clients) client.terminate();
      }, TIME_TO_CLOSE);
      await Promise.all(openChats);
      clearTimeout(overdue);
    },
  };
}
