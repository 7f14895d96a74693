import type { CallRef } from '../../calls/exchange.js';
import type { Form } from '../signature.js';

/** What an answered attempt is to hear. */
export interface Briefing {
  readonly flow: string;
  readonly version: string;
  readonly variables: object;
}

/** Whoever placed the calls whose webhook URLs carry `?attempt=ID`. Both may be told the same thing twice. */
export interface Outbound {
  /** The attempt's first TwiML is wanted. Undefined hangs up without a word. */
  answered(attempt: string, party: CallRef, form: Form): Promise<Briefing | undefined>;
  /** A status callback came for it. When it says that the call is over, the stored call has been ended already. */
  status(attempt: string, party: CallRef, form: Form): Promise<void>;
}
