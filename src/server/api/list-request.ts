// What the routes that take a contact list have in common.

import type { Request } from 'express';
import { type GivenOptions, READING, readingOf, readOptions } from '../../campaigns/options.js';
import type { Batch, PlanContext, PlanOptions } from '../../campaigns/plan.js';
import { UserError } from '../../contracts/user-error.js';
import type { Runnable } from '../../conversation/runnable.js';
import type { CampaignRow } from '../../store/campaign-tables.js';
import { listedInDnc } from '../../store/dnc.js';
import type { Runtime } from '../runtime.js';
import { isRecord, type Upload } from './upload.js';

/** How a list is to be read, and for what. */
export interface ListRequest {
  readonly flow: Runnable;
  readonly carrier: string;
  /** The name of the list's file. */
  readonly list: string | null;
  readonly options: PlanOptions;
  readonly columns?: readonly string[];
}

export function givenIn({ query, body = {} }: Request): GivenOptions {
  if (!isRecord(body))
    throw new UserError('The JSON body must be an object, like { "flow": "reminder", "contacts": [] }.');
  return { ...query, ...body };
}

export const listName = (name: unknown): string | null =>
  typeof name === 'string' ? name.replace(/\p{Cc}/gu, '').slice(0, 200) : null;

/** A list that is added is read as the campaign's first was, unless the request says otherwise. */
export async function additionTo(
  { flows }: Runtime,
  campaign: CampaignRow,
  { name, ...given }: GivenOptions,
): Promise<ListRequest> {
  const stored = { consent: campaign.consent ?? undefined, ...JSON.parse(campaign.reading ?? '{}') };
  const own = readingOf(readOptions(given, READING));
  // A wording that was refused once stays refused.
  const consentExcept = [stored.consentExcept, own.consentExcept].filter(Boolean).join(',');
  const options = { ...stored, ...own, consentExcept, startAt: campaign.start_at };
  const columns: string[] = JSON.parse(campaign.fields);
  const flow = await flows.version(campaign.version);
  return {
    flow,
    carrier: campaign.carrier,
    list: listName(name),
    options,
    columns: columns.length ? columns : undefined,
  };
}

export async function* batchesOf(
  { campaigns, store }: Runtime,
  { flow, carrier, list, options, columns }: ListRequest,
  { file }: Upload,
  told: Pick<PlanContext, 'warn' | 'blocked' | 'unclear' | 'objected'> = {},
): AsyncGenerator<Batch> {
  // Reading lists takes libraries that a server with no campaign never needs.
  const { planCampaign } = await import('../../campaigns/plan.js');
  yield* planCampaign(file, flow.definition, options, {
    rules: await campaigns.dialer.parts.rules(),
    registry: flow.registry,
    name: list ?? 'The list',
    listed: (phones) => listedInDnc(store.db, phones, carrier),
    columns,
    ...told,
  });
}
