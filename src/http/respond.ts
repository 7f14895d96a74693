import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Logger, messageOf } from '../contracts/logger.js';

/** A request as Node gives it, or as Express has passed it on. */
export type Incoming = IncomingMessage & {
  originalUrl?: string;
  baseUrl?: string;
  body?: unknown;
  /** The call's id, for the log. It is set once the signature is accepted. */
  callId?: string;
};

/** A request is refused with this status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function send(
  response: ServerResponse,
  status: number,
  type: string,
  body: string | Uint8Array,
): void {
  response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body);
}

/** Decodes a segment of a path. One with a bad escape is kept as it is. */
export function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Answers with a refusal's own status and words, or with 500 for any other error. */
export function refuse(logger: Logger, request: Incoming, response: ServerResponse, error: unknown): void {
  const refusal =
    error instanceof Refusal ? error : new Refusal(500, 'The server failed. Its log has the cause.');
  logger[refusal === error ? 'warn' : 'error'](
    { call: request.callId, status: refusal.status, url: request.url },
    messageOf(error),
  );
  if (refusal.status === 413) response.setHeader('connection', 'close');
  send(response, refusal.status, 'text/plain; charset=utf-8', `${refusal.message}\n`);
}
