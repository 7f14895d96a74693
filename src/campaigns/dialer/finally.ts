// Runs a script's `finally` once for each contact of a campaign, as a follow-up.

import type { Selectable } from 'kysely';
import { FINALLY } from '../../conversation/follow-up.js';
import { OPTED_OUT } from '../../conversation/outbound.js';
import type { CampaignRow, ContactRow } from '../../store/campaign-tables.js';
import type { FollowUp } from '../../store/follow-ups.js';
import type { Db } from '../../store/tables.js';
import { nextAllowed, type Rules } from '../rules/rules.js';
import { calleeOf } from './regions.js';

type Contact = Selectable<ContactRow>;

const CONTACT_ID = /^(c[\da-f]{12})-(\d+)$/;
const RULES_RETRY_MS = 60_000;

/** A contact who was erased has nothing left to report, so it gets none. */
export function finallyFor(
  campaign: CampaignRow,
  { key, phone, call, fields, outcome }: Contact,
): FollowUp[] {
  if (!campaign.has_finally || outcome === 'erased') return [];
  const { flow, version, carrier } = campaign;
  const id = `${campaign.id}-${key}`;
  return [
    {
      id,
      entry: FINALLY,
      call: {
        id: call ?? id,
        flow,
        version,
        medium: 'robocall',
        direction: 'outbound',
        from: null,
        to: phone,
        carrier,
      },
      variables: { contact: JSON.parse(fields) },
      outcome: outcome ?? undefined,
    },
  ];
}

/** Why a contact's `finally` may not text it, or the time until which the text must wait. */
export async function withholdText(
  db: Db,
  currentRules: () => Promise<Rules>,
  followUp: FollowUp,
): Promise<string | number | undefined> {
  const [, id, key] = CONTACT_ID.exec(followUp.id) ?? [];
  if (!id) return undefined;
  const contact = await db
    .selectFrom('contacts')
    .selectAll()
    .where('key', '=', Number(key))
    .executeTakeFirst();
  const campaign = await db
    .selectFrom('campaigns')
    .select(['status', 'purpose'])
    .where('id', '=', id)
    .executeTakeFirst();
  const callee = contact && (await calleeOf(db, contact));
  if (!callee || !campaign) return 'the contact is no longer stored';
  if (contact.outcome === OPTED_OUT || contact.outcome === 'do-not-call')
    return 'the contact asked not to be called';
  if (contact.withdrawn_at !== null) return 'the contact was withdrawn';
  if (campaign.status === 'cancelled') return 'the campaign was cancelled';
  const now = Date.now();
  const rules = await currentRules().catch(() => undefined);
  if (!rules) return now + RULES_RETRY_MS;
  const at = nextAllowed(rules, callee, campaign.purpose, now)?.at;
  if (at === undefined) return 'the calling rules leave no hours in which to text';
  if (at <= now) return undefined;
  const due = contact.expires_at;
  return due !== null && now < due && due <= at
    ? 'calling hours open only after the time that the text is about'
    : at;
}
