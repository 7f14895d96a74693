import { type Query, writeQuery } from '../phone/query.js';
import type { Webhook } from '../phone/signed-webhook.js';

/** Asks Twilio to try again when it cannot connect, times out or gets a 5xx. A repeat is harmless. */
export const RETRY = '#rc=2&rp=ct,rt,5xx&rt=6000';

/** Where a document's links lead. */
export interface Links {
  /** The URL under which the carrier reaches our routes. */
  readonly base: string;
  /** The request that the document answers. */
  readonly webhook: Webhook;
  /** The URL at which the carrier answers a turn. */
  turn(number: number, query?: Omit<Query, 'turn' | 'relay'>): string;
  asset(id: string): string;
}

export const assetsAt =
  (base: string) =>
  (id: string): string =>
    `${base}/audio/${id}`;

/** A relay call says so in its URLs, which saves every webhook from reading the flow to find out. */
export function linksOf(webhook: Webhook, flow: string, relay = false): Links {
  const { base } = webhook;
  const { record, recording } = webhook.query;
  const route = `${base}/voice/${encodeURIComponent(flow)}`;
  return {
    base,
    webhook,
    turn: (turn, query) => `${route}?${writeQuery({ turn, relay, record, recording, ...query })}${RETRY}`,
    asset: assetsAt(base),
  };
}
