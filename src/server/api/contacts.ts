// Adds contacts to a campaign that has begun, and withdraws them.

import type { Request } from 'express';
import { addContacts, requireOpen } from '../../campaigns/add.js';
import { toE164 } from '../../campaigns/contacts/phones.js';
import { identityOf } from '../../campaigns/rules/identity.js';
import { findCampaign, statusOf } from '../../campaigns/status.js';
import { type Selection, type Withdrawal, withdraw } from '../../campaigns/withdraw.js';
import { UserError } from '../../contracts/user-error.js';
import type { CampaignRow } from '../../store/campaign-tables.js';
import type { Runtime } from '../runtime.js';
import type { ContactsAdded } from './campaign-shapes.js';
import { NotFound } from './errors.js';
import { additionTo, batchesOf, givenIn } from './list-request.js';
import { withUpload } from './upload.js';

const PHONES_AT_ONCE = 500;

export async function addList(runtime: Runtime, id: string, request: Request): Promise<ContactsAdded> {
  const { db } = runtime.store;
  const { dialer } = runtime.campaigns;
  const campaign = await findCampaign(db, id);
  requireOpen(campaign);
  const { contacts: _, ...given } = givenIn(request);
  const asked = await additionTo(runtime, campaign, given);
  const list = asked.list ?? 'An added list';
  const warnings: string[] = [];
  const objecting: string[] = [];
  let withdrawn = 0;
  const added = await withUpload(request, async (upload) => {
    // A fault may show late in a list, so it is read through once before any of it is stored.
    const told = {
      warn: (message: string) => warnings.push(message),
      objected: (phone: string) => objecting.push(phone),
    };
    try {
      for await (const _batch of batchesOf(runtime, asked, upload, told));
    } finally {
      // Whoever says no in tonight's list must not be called for a row of an earlier one, even if it has a fault.
      for (let at = 0; at < objecting.length; at += PHONES_AT_ONCE) {
        const phones = objecting.slice(at, at + PHONES_AT_ONCE);
        withdrawn += (await withdraw(dialer, campaign, { phones }, `${list} says not to call the number.`))
          .withdrawn.length;
      }
    }
    return addContacts(
      dialer,
      id,
      { definition: asked.flow.definition, list },
      batchesOf(runtime, asked, upload),
    );
  });
  return { ...(await statusOf(db, await findCampaign(db, id))), ...added, withdrawn, warnings };
}

async function selectionOf(runtime: Runtime, campaign: CampaignRow, contact: string): Promise<Selection> {
  if (/^\d{1,7}$/.test(contact)) return { row: Number(contact) };
  const { flow, options } = await additionTo(runtime, campaign, {});
  return { phones: [toE164(contact, options.country ?? identityOf(flow.definition).country)] };
}

/** `contact` is a row or a number. The query gives values that the contact's columns must have. */
export async function withdrawContacts(
  runtime: Runtime,
  id: string,
  contact: string | undefined,
  { query }: Request,
): Promise<Withdrawal> {
  const campaign = await findCampaign(runtime.store.db, id);
  const where = Object.fromEntries(Object.entries(query).map(([name, value]) => [name, String(value)]));
  if (contact === undefined && !Object.values(where).some((value) => value.trim()))
    throw new UserError(
      'Say whom to withdraw: a row, a number, or a column with its value, like appointment=A17.',
    );
  const selection = contact === undefined ? {} : await selectionOf(runtime, campaign, contact);
  const result = await withdraw(runtime.campaigns.dialer, campaign, { ...selection, where });
  if (result.withdrawn.length + result.settled.length) return result;
  throw new NotFound(
    `The campaign ${id} has no such contact. "wordscript campaign export ${id}" lists them all.`,
  );
}
