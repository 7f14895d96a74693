import type { Twilio } from 'twilio';
import type { OutgoingText } from '../../calls/carrier.js';
import { deliveryUrl } from '../callback-urls.js';
import { MOST_MESSAGES, split } from './split.js';

export async function* sendText(
  { messages }: Twilio,
  { call, from, to, body }: OutgoingText,
  base?: string,
): AsyncIterable<string> {
  const parts = split(body);
  if (!parts.length || parts.length > MOST_MESSAGES)
    throw new Error(`its text needs ${parts.length} messages, and 1 to ${MOST_MESSAGES} can be sent`);
  const statusCallback = base && deliveryUrl(base, call);
  for (const part of parts) yield (await messages.create({ from, to, body: part, statusCallback })).sid;
}
