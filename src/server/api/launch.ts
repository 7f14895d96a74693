import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import type { Served } from '../../calls/flows.js';
import { findByIdempotencyKey, load, type NewCampaign } from '../../campaigns/dialer/load.js';
import { type GivenOptions, type Options, readOptions } from '../../campaigns/options.js';
import type { Batch } from '../../campaigns/plan.js';
import { Conflict, findCampaign, statusOf } from '../../campaigns/status.js';
import { UserError } from '../../contracts/user-error.js';
import { isSimulated } from '../../store/carriers.js';
import { LISTED, listedInDnc } from '../../store/dnc.js';
import type { Runtime } from '../runtime.js';
import { batchesOf, givenIn, listName } from './list-request.js';
import { isRecord, withUpload } from './upload.js';

interface Asked {
  readonly flow: string;
  readonly list: string | null;
  readonly options: Options;
}

export function askedBy({ flow, name, ...options }: GivenOptions): Asked {
  if (typeof flow !== 'string' || !flow) throw new UserError('Name the flow, as "flow".');
  return { flow, list: listName(name), options: readOptions(options) };
}

function onceFor(request: Request, asked: unknown): NewCampaign['once'] {
  const key = request.get('idempotency-key')?.trim();
  if (!key) return undefined;
  if (key.length > 255) throw new UserError('An Idempotency-Key may have at most 255 characters.');
  // The order of an object's keys makes no difference to a request.
  const text = JSON.stringify(asked, (_, value) =>
    isRecord(value) ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value,
  );
  return { key, request: createHash('sha256').update(text).digest('hex') };
}

/** Makes the campaign, unless its idempotency key has. A client that leaves while the list loads starts nothing. */
async function launch(
  runtime: Runtime,
  response: Response,
  asked: Asked,
  once: NewCampaign['once'],
  plan: (served: Served, carrier: string) => Promise<AsyncIterable<Batch> | Batch[]>,
): Promise<string> {
  const { store, campaigns, logger } = runtime;
  const left = new AbortController();
  response.once('close', () => left.abort());
  if (response.destroyed) left.abort();
  for (;;) {
    const made = once && (await findByIdempotencyKey(store, once));
    if (made) return made;
    const served = campaigns.servedAs(asked.flow);
    const { identityOf } = await import('../../campaigns/rules/identity.js');
    const { purpose } = identityOf(served.flow.definition);
    const carrier = campaigns.carrierFor(asked.options.simulate);
    const campaign = {
      ...asked,
      once,
      carrier,
      purpose,
      version: served.version,
      definition: served.flow.definition,
    };
    const id = await load(campaigns.dialer, campaign, await plan(served, carrier), left.signal);
    if (!id) continue;
    logger.info(
      { campaign: id, flow: asked.flow, purpose },
      `A campaign of ${isSimulated(carrier) ? 'simulated' : 'real'} calls has started.`,
    );
    campaigns.dialer.parts.scheduler.wake(id);
    response.status(201);
    return id;
  }
}

export async function startCampaign(runtime: Runtime, request: Request, response: Response): Promise<void> {
  const { db } = runtime.store;
  const { contacts: _, ...given } = givenIn(request);
  const asked = askedBy(given);
  const warnings: string[] = [];
  const id = await withUpload(request, (upload) =>
    launch(runtime, response, asked, onceFor(request, [asked, upload.digest]), async ({ flow }, carrier) =>
      batchesOf(runtime, { ...asked, flow, carrier }, upload, { warn: (message) => warnings.push(message) }),
    ),
  );
  response.json({ ...(await statusOf(db, await findCampaign(db, id))), warnings });
}

/** A single call is a campaign of one, so every rule holds for it too. */
export async function startCall(runtime: Runtime, request: Request, response: Response): Promise<void> {
  const { db } = runtime.store;
  if (request.body === undefined) throw new UserError('Send JSON, with "Content-Type: application/json".');
  const { to, contact = {}, ...given } = givenIn(request);
  if (!isRecord(contact)) throw new UserError('"contact" must be an object, like { "first_name": "Ada" }.');
  const fields = to === undefined ? contact : { ...contact, phone: to };
  const asked = askedBy(given);
  const once = onceFor(request, [asked, fields]);
  if (!once)
    throw new UserError(
      'Send an Idempotency-Key header, so that repeating the request cannot repeat the call.',
    );
  const id = await launch(runtime, response, asked, once, async ({ flow }, carrier) => {
    const { planContact, refusalOf, timed } = await import('../../campaigns/plan.js');
    const contact = await planContact(fields, flow.definition, asked.options, flow.registry);
    if ('reason' in contact) throw new UserError(contact.reason);
    if ((await listedInDnc(db, [contact.phone], carrier)).size)
      return [{ accepted: [], refused: [refusalOf(contact, LISTED)] }];
    const from = Math.max(asked.options.startAt ?? 0, Date.now());
    const verdict = timed(contact, flow.definition, await runtime.campaigns.dialer.parts.rules(), from);
    return [
      'reason' in verdict ? { accepted: [], refused: [verdict] } : { accepted: [verdict], refused: [] },
    ];
  });
  const status = await statusOf(db, await findCampaign(db, id));
  if (status.contacts.refused) throw new Conflict(LISTED);
  response.json(status);
}
