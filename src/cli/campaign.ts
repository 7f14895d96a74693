import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { CONTROLS } from '../campaigns/control.js';
import { type GivenOptions, readOptions } from '../campaigns/options.js';
import type { CampaignStatus } from '../campaigns/status.js';
import { UserError } from '../contracts/user-error.js';
import type { ContactsAdded, Withdrawal } from '../server/api/campaign-shapes.js';
import { askApi, callApi } from './api.js';
import { describe, kindOf, watch } from './campaign-progress.js';
import { figure, plural, printJson } from './options.js';

interface Output {
  readonly json?: boolean;
}

export type StartOptions = GivenOptions & Output;

const SHOWN_REFUSALS = 25;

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

/** Sends a list with its options, and prints the warnings that come back. */
async function sendList<Reply extends { readonly warnings: readonly string[] }>(
  path: string,
  contacts: string,
  options: GivenOptions,
): Promise<Reply> {
  const file = await open(contacts).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UserError(
      code === 'ENOENT' ? `There is no file "${contacts}".` : `"${contacts}" cannot be read (${code}).`,
    );
  });
  try {
    const stats = await file.stat();
    if (stats.isDirectory()) throw new UserError(`"${contacts}" is a folder. Give a CSV, TSV or xlsx file.`);
    const query = new URLSearchParams(Object.entries(options).map(([name, value]) => [name, String(value)]));
    query.set('name', basename(contacts));
    const reply = await askApi<Reply>('POST', `${path}?${query}`, {
      stream: file.createReadStream(),
      size: stats.size,
    });
    for (const warning of reply.warnings) console.error(`warning: ${warning}`);
    return reply;
  } finally {
    await file.close();
  }
}

export async function start(flow: string, contacts: string, { json, ...given }: StartOptions): Promise<void> {
  // A time with no zone is read by this machine's clock, not the server's.
  const { startAt } = readOptions(given);
  const campaign = await sendList<CampaignStatus & { warnings: string[] }>('/campaigns', contacts, {
    ...given,
    flow: basename(flow).replace(/\.ws$/i, ''),
    ...(startAt !== undefined && { startAt: new Date(startAt).toISOString() }),
  });
  show(campaign, { json });
  if (json) return;
  console.log();
  if (process.stdout.isTTY) await watch(() => read(campaign.id));
  else console.log(`Follow it with "wordscript campaign status ${campaign.id}".`);
}

export async function add(id: string, contacts: string, { json, ...given }: StartOptions): Promise<void> {
  const reply = await sendList<ContactsAdded>(`${pathOf(id)}/contacts`, contacts, given);
  if (json) return printJson(reply);
  const { added, known, refused, refusals, withdrawn } = reply;
  console.log(`Added ${plural(added, 'contact')} to call. The campaign had ${plural(known, 'row')} already.`);
  if (withdrawn)
    console.log(`Withdrew ${plural(withdrawn, 'waiting contact')} whom this list says not to call.`);
  if (refused) console.log(`Not to call (${figure(refused)}):`);
  for (const { row, name, phone, reason } of refusals.slice(0, SHOWN_REFUSALS))
    console.log(`  ${[`row ${row}`, name, phone, reason].filter(Boolean).join('  ')}`);
  if (refused > SHOWN_REFUSALS)
    console.log(`  and ${figure(refused - SHOWN_REFUSALS)} more; the export lists them all`);
  console.log(`\n${describe(reply)}`);
}

export async function withdraw(
  id: string,
  contact: string | undefined,
  { json, where = [] }: Output & { where?: readonly string[] },
): Promise<void> {
  const query = new URLSearchParams();
  for (const condition of where) {
    const [, column, value = ''] = /^([^=]+)=(.*)$/s.exec(condition) ?? [];
    if (!column)
      throw new UserError(`--where takes a column and its value, like appointment=A17, not "${condition}".`);
    query.set(column, value);
  }
  const path = `${pathOf(id)}/contacts${contact ? `/${encodeURIComponent(contact)}` : ''}?${query}`;
  const reply = await askApi<Withdrawal>('DELETE', path);
  if (json) return printJson(reply);
  const rows = (all: readonly number[]): string => `${all.length > 1 ? 'rows' : 'row'} ${all.join(', ')}`;
  if (reply.withdrawn.length) console.log(`Withdrew ${rows(reply.withdrawn)}.`);
  if (reply.settled.length) console.log(`No call was waiting for ${rows(reply.settled)}.`);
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

export async function exportResults(
  id: string,
  { json, excel = false }: Output & { excel?: boolean },
): Promise<void> {
  const response = await callApi('GET', `${pathOf(id)}/export?${json ? 'format=json' : `bom=${excel}`}`);
  await pipeline(response, process.stdout, { end: false }).catch((cause) => {
    throw new UserError('The server stopped before the export was whole. Export it again.', { cause });
  });
}
