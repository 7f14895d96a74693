import type { IncomingMessage } from 'node:http';

/** Wrong tokens that cost nothing, as a slip of the hand or a stale script sends. */
const FREE = 10;
const STEP_MS = 100;
const LONGEST_GAP_MS = 500;
const LONGEST_WAIT_MS = 20_000;
const FORGET_AFTER_MS = 15 * 60_000;
const MOST_CLIENTS = 10_000;

interface Client {
  wrong: number;
  /** When its latest try is answered. */
  busyUntil: number;
}

/** Behind a proxy on this machine, the client is the last address that the proxy added. */
function addressOf({ socket, headers }: IncomingMessage): string {
  const peer = socket.remoteAddress ?? '';
  const forwarded = String(headers['x-forwarded-for'] ?? '')
    .replace(/^.*,/, '')
    .trim();
  return /^(::1|(::ffff:)?127\.)/.test(peer) && forwarded ? forwarded.slice(0, 64) : peer;
}

/** Makes a client that sends wrong tokens take its tries in turn, two a second, however many it sends at once. */
export class Guesses {
  private readonly clients = new Map<string, Client>();

  /** Counts a try, and gives the milliseconds to wait before answering; undefined when too many are waiting. */
  delay(request: IncomingMessage, wrong: boolean): number | undefined {
    const now = Date.now();
    const address = addressOf(request);
    const known = this.clients.get(address);
    const client = known && now - known.busyUntil < FORGET_AFTER_MS ? known : { wrong: 0, busyUntil: now };
    if (!wrong && client.wrong <= FREE) return 0;
    if (client.busyUntil - now > LONGEST_WAIT_MS) return undefined;
    if (wrong) client.wrong++;
    const gap = Math.min(Math.max(client.wrong - FREE, 0) * STEP_MS, LONGEST_GAP_MS);
    const answered = Math.max(client.busyUntil, now) + gap;
    // A right token takes no place in the line, so that it does not keep the slowing alive.
    if (wrong) client.busyUntil = answered;
    this.clients.delete(address);
    if (this.clients.set(address, client).size > MOST_CLIENTS)
      this.clients.delete(this.clients.keys().next().value ?? '');
    return answered - now;
  }
}
