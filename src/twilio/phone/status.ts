import { field } from '../request.js';
import { isOver } from './inputs.js';
import { partyOf, type Webhook } from './signed-webhook.js';
import type { VoiceParts } from './voice.js';

/** Takes a status callback. They may be late, repeated or out of order. */
export async function takeStatus({ exchange, store, outbound }: VoiceParts, webhook: Webhook): Promise<void> {
  const { form, query } = webhook;
  const party = partyOf(webhook);
  const duration = field(form, 'CallDuration') ?? '';
  if (isOver(form)) await exchange.hangUp(party);
  if (/^\d{1,7}$/.test(duration)) await store.time(party, Number(duration));
  const attempt = query.get('attempt');
  if (attempt !== null)
    await outbound?.status(attempt, party, field(form, 'CallStatus'), field(form, 'AnsweredBy'));
}
