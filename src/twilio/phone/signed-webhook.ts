import type { CallRef } from '../../calls/exchange.js';
import { destinationOf } from '../../conversation/destination.js';
import { Refusal } from '../../http/respond.js';
import { field } from '../request.js';
import type { Form } from '../signature.js';
import type { Query } from './query.js';

/** A signed webhook. */
export interface Webhook {
  readonly form: Form;
  readonly query: Query;
  /** The account that signed it. */
  readonly carrier: string;
  /** The URL under which that carrier reaches our routes. */
  readonly base: string;
  /** That account's own number, if one is set. */
  readonly ownNumber?: string;
}

export function callOf({ form, carrier }: Webhook): CallRef {
  const id = field(form, 'CallSid');
  if (!id || id.length > 200) throw new Refusal(400, 'The request has no CallSid.');
  return { id, carrier };
}

/** The opt-out key has been pressed: just now, or before a redirect that says so. */
export const isOptOut = ({ form, query }: Webhook): boolean =>
  query.optout !== undefined && (field(form, 'Digits') === query.optout || query.pressed === true);

/**
 * The caller id that a Dial to a phone number needs when the caller has no number to show, being withheld or in an
 * app. Twilio would pass on what it has, and the call may then be refused.
 */
export function callerIdOf({ form, ownNumber }: Webhook): string | undefined {
  const numberIn = (text = ''): string | undefined => {
    const destination = destinationOf(text);
    return destination?.kind === 'number' ? destination.address : undefined;
  };
  const ours = numberIn(field(form, 'To')) ?? numberIn(ownNumber);
  return numberIn(field(form, 'From')) ? undefined : ours;
}
