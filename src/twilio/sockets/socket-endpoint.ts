import type { WebSocketServer } from 'ws';
import type { CallRef, Exchange } from '../../calls/exchange.js';
import type { Flows } from '../../calls/flows.js';
import type { Outages } from '../../calls/outages.js';
import { orLate } from '../../contracts/deadline.js';
import type { Handovers } from '../../contracts/handover.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { type Endpoint, refuseUpgrade, type Upgrader } from '../../http/endpoint.js';
import { Refusal } from '../../http/respond.js';
import type { Store } from '../../store/store.js';
import type { Account } from '../account.js';
import { senderOf } from '../request.js';
import { Connection, type Frame, type Listener, objectOf, ProtocolError, textIn } from './connection.js';
import type { Tickets } from './tickets.js';

export interface SocketParts {
  readonly exchange: Exchange;
  readonly flows: Flows;
  readonly handovers: Handovers;
  readonly store: Store;
  readonly outages: Outages;
  readonly logger: Logger;
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
  readonly tickets: Tickets;
}

const MAX_MESSAGE_BYTES = 1_000_000;
/** How long a stopping server waits for its sockets. A turn may take 3 s. */
const CLOSE_WITHIN_MS = 4000;

const socketUrl = (url: string): string => url.replace(/^http/, 'ws');

/** A route for one of Twilio's socket protocols. It takes only signed upgrades, and only calls with a ticket. */
export abstract class SocketEndpoint implements Endpoint {
  protected closing = false;
  private readonly connections = new Set<Connection>();
  private server: Promise<WebSocketServer> | undefined;

  constructor(
    protected readonly parts: SocketParts,
    private readonly route: string,
  ) {}

  /** The part of an opening frame that has `callSid` and `customParameters`. Undefined means that a later frame has it. */
  protected abstract identity(frame: Frame): Frame | undefined;

  protected abstract listen(connection: Connection, call: CallRef, note: string): Listener;

  readonly upgrade: Upgrader = (request, socket, head, next) => {
    if (request.url?.replace(/\/$/, '') !== this.route) return next();
    const { accounts, publicUrl, logger } = this.parts;
    socket.on('error', () => {});
    const accept = async (): Promise<void> => {
      const spell = (url: string): string[] => [socketUrl(url), `${socketUrl(url)}/`];
      const { account } = senderOf(request, {}, accounts, publicUrl, spell);
      this.server ??= import('ws').then(
        ({ WebSocketServer }) =>
          new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MAX_MESSAGE_BYTES }),
      );
      const server = await this.server;
      if (this.closing) throw new Refusal(503, 'The server is stopping.');
      server.handleUpgrade(request, socket, head, (opened) => {
        const connection: Connection = new Connection(opened, logger, (frame) =>
          this.admit(connection, account.name, frame),
        );
        this.connections.add(connection);
        connection.closed.then(() => this.connections.delete(connection));
      });
    };
    accept().catch((error) => {
      const status = error instanceof Refusal ? error.status : 500;
      logger.warn({ status, url: this.route }, messageOf(error));
      refuseUpgrade(socket, status);
    });
  };

  async close(): Promise<void> {
    this.closing = true;
    for (const connection of this.connections) {
      if (connection.listener) connection.listener.leave();
      else connection.close(1001);
    }
    const closed = Promise.all([...this.connections].map((connection) => connection.closed));
    await orLate(closed, CLOSE_WITHIN_MS);
    for (const connection of this.connections) connection.terminate();
    await closed;
  }

  /** The `url` attribute that leads here. Twilio allows it no query. */
  protected address(base: string): string {
    return `url="${escapeXml(socketUrl(base) + this.route)}"`;
  }

  /** The Parameter that admits a call. `note` comes back to `listen`. */
  protected ticket(call: CallRef, note?: string): string {
    return `<Parameter name="token" value="${this.parts.tickets.issue(this.route, call, note)}"/>`;
  }

  private admit(connection: Connection, carrier: string, frame: Frame): void {
    const identity = this.identity(frame);
    if (!identity) return;
    const call = { id: textIn(identity, 'callSid'), carrier };
    const ticket = textIn(objectOf(identity.customParameters), 'token');
    const note = this.parts.tickets.redeem(this.route, call, ticket);
    if (note === undefined) throw new ProtocolError("its token is not its call's");
    connection.call = call.id;
    connection.listener = this.listen(connection, call, note);
  }
}
