import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import type { Served } from '../../calls/flows.js';
import { findByIdempotencyKey, load, type NewCampaign } from '../../campaigns/dialer/load.js';
import { type GivenOptions, type Options, readOptions } from '../../campaigns/options.js';
import type { Batch, PlanContext } from '../../campaigns/plan.js';
import { Conflict, findCampaign, statusOf } from '../../campaigns/status.js';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { isSimulated } from '../../store/carriers.js';
import { LISTED, listedInDnc } from '../../store/dnc.js';
import type { Runtime } from '../runtime.js';
import type { CampaignPlan } from './campaign-shapes.js';
import { isRecord, type Upload, withUpload } from './upload.js';

interface Asked {
  readonly flow: string;
  readonly list: string | null;
  readonly options: Options;
}

/** Entries of each kind in a dry run's reply. */
const SHOWN = 1000;

// Reading lists takes libraries that a server with no campaign never needs.
const planner = () => import('../../campaigns/plan.js');

function givenIn({ query, body = {} }: Request): GivenOptions {
  if (!isRecord(body))
    throw new UserError('The JSON body must be an object, like { "flow": "reminder", "contacts": [] }.');
  return { ...query, ...body };
}

function askedBy({ flow, name, ...options }: GivenOptions): Asked {
  if (typeof flow !== 'string' || !flow) throw new UserError('Name the flow, as "flow".');
  return {
    flow,
    list: typeof name === 'string' ? name.replace(/\p{Cc}/gu, '').slice(0, 200) : null,
    options: readOptions(options),
  };
}

function servedAs({ flows }: Runtime, name: string): Served {
  const served = flows.get(name);
  if (served) return served;
  if (flows.has(name))
    throw new UserError(`The script of "${name}" has errors. "wordscript check ${name}" shows them.`);
  throw new UserError(
    `The server has no flow "${name}". ${didYouMean(name, flows.names, 'Put its script in the flows folder.')}`,
  );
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

async function* batchesOf(
  runtime: Runtime,
  { flow }: Served,
  { list, options }: Asked,
  carrier: string,
  { file }: Upload,
  told: Pick<PlanContext, 'warn' | 'blocked' | 'unclear'>,
): AsyncGenerator<Batch> {
  yield* (await planner()).planCampaign(file, flow.definition, options, {
    rules: await runtime.campaigns.dialer.parts.rules(),
    registry: flow.registry,
    name: list ?? 'The list',
    listed: (phones) => listedInDnc(runtime.store.db, phones, carrier),
    ...told,
  });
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
    const served = servedAs(runtime, asked.flow);
    const { identityOf } = await import('../../campaigns/rules/identity.js');
    const { purpose } = identityOf(served.flow.definition);
    const carrier = campaigns.carrierFor(asked.options.simulate);
    const order = { ...asked, once, carrier, purpose, version: served.version };
    const id = await load(
      store,
      await campaigns.dialer.parts.rules(),
      order,
      await plan(served, carrier),
      left.signal,
    );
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
    launch(runtime, response, asked, onceFor(request, [asked, upload.digest]), async (served, carrier) =>
      batchesOf(runtime, served, asked, carrier, upload, { warn: (message) => warnings.push(message) }),
    ),
  );
  response.json({ ...(await statusOf(db, await findCampaign(db, id))), warnings });
}

/** What starting it would do. Nothing is stored. */
export async function planOnly(runtime: Runtime, request: Request, response: Response): Promise<void> {
  const { contacts: _, hear, ...given } = givenIn(request);
  const asked = askedBy(given);
  const { startAt, simulate } = asked.options;
  const served = servedAs(runtime, asked.flow);
  const carrier = runtime.campaigns.carrierFor(simulate);
  const [{ forecast }, { previewOf }, { identityOf }] = await Promise.all([
    import('../../campaigns/forecast.js'),
    import('../../campaigns/preview.js'),
    import('../../campaigns/rules/identity.js'),
  ]);
  const { purpose } = identityOf(served.flow.definition);
  const rules = await runtime.campaigns.dialer.parts.rules();
  const warnings: string[] = [];
  const found: { blocked: string | null; wordings: CampaignPlan['wordings'] } = {
    blocked: null,
    wordings: [],
  };
  const preview = await withUpload(request, (upload) => {
    const batches = batchesOf(runtime, served, asked, carrier, upload, {
      warn: (message) => warnings.push(message),
      blocked(message) {
        warnings.push(message);
        found.blocked = message;
      },
      unclear(wordings) {
        found.wordings = wordings.all;
      },
    });
    const planned = forecast(batches, {
      rules,
      purpose,
      startAt,
      history: { db: runtime.store.db, carrier },
    });
    const abandoned = (): boolean => response.destroyed;
    return previewOf(planned, served.flow, { shown: SHOWN, hear: hear?.toString(), startAt, abandoned });
  });
  response.json({
    simulated: isSimulated(carrier),
    purpose,
    warnings,
    ...found,
    ...preview,
  } satisfies CampaignPlan);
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
    const { planContact, refusalOf, timed } = await planner();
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
