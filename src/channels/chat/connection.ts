import type { RawData, WebSocket } from 'ws';
import { z } from 'zod';
import { LIFETIME } from '../../calls/expiry.js';
import { messageOf } from '../../contracts/logger.js';
import type { TextParts } from '../text-parts.js';
import { Chat, ProtocolError } from './chat.js';
import type { ClientFrame, ServerFrame } from './frames.js';

export const MAX_FRAME_BYTES = 1_000_000;
const MOST_QUEUED = 10;
const TIME_TO_START = 10_000;
/** Often enough to keep a proxy from closing a quiet socket. */
const HEARTBEAT = 25_000;

const clientFrame: z.ZodType<ClientFrame> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('start'), token: z.string().max(200).optional() }),
  z.object({ type: z.literal('answer'), turn: z.int(), text: z.string() }),
  z.object({ type: z.literal('end') }),
]);

function frameOf(data: RawData): ClientFrame {
  try {
    return clientFrame.parse(JSON.parse(String(data)));
  } catch {
    const forms = '{"type":"start"}, {"type":"answer","turn":2,"text":"…"} or {"type":"end"}';
    throw new ProtocolError('bad-frame', `A frame is JSON, like ${forms}.`);
  }
}

/** Who a socket was opened for. `spend` counts a frame against the rate limit, and is false past it. */
export interface Visitor {
  readonly flow: string;
  readonly carrier: string;
  spend(): boolean;
}

/** Carries a chat over a socket, until one side closes it. Resolves once its last frame has been dealt with. */
export function serveChat(
  parts: TextParts,
  socket: WebSocket,
  { flow, carrier, spend }: Visitor,
): Promise<void> {
  const chat = new Chat(parts, flow, carrier, send);
  const isOpen = (): boolean => socket.readyState === socket.OPEN;
  let queue = Promise.resolve();
  let queued = 0;
  let lastFrame = Date.now();
  let alive = true;

  function dropIfNotReading(): void {
    if (socket.bufferedAmount > MAX_FRAME_BYTES) socket.terminate();
  }

  function send(frame: ServerFrame): void {
    dropIfNotReading();
    if (!isOpen()) return;
    socket.send(JSON.stringify(frame));
    if (frame.type === 'error') socket.close(frame.code === 'failed' ? 1011 : 1008);
    else if (frame.ended) socket.close(1000);
  }

  function fail(error: unknown): void {
    const failure =
      error instanceof ProtocolError
        ? error
        : new ProtocolError('failed', 'The server failed. Its log has the cause.');
    parts.logger[failure === error ? 'debug' : 'error']({ call: chat.id, flow }, messageOf(error));
    send({ type: 'error', code: failure.code, message: failure.message });
  }

  function receive(data: RawData): void {
    if (!spend() || queued >= MOST_QUEUED)
      throw new ProtocolError('rate-limit', 'Too many messages. Wait a moment, then connect again.');
    const frame = frameOf(data);
    clearTimeout(unstarted);
    lastFrame = Date.now();
    queued++;
    queue = queue
      .then(() => (isOpen() || frame.type === 'end' ? chat.take(frame) : undefined))
      .catch(fail)
      .finally(() => queued--);
  }

  const unstarted = setTimeout(
    () => fail(new ProtocolError('out-of-order', 'No start came within 10 s.')),
    TIME_TO_START,
  );
  const heartbeat = setInterval(() => {
    if (!alive) return socket.terminate();
    alive = false;
    // The client that comes back is told that its chat has expired.
    if (Date.now() > lastFrame + LIFETIME.chat + HEARTBEAT) socket.close(1001);
    else socket.ping();
  }, HEARTBEAT);

  socket.on('message', (data) => {
    try {
      if (isOpen()) receive(data);
    } catch (error) {
      fail(error);
    }
  });
  socket.on('ping', dropIfNotReading);
  socket.on('pong', () => {
    alive = true;
  });
  socket.on('error', (error) => parts.logger.debug({ call: chat.id, flow }, error.message));
  return new Promise((resolve) =>
    socket.once('close', () => {
      clearTimeout(unstarted);
      clearInterval(heartbeat);
      resolve(queue);
    }),
  );
}
