import type { Twilio } from 'twilio';
import type { OutgoingText } from '../../calls/carrier.js';
import { MOST_MESSAGES, split } from './split.js';

export async function sendText({ messages }: Twilio, { from, to, body }: OutgoingText): Promise<void> {
  const parts = split(body);
  if (!parts.length || parts.length > MOST_MESSAGES)
    throw new Error(`its text needs ${parts.length} messages, and 1 to ${MOST_MESSAGES} can be sent`);
  for (const part of parts) await messages.create({ from, to, body: part });
}
