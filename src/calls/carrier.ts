import type { CarrierName } from '../store/carriers.js';

export interface OutgoingText {
  /** The conversation that sends it, under which its delivery is reported. */
  readonly call: string;
  readonly from: string;
  readonly to: string;
  readonly body: string;
}

/** Our account with a carrier, as a call uses it. */
export interface CarrierAccount {
  readonly name: CarrierName;
  /** The account's own number, if one is set. */
  readonly from?: string;
  /** Sends a text in as many messages as it needs. It yields the id of each as the carrier accepts it, or throws. */
  sendText(text: OutgoingText): AsyncIterable<string>;
  /** Asks the carrier about a call. It throws when the carrier cannot say. */
  fetchCall(id: string): Promise<{ readonly over: boolean; readonly seconds?: number }>;
}
