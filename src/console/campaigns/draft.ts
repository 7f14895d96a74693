import type { CampaignPlan, CampaignStatus } from '../../server/api/campaign-shapes.js';
import { api } from '../api.js';
import { inFormWords } from './labels.js';

const MAX_BYTES = 200 * 2 ** 20;

/** A plan, with all that is needed to start exactly what it shows. */
export interface Draft {
  readonly plan: CampaignPlan;
  readonly options: Readonly<Record<string, string>>;
  /** A copy, since the file may be saved again between the plan and the start. */
  readonly list: ArrayBuffer;
  /** Makes a repeated start give the same campaign. */
  readonly key: string;
  /** The campaign that the list is added to, unless it starts a new one. */
  readonly to?: string;
}

const pathOf = (to?: string): string => `/api/campaigns${to ? `/${encodeURIComponent(to)}` : ''}`;

function send<Reply>(path: string, options: Draft['options'], list: ArrayBuffer, key = ''): Promise<Reply> {
  const request = { method: 'POST', headers: { 'idempotency-key': key }, body: list };
  return api<Reply>(`${path}?${new URLSearchParams(options)}`, request).catch(({ message }: Error) => {
    throw new Error(inFormWords(message));
  });
}

/** The plan of the same list, with more options. */
export const replan = ({ options, list, to }: Draft, more: Draft['options']): Promise<CampaignPlan> =>
  send(`${pathOf(to)}/plan`, { ...options, ...more }, list);

export async function draftFrom(form: FormData, to?: string): Promise<Draft> {
  const file = form.get('list');
  if (!(file instanceof File)) throw new Error('Choose a contact list.');
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is larger than the limit of 200 MB. Split it.`);
  const list = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} has changed or moved since you chose it. Choose it again.`);
  });
  const options: Record<string, string> = { name: file.name };
  for (const [name, value] of form) {
    if (typeof value === 'string' && value.trim())
      options[name] = name === 'startAt' ? new Date(value).toISOString() : value;
  }
  const plan = await send<CampaignPlan>(`${pathOf(to)}/plan`, options, list);
  if (plan.simulated && options.simulate === 'false')
    throw new Error(
      'This server has no Twilio account, so it cannot place real calls. Choose simulated calls, or set ' +
        'TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN, TWILIO_FROM_NUMBER and PUBLIC_URL in .env and restart it.',
    );
  // `randomUUID` is missing on a plain http address.
  return { plan, options, list, to, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
}

export function start({ options, list, key, to }: Draft): Promise<CampaignStatus> {
  return send(to ? `${pathOf(to)}/contacts` : pathOf(), options, list, key);
}
