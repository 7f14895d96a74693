import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { CONTROLS } from '../campaigns/control.js';
import { type GivenOptions, readOptions } from '../campaigns/options.js';
import type { CampaignStatus } from '../campaigns/status.js';
import { UserError } from '../contracts/user-error.js';
import { askApi, callApi } from './api.js';
import { describe, kindOf, watch } from './campaign-progress.js';
import { printJson } from './options.js';

interface Output {
  readonly json?: boolean;
}

export type StartOptions = GivenOptions & Output;

const pathOf = (id: string): string => `/campaigns/${encodeURIComponent(id)}`;
const read = (id: string): Promise<CampaignStatus> => askApi('GET', pathOf(id));
const show = (campaign: CampaignStatus, { json }: Output): void =>
  json ? printJson(campaign) : console.log(describe(campaign));

export async function plan(
  flow: string,
  contacts: string,
  { json, hear, ...given }: StartOptions,
): Promise<void> {
  const options = readOptions(given);
  const { printPlan } = await import('./campaign-plan.js');
  await printPlan(flow, contacts, { ...options, json, hear: hear?.toString() });
}

export async function start(flow: string, contacts: string, { json, ...given }: StartOptions): Promise<void> {
  // A time with no zone is read by this machine's clock, not the server's.
  const { startAt } = readOptions(given);
  const file = await open(contacts).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UserError(
      code === 'ENOENT' ? `There is no file "${contacts}".` : `"${contacts}" cannot be read (${code}).`,
    );
  });
  let campaign: CampaignStatus & { warnings: string[] };
  try {
    const stats = await file.stat();
    if (stats.isDirectory()) throw new UserError(`"${contacts}" is a folder. Give a CSV, TSV or xlsx file.`);
    const query = new URLSearchParams(Object.entries(given).map(([name, value]) => [name, String(value)]));
    query.set('flow', basename(flow).replace(/\.ws$/i, ''));
    query.set('name', basename(contacts));
    if (startAt !== undefined) query.set('startAt', new Date(startAt).toISOString());
    campaign = await askApi('POST', `/campaigns?${query}`, {
      stream: file.createReadStream(),
      size: stats.size,
    });
  } finally {
    await file.close();
  }
  for (const warning of campaign.warnings) console.error(`warning: ${warning}`);
  show(campaign, { json });
  if (json) return;
  console.log();
  if (process.stdout.isTTY) await watch(() => read(campaign.id));
  else console.log(`Follow it with "wordscript campaign status ${campaign.id}".`);
}

export async function status(id: string, options: Output & { watch?: boolean }): Promise<void> {
  if (options.watch && !options.json) await watch(() => read(id));
  else show(await read(id), options);
}

export async function list({ json }: Output): Promise<void> {
  const { campaigns } = await askApi<{ campaigns: CampaignStatus[] }>('GET', '/campaigns');
  if (json) return printJson(campaigns);
  if (!campaigns.length) console.log('There are no campaigns yet.');
  for (const campaign of campaigns) {
    const { id, createdAt, status, flow, contacts } = campaign;
    const progress = `${contacts.done}/${contacts.total - contacts.refused}`;
    console.log(
      [id, `${createdAt.slice(0, 16)}Z`, status.padEnd(9), kindOf(campaign).padEnd(15), flow, progress].join(
        '  ',
      ),
    );
  }
}

export async function control(id: string, verb: keyof typeof CONTROLS, options: Output): Promise<void> {
  show(await askApi('POST', `${pathOf(id)}/${verb}`), options);
}

export async function exportResults(id: string, { json }: Output): Promise<void> {
  const response = await callApi('GET', `${pathOf(id)}/export${json ? '?format=json' : ''}`);
  await pipeline(response, process.stdout, { end: false }).catch((cause) => {
    throw new UserError('The server stopped before the export was whole. Export it again.', { cause });
  });
}
