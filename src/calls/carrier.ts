import type { CarrierName } from '../store/carriers.js';

export interface OutgoingText {
  readonly from: string;
  readonly to: string;
  readonly body: string;
}

/** Our account with a carrier, as a call uses it. */
export interface CarrierAccount {
  readonly name: CarrierName;
  /** The account's own number, if one is set. */
  readonly from?: string;
  /** Sends a text in as many messages as it needs. It throws when the carrier refuses one. */
  sendText(text: OutgoingText): Promise<void>;
  /** Asks the carrier about a call. It throws when the carrier cannot say. */
  fetchCall(id: string): Promise<{ readonly over: boolean; readonly seconds?: number }>;
}
