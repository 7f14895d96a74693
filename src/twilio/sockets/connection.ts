import type { WebSocket } from 'ws';
import { type Logger, messageOf } from '../../contracts/logger.js';

/** A JSON object from a socket. Nothing is known of its fields until they have been checked. */
export type Frame = Readonly<Record<string, unknown>>;

export const objectOf = (value: unknown): Frame =>
  typeof value === 'object' && value !== null ? (value as Frame) : {};

/** A frame breaks the protocol. Its message must not quote the frame, which may hold a secret. */
export class ProtocolError extends Error {}

export function textIn(frame: Frame, name: string): string {
  const value = frame[name];
  if (typeof value !== 'string') throw new ProtocolError(`a frame has no text in "${name}"`);
  return value;
}

function parsed(json: string): Frame {
  try {
    return objectOf(JSON.parse(json));
  } catch {
    throw new ProtocolError('a frame is not JSON');
  }
}

/** Handles a socket's frames once it has been tied to a call. */
export interface Listener {
  /** Throws a ProtocolError for a frame that breaks the protocol. */
  receive(frame: Frame): void;
  closed(): void;
  /** The server is stopping. */
  leave(): void;
}

const MOST_UNREAD_BYTES = 1_000_000;
/** How long the other end has to send its first frame, answer a ping, or close. */
const RESPOND_WITHIN_MS = 10_000;

/** A socket that a carrier has opened. Any fault of the carrier's closes this connection and affects no other. */
export class Connection {
  readonly closed: Promise<void>;
  listener: Listener | undefined;
  /** For the log. */
  call: string | undefined;
  private deadline: NodeJS.Timeout | undefined;

  /** `admit` gets the frames until it has set a listener. */
  constructor(
    private readonly socket: WebSocket,
    private readonly logger: Logger,
    admit: (frame: Frame) => void,
  ) {
    this.setDeadline('it named no call');
    socket.on('message', (data) => {
      if (!this.open) return;
      try {
        const frame = parsed(String(data));
        if (this.listener) return this.listener.receive(frame);
        admit(frame);
        if (this.listener) clearTimeout(this.deadline);
      } catch (error) {
        this.fail(error);
      }
    });
    // Each ping is answered, so pings alone can fill the buffer.
    socket.on('ping', () => this.checkReading());
    socket.on('error', (error) => this.warnClosed(error.message));
    this.closed = new Promise((resolve) =>
      socket.on('close', () => {
        clearTimeout(this.deadline);
        this.listener?.closed();
        resolve();
      }),
    );
  }

  get open(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  send(frame: object): void {
    if (this.checkReading()) this.socket.send(JSON.stringify(frame));
  }

  /** Calls `then` once the other end has shown that it is still there, and terminates it if it does not. */
  whenAlive(then: () => void): void {
    this.setDeadline('it does not answer');
    this.socket.once('pong', () => {
      clearTimeout(this.deadline);
      then();
    });
    this.socket.ping();
  }

  /** Sends a frame to which the other end answers by closing. */
  sendLast(frame: object): void {
    this.send(frame);
    this.socket.removeAllListeners('pong');
    this.setDeadline('it stayed open after its end');
  }

  close(code: number): void {
    this.socket.removeAllListeners('pong').close(code);
    this.setDeadline();
  }

  fail(error: unknown): void {
    if (error instanceof ProtocolError) this.warnClosed(error.message);
    else this.logger.error({ call: this.call }, messageOf(error));
    this.close(error instanceof ProtocolError ? 1008 : 1011);
  }

  terminate(cause?: string): void {
    if (cause) this.warnClosed(cause);
    this.socket.terminate();
  }

  private checkReading(): boolean {
    if (this.open && this.socket.bufferedAmount > MOST_UNREAD_BYTES) this.terminate('it does not read');
    return this.open;
  }

  private setDeadline(otherwise?: string): void {
    clearTimeout(this.deadline);
    this.deadline = setTimeout(() => this.terminate(otherwise), RESPOND_WITHIN_MS).unref();
  }

  private warnClosed(cause: string): void {
    this.logger.warn({ call: this.call }, `A carrier's socket was closed: ${cause}.`);
  }
}
