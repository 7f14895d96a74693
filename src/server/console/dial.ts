import type { Definition } from '../../contracts/definition.js';
import { UserError } from '../../contracts/user-error.js';
import { destinationOf } from '../../conversation/destination.js';
import type { CallOptions, CarrierCall } from '../../local-carrier/call.js';
import { settingOf } from '../../script-tests/rehearse.js';
import type { Core } from '../core.js';
import type { Circumstances } from './protocol.js';

/** A carrier sends a number in E.164, or else a word such as `anonymous`. */
function callerOf(typed: string): string {
  if (/^[a-z]+$/i.test(typed)) return typed;
  const { address } = destinationOf(typed) ?? {};
  if (address) return address;
  throw new UserError(
    "Write the caller's number with its country code, like +1 202 555 0123, or write anonymous.",
  );
}

function shiftTo(clock: string, definition: Definition): number {
  const { now } = settingOf(definition, { clock });
  if (Number.isNaN(now)) throw new UserError('Write the clock like 2027-01-12 15:30.');
  return now - Date.now();
}

/** Rings a flow through the local carrier. `url` is this process's own address. */
export async function dial(
  { flows, accounts, exchange }: Core,
  url: string,
  { flow, from, clock, contact }: Circumstances & { readonly flow: string },
  { onEvent, signal }: Pick<CallOptions, 'onEvent' | 'signal'>,
): Promise<CarrierCall> {
  if (!flows.has(flow)) throw new UserError(`The server has no flow "${flow}".`);
  const definition = flows.get(flow)?.flow.definition;
  const staged = {
    variables: contact && { contact },
    clockShift: clock && definition ? shiftTo(clock, definition) : undefined,
  };
  let id: string | undefined;
  return accounts.carrier
    .call({
      url: `${url}/voice/${encodeURIComponent(flow)}`,
      statusUrl: `${url}/status`,
      from: from?.trim() ? callerOf(from.trim()) : undefined,
      signal,
      onEvent(event) {
        // The carrier tells of its first webhook before it sends it.
        if (!id && event.type === 'request') {
          id = event.params.CallSid ?? '';
          exchange.staged.set(id, staged);
        }
        onEvent?.(event);
      },
    })
    .finally(() => exchange.staged.delete(id ?? ''));
}
