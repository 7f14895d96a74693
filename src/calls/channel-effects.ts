import type { Input } from '../contracts/turn.js';
import { isMessaging } from '../conversation/channels.js';
import { destinationOf } from '../conversation/destination.js';
import { noteDelivery } from '../store/deliveries.js';
import type { NewCall, Store } from '../store/store.js';
import type { CarrierAccount } from './carrier.js';
import type { ChannelEffects } from './exchange.js';
import type { OptOuts } from './opt-outs.js';
import type { Outages } from './outages.js';

type Work = () => Promise<Input>;

const failing =
  (reason: string): Work =>
  () =>
    Promise.reject(new Error(reason));

function text(
  { db }: Store,
  outages: Outages,
  account: CarrierAccount | undefined,
  { id: call, carrier, medium, direction, from, to }: NewCall,
  body: string,
): Work {
  const [ours, theirs] = direction === 'inbound' ? [to, from] : [from, to];
  // A text within a conversation of texts stays in its thread.
  const sender = medium === 'sms' ? ours : (account?.from ?? ours);
  if (!account || !sender || destinationOf(theirs ?? '')?.kind !== 'number') {
    return failing('the other party has no number to text');
  }
  return async () => {
    for await (const sid of account.sendText({ call, from: sender, to: theirs ?? '', body })) {
      const delivery = { sid, call, carrier, status: 'queued', error: null };
      // The text has left, so the step has succeeded even if this cannot be stored.
      await outages.retryOrDefer(() => noteDelivery(db, delivery)).catch(() => {});
    }
    return { result: 'done' };
  };
}

function optOut(optOuts: OptOuts, call: NewCall): Work {
  return async () => {
    const listed = optOuts.add(call);
    if (!listed) throw new Error('the other party has no number to list');
    await listed;
    return { result: 'done' };
  };
}

/** Has the dialer phone a number with a flow, for the call in which that was asked. It throws why it cannot. */
export type CallLater = (call: NewCall, flow: string, phone: string) => Promise<void>;

function callLater(book: CallLater, call: NewCall, flow: string): Work {
  const destination = destinationOf((call.direction === 'inbound' ? call.from : call.to) ?? '');
  if (destination?.kind !== 'number') return failing('the other party has no number to call');
  return async () => {
    await book(call, flow, destination.address);
    return { result: 'done' };
  };
}

/** What the server does itself for a handover. Each call uses only the account that it came from. */
export function createChannelEffects(
  accounts: readonly CarrierAccount[],
  optOuts: OptOuts,
  store: Store,
  outages: Outages,
  book: CallLater,
): ChannelEffects {
  return (call, handover) => {
    if (handover.name === 'sms') {
      return text(
        store,
        outages,
        accounts.find(({ name }) => name === call.carrier),
        call,
        handover.text ?? '',
      );
    }
    if (handover.name === 'optout') return optOut(optOuts, call);
    if (handover.name === 'call-later') return callLater(book, call, handover.args[0] ?? '');
    // A handover that collects is waiting for a typed message.
    if (isMessaging(call.medium) && !handover.prompt?.collect)
      return async () => ({ result: 'failed', detail: `${call.medium} cannot do "${handover.name}"` });
    return undefined;
  };
}
