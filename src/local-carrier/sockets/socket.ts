import type { WebSocket } from 'ws';
import { Fault } from '../fault.js';
import { isLoopback } from '../identifiers.js';
import { anyText, SCHEMA_VIOLATION, type Shape, type Value } from '../schema.js';
import { sign } from '../signature.js';
import { childrenOf, type Tag } from '../xml.js';

const HANDSHAKE_MS = 5000;
const MAX_FRAME = 64_000;
const MAX_PARAMETER = 500;

/** Twilio takes only wss. Plain ws is let through where no certificate can be had. */
export const socketAddress: Value = {
  expected: 'a whole wss URL, or a ws one on loopback',
  code: 11100,
  accepts(value) {
    if (!URL.canParse(value) || value.includes('#')) return false;
    const url = new URL(value);
    return url.protocol === 'wss:' || (url.protocol === 'ws:' && isLoopback(url));
  },
};

/** Throws unless a tag has these attributes. */
export function demand(tag: Tag, ...names: string[]): void {
  const missing = names.find((name) => tag.attributes[name] === undefined);
  if (missing) throw new Fault(SCHEMA_VIOLATION, `<${tag.name}> needs the attribute ${missing}.`);
}

/** A name and a value that the socket's first frame carries. */
export const parameter: Shape = {
  attributes: { name: anyText, value: anyText },
  check(tag) {
    demand(tag, 'name', 'value');
    const { name, value } = tag.attributes;
    if (`${name}${value}`.length < MAX_PARAMETER) return;
    throw new Fault(
      SCHEMA_VIOLATION,
      `A <Parameter>'s name and value must be under ${MAX_PARAMETER} characters together.`,
    );
  },
};

/** The Parameters inside a tag. */
export function parametersIn(tag: Tag): Record<string, string> {
  return Object.fromEntries(
    childrenOf(tag)
      .filter(({ name }) => name === 'Parameter')
      .map(({ attributes }) => [attributes.name, attributes.value]),
  );
}

/** Makes a signed upgrade, or throws a Fault with `code`. `prepare` can listen before any frame comes. */
export async function openSocket(
  url: URL,
  authToken: string,
  code: number,
  prepare?: (socket: WebSocket) => void,
): Promise<WebSocket> {
  const { WebSocket } = await import('ws');
  const socket = new WebSocket(url, {
    headers: { 'X-Twilio-Signature': sign(authToken, url, {}) },
    handshakeTimeout: HANDSHAKE_MS,
    maxPayload: MAX_FRAME,
    perMessageDeflate: false,
  });
  prepare?.(socket);
  return new Promise((resolve, reject) => {
    socket.once('open', () => resolve(socket));
    // It stays for later errors, each of which `close` follows.
    socket.on('error', ({ message }) =>
      reject(new Fault(code, `Could not open ${url.origin}${url.pathname}: ${message}.`)),
    );
  });
}

/** Does `begin`, then waits for `event`. A peer that stays quiet instead is cut off. */
function until(socket: WebSocket, event: 'pong' | 'close', begin: () => void): Promise<void> {
  if (socket.readyState === socket.CLOSED) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(() => socket.terminate(), HANDSHAKE_MS);
    const done = (): void => {
      clearTimeout(timer);
      socket.off(event, done).off('close', done);
      resolve();
    };
    socket.on(event, done).on('close', done);
    if (socket.readyState === socket.OPEN) begin();
  });
}

/** Resolves once the peer has read all that was sent, and what it wrote by then has arrived. */
export function roundTrip(socket: WebSocket): Promise<void> {
  return until(socket, 'pong', () => socket.ping());
}

/** Closes a socket, and waits until the peer knows. */
export function closeSocket(socket: WebSocket, status = 1000): Promise<void> {
  return until(socket, 'close', () => socket.close(status));
}
