import { createHmac, timingSafeEqual } from 'node:crypto';
import type { CallRef } from '../../calls/exchange.js';

/**
 * Twilio's signature on an upgrade is the same for every call, for ever. A ticket goes out in one call's TwiML
 * and comes back in the socket's first frame, which ties the socket to that call, in any process.
 */
export class Tickets {
  constructor(private readonly secret: string) {}

  issue(route: string, { carrier, id }: CallRef, note = ''): string {
    const proof = createHmac('sha256', this.secret).update(JSON.stringify([route, carrier, id, note]));
    return `${note}~${proof.digest('base64url')}`;
  }

  /** The note that a ticket was issued with. Undefined when it is not this call's ticket for this route. */
  redeem(route: string, call: CallRef, ticket: string): string | undefined {
    const note = ticket.slice(0, ticket.lastIndexOf('~'));
    const [given, expected] = [Buffer.from(ticket), Buffer.from(this.issue(route, call, note))];
    return given.length === expected.length && timingSafeEqual(given, expected) ? note : undefined;
  }
}
