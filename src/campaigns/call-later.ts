// Calls back a caller who asked for it. Each flow has one standing campaign for these, so every calling rule holds.

import type { Served } from '../calls/flows.js';
import { UserError } from '../contracts/user-error.js';
import { LISTED, listedInDnc } from '../store/dnc.js';
import { sameNumbers } from '../store/same-number.js';
import { renumbered, requireOpen, takeUp } from './add.js';
import { needsOf } from './contacts/needs.js';
import type { Dialer } from './dialer/dialer.js';
import { append, findByIdempotencyKey, load } from './dialer/load.js';
import { readOptions } from './options.js';
import { planContact, timed } from './plan.js';
import { identityOf } from './rules/identity.js';

export interface CallRequest {
  readonly flow: string;
  /** In E.164. */
  readonly phone: string;
  readonly carrier: string;
  /** The id of the call in which the caller asked. */
  readonly call: string;
  /** The flow reads them as `contact.NAME`. */
  readonly variables?: Readonly<Record<string, unknown>>;
}

const LIST = 'Callers who asked to be called';
const options = readOptions({ consent: 'Each asked for the call, by phone.' });

async function standingCampaign(dialer: Dialer, { flow, version }: Served, carrier: string): Promise<string> {
  const { store } = dialer.parts;
  const once = { key: `call-later ${flow.name} ${version} ${carrier}`, request: 'call-later' };
  // A campaign that was cancelled makes way for a new one.
  await store.db
    .updateTable('campaigns')
    .set({ idempotency_key: null })
    .where('idempotency_key', '=', once.key)
    .where('status', '=', 'cancelled')
    .execute();
  const { purpose } = identityOf(flow.definition);
  const campaign = {
    flow: flow.name,
    definition: flow.definition,
    version,
    list: LIST,
    carrier,
    purpose,
    options,
    once,
  };
  for (;;) {
    const id = (await findByIdempotencyKey(store, once)) ?? (await load(dialer, campaign, []));
    if (id) return id;
  }
}

/** Books the call, or throws why it cannot be. A caller who is waiting for one already gets only that one. */
export async function callLater(dialer: Dialer, served: Served, request: CallRequest): Promise<void> {
  const { phone, carrier, call, variables = {} } = request;
  const { definition, registry } = served.flow;
  // The caller's answers may have names such as "mobile" or "consent", which mean something else in a list.
  const needed = needsOf(definition);
  const read = Object.entries(variables).filter(
    ([name]) => needed.has(name.toLowerCase()) && name.toLowerCase() !== 'phone',
  );
  const given = { ...Object.fromEntries(read), phone, asked_in_call: call };
  const planned = await planContact(given, definition, { ...options, phoneColumn: 'phone' }, registry);
  const rules = await dialer.parts.rules();
  const contact = 'reason' in planned ? planned : timed(planned, definition, rules, Date.now());
  if ('reason' in contact) throw new UserError(contact.reason);
  if ((await listedInDnc(dialer.parts.store.db, [phone], carrier)).size) throw new UserError(LISTED);
  const id = await standingCampaign(dialer, served, carrier);
  await dialer.transact(id, async (log) => {
    requireOpen(log.campaign);
    const contacts = log.db.selectFrom('contacts').select(['status', 'fields']).where('campaign', '=', id);
    const earlier = await contacts.where('phone', 'in', sameNumbers(contact.phone)).execute();
    if (
      earlier.some(({ status, fields }) => status === 'waiting' || JSON.parse(fields).asked_in_call === call)
    )
      return;
    await append(log, rules, await renumbered(log, { accepted: [contact], refused: [] }, LIST));
    await takeUp(log);
  });
  dialer.parts.scheduler.wake(id);
}
