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
import type { Account } from '../account.js';
import { senderOf } from '../request.js';
import { Breach, type Frame, type Listener, objectOf, Peer, textIn } from './peer.js';
import type { Tickets } from './tickets.js';

export interface SocketParts {
  readonly exchange: Exchange;
  readonly flows: Flows;
  readonly handovers: Handovers;
  readonly outages: Outages;
  readonly logger: Logger;
  readonly accounts: readonly Account[];
  readonly publicUrl?: string;
  readonly tickets: Tickets;
}

const MAX_MESSAGE_BYTES = 1_000_000;
/** How long a stopping server waits for its sockets. A turn may take 3 s. */
const LAST_WAIT = 4000;

const socketUrl = (url: string): string => url.replace(/^http/, 'ws');

/** A route for one of Twilio's socket protocols. It takes only signed upgrades, and only calls with a ticket. */
export abstract class SocketDoor implements Endpoint {
  protected closing = false;
  private readonly peers = new Set<Peer>();
  private server: Promise<WebSocketServer> | undefined;

  constructor(
    protected readonly parts: SocketParts,
    private readonly route: string,
  ) {}

  /** The part of an opening frame that has `callSid` and `customParameters`. Undefined waits for the next. */
  protected abstract introduction(frame: Frame): Frame | undefined;

  protected abstract listen(peer: Peer, party: CallRef, note: string): Listener;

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
        const peer: Peer = new Peer(opened, logger, (frame) => this.greet(peer, account.name, frame));
        this.peers.add(peer);
        peer.closed.then(() => this.peers.delete(peer));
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
    for (const peer of this.peers) {
      if (peer.listener) peer.listener.leave();
      else peer.close(1001);
    }
    const closed = Promise.all([...this.peers].map((peer) => peer.closed));
    await orLate(closed, LAST_WAIT);
    for (const peer of this.peers) peer.cut();
    await closed;
  }

  /** The `url` attribute that leads here. Twilio allows it no query. */
  protected address(base: string): string {
    return `url="${escapeXml(socketUrl(base) + this.route)}"`;
  }

  /** The Parameter that admits a call. `note` comes back to `listen`. */
  protected ticket(party: CallRef, note?: string): string {
    return `<Parameter name="token" value="${this.parts.tickets.issue(this.route, party, note)}"/>`;
  }

  private greet(peer: Peer, carrier: string, frame: Frame): void {
    const introduction = this.introduction(frame);
    if (!introduction) return;
    const party = { id: textIn(introduction, 'callSid'), carrier };
    const ticket = textIn(objectOf(introduction.customParameters), 'token');
    const note = this.parts.tickets.redeem(this.route, party, ticket);
    if (note === undefined) throw new Breach("its token is not its call's");
    peer.call = party.id;
    peer.listener = this.listen(peer, party, note);
  }
}
