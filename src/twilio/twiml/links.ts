import type { Webhook } from '../phone/signed-webhook.js';

/** Asks Twilio to try again when it cannot connect, times out or gets a 5xx. A repeat is harmless. */
export const RETRY = '#rc=2&rp=ct,rt,5xx&rt=6000';

/** Where a document's links lead. */
export interface Links {
  /** The URL under which the carrier reaches our routes. */
  readonly base: string;
  /** The request that the document answers. */
  readonly webhook: Webhook;
  /** Our voice route for a turn, with more of a query if given. */
  turn(number: number, query?: string): string;
  asset(id: string): string;
}

export const assetsAt =
  (base: string) =>
  (id: string): string =>
    `${base}/audio/${id}`;

/** A relay call says so in its links, so that no other call pays for finding out. */
export function linksOf(webhook: Webhook, flow: string, relayed = false): Links {
  const { base } = webhook;
  const route = `${base}/voice/${encodeURIComponent(flow)}`;
  const mark = relayed ? '&relay=1' : '';
  return {
    base,
    webhook,
    turn: (number, query) => `${route}?turn=${number}${mark}${query ? `&${query}` : ''}${RETRY}`,
    asset: assetsAt(base),
  };
}
