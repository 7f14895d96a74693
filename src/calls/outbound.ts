import type { CallRef } from './exchange.js';

/** What a carrier says of a call. */
export interface Report {
  readonly call: string;
  readonly status: string;
  readonly answeredBy?: string;
}

/**
 * A request that gave no call. Only after `unknown` may the phone have rung. `blocked` is a refusal that may be
 * about this number or about the whole account.
 */
export interface Fault {
  readonly kind: 'unknown' | 'throttled' | 'bad-number' | 'barred' | 'blocked' | 'account';
  readonly reason: string;
}

/** One attempt, as a carrier needs to know it. */
export interface CallOrder {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly started_at: number;
  /** The carrier's name for the call, once it is known. */
  readonly call: string | null;
}

export const RING_SECONDS = 30;

/** A carrier that can place calls. */
export interface Trunk {
  readonly from: string;
  /** Does whatever could fail or take time before a request can be sent. */
  prepare(): Promise<unknown>;
  /** Sends an attempt's one request. `queued` is how long the carrier expects to hold the call, in milliseconds. */
  place(flow: string, order: CallOrder): Promise<(Report & { queued: number }) | Fault>;
  /** The calls that may be an attempt's, oldest first. It throws when the carrier cannot say. */
  lookUp(order: CallOrder): Promise<Report[]>;
  /** Stops a call that has not been answered. One that has been goes on. */
  withdraw(call: string): Promise<Report>;
}

/** What an answered attempt is to hear. */
export interface Briefing {
  readonly flow: string;
  readonly version: string;
  readonly variables: object;
}

/** Whoever placed a trunk's calls. Each method may be told the same thing twice. */
export interface Outbound {
  /** The attempt has been picked up. Undefined hangs up without a word. */
  answered(attempt: string, call: CallRef, answeredBy?: string): Promise<Briefing | undefined>;
  /** The carrier reports progress. When it says that the call is over, the stored call has been ended already. */
  status(attempt: string, call: CallRef, status?: string, answeredBy?: string): Promise<void>;
}
