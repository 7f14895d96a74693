import { field } from '../request.js';
import { isOver } from './inputs.js';
import { callOf, type Webhook } from './signed-webhook.js';
import type { VoiceParts } from './voice.js';

/** Takes a status callback. They may be late, repeated or out of order. */
export async function takeStatus({ exchange, store, outbound }: VoiceParts, webhook: Webhook): Promise<void> {
  const { form, query } = webhook;
  const call = callOf(webhook);
  const duration = field(form, 'CallDuration') ?? '';
  if (/^\d{1,7}$/.test(duration)) await store.time(call, Number(duration));
  // The seconds are stored first, so that `finally` has them.
  if (isOver(form)) await exchange.hangUp(call);
  if (query.attempt !== undefined)
    await outbound?.status(query.attempt, call, field(form, 'CallStatus'), field(form, 'AnsweredBy'));
}
