import { type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Incoming } from './respond.js';

export type Handler = (request: Incoming, response: ServerResponse, next: () => void) => void;

/** Takes a WebSocket upgrade, or calls `next` when it is for something else. */
export type Upgrader = (request: Incoming, socket: Duplex, head: Buffer, next: () => void) => void;

/**
 * A group of routes and sockets. As in Express, `request.url` is the path below where the routes are mounted,
 * `baseUrl` is that place, and `originalUrl` is both.
 */
export interface Endpoint {
  readonly handle?: Handler;
  readonly upgrade?: Upgrader;
  /** Lets go of its sockets, so that their conversations can go on elsewhere. It may be called twice. */
  close?(): Promise<void> | void;
}

/** Joins several endpoints into one. A request goes to the first that takes it. */
export function joinEndpoints(endpoints: readonly Endpoint[]): Required<Endpoint> {
  return {
    handle: endpoints.reduceRight<Handler>(
      (rest, { handle }) =>
        handle
          ? (request, response, next) => handle(request, response, () => rest(request, response, next))
          : rest,
      (_request, _response, next) => next(),
    ),
    upgrade: endpoints.reduceRight<Upgrader>(
      (rest, { upgrade }) =>
        upgrade
          ? (request, socket, head, next) =>
              upgrade(request, socket, head, () => rest(request, socket, head, next))
          : rest,
      (_request, _socket, _head, next) => next(),
    ),
    async close() {
      await Promise.all(endpoints.map((door) => door.close?.()));
    },
  };
}

/** Answers an upgrade with an HTTP status instead. */
export function refuseUpgrade(socket: Duplex, status: number): void {
  socket.on('error', () => {});
  socket.end(
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`,
    () => socket.destroy(),
  );
}
