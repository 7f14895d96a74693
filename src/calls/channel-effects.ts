import type { Input } from '../contracts/turn.js';
import { destinationOf } from '../conversation/destination.js';
import { addToDnc } from '../store/dnc.js';
import type { NewCall, Store } from '../store/store.js';
import type { CarrierAccount } from './carrier.js';
import type { ChannelEffects } from './exchange.js';
import type { Outages } from './outages.js';

type Work = () => Promise<Input>;

const failing =
  (reason: string): Work =>
  () =>
    Promise.reject(new Error(reason));

function text(
  account: CarrierAccount | undefined,
  { medium, direction, from, to }: NewCall,
  body: string,
): Work {
  const [ours, theirs] = direction === 'inbound' ? [to, from] : [from, to];
  // A text within a conversation of texts stays in its thread.
  const sender = medium === 'sms' ? ours : (account?.from ?? ours);
  if (!account || !sender || destinationOf(theirs ?? '')?.kind !== 'number') {
    return failing('the other party has no number to text');
  }
  return async () => {
    await account.sendText({ from: sender, to: theirs ?? '', body });
    return { result: 'done' };
  };
}

function optOut({ db }: Store, outages: Outages, { id, carrier, direction, from, to }: NewCall): Work {
  const destination = destinationOf((direction === 'inbound' ? from : to) ?? '');
  if (destination?.kind !== 'number') return failing('the other party has no number to list');
  return async () => {
    const entry = { phone: destination.address, carrier, reason: 'opted out', call: id };
    await outages.retryUntilRecovery(() => addToDnc(db, [entry]));
    return { result: 'done' };
  };
}

/** What the server does itself for a handover. Each call uses only the account that it came from. */
export function createChannelEffects(
  accounts: readonly CarrierAccount[],
  store: Store,
  outages: Outages,
): ChannelEffects {
  return (call, handover) => {
    if (handover.name === 'sms') {
      return text(
        accounts.find(({ name }) => name === call.carrier),
        call,
        handover.text ?? '',
      );
    }
    if (handover.name === 'optout') return optOut(store, outages, call);
    if (call.medium === 'sms' || call.medium === 'chat')
      return async () => ({ result: 'failed', detail: `${call.medium} cannot do "${handover.name}"` });
    return undefined;
  };
}
