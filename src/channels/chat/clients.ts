import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { Recent } from '../../calls/recent.js';

const MINUTE = 60_000;
const REMEMBERED = 50_000;

/** One subscriber has a whole /64, so its addresses count as one. */
function networkOf(address: string): string {
  const [head = [], tail = []] = new URL(`http://[${address.replace(/%.*/, '')}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}

/**
 * The address that a request is counted under. Each proxy adds the address that it saw to the end of
 * X-Forwarded-For. What stands before those came from the client, and may be invented.
 */
export function clientOf({ headers, socket }: IncomingMessage, proxies: number): string {
  const forwarded = String(headers['x-forwarded-for'] ?? '').split(',');
  const hops = [...forwarded.map((hop) => hop.trim()).filter(Boolean), socket.remoteAddress ?? ''];
  const address = (hops.at(-1 - proxies) ?? hops[0] ?? '')
    .replace(/^\[(.*)\](:\d+)?$/, '$1')
    .replace(/^(?:::ffff:)?(\d+\.\d+\.\d+\.\d+)(:\d+)?$/i, '$1');
  return isIPv6(address) ? networkOf(address) : address.slice(0, 64);
}

/** Allows each client so many connections and frames a minute, and as many open sockets. */
export class RateLimit {
  private readonly buckets = new Recent<{ left: number; at: number }>(REMEMBERED);
  private readonly open = new Map<string, number>();

  constructor(private readonly limit: number) {}

  spend(client: string): boolean {
    const now = Date.now();
    const { left, at } = this.buckets.get(client) ?? { left: this.limit, at: now };
    const refilled = Math.min(this.limit, left + (Math.max(0, now - at) * this.limit) / MINUTE);
    const allowed = refilled >= 1;
    this.buckets.set(client, { left: allowed ? refilled - 1 : refilled, at: now });
    return allowed;
  }

  /** Counts a socket as open until `leave`. False when the client may not have it. */
  enter(client: string): boolean {
    const count = this.open.get(client) ?? 0;
    if (count >= this.limit || !this.spend(client)) return false;
    this.open.set(client, count + 1);
    return true;
  }

  leave(client: string): void {
    const count = (this.open.get(client) ?? 0) - 1;
    if (count > 0) this.open.set(client, count);
    else this.open.delete(client);
  }
}
