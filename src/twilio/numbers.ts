import type { Twilio } from 'twilio';
import { messageOf } from '../contracts/logger.js';
import { UserError } from '../contracts/user-error.js';
import { type Account, CHECK_CREDENTIALS } from './account.js';
import { SMS_RETRY } from './callback-urls.js';
import { RETRY } from './twiml/links.js';

/** The addresses at which Twilio reaches a flow, under the server's own. */
export const webhooksOf = (base: string, flow: string) => ({
  voiceUrl: `${base}/voice/${encodeURIComponent(flow)}${RETRY}`,
  statusCallback: `${base}/status${RETRY}`,
  smsUrl: `${base}/sms/${encodeURIComponent(flow)}${SMS_RETRY}`,
});

/** Makes REST requests for a command, and words their failure for its user. */
export async function withClient<T>(account: Account, work: (client: Twilio) => Promise<T>): Promise<T> {
  try {
    return await work(await account.client());
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const { status, code } = cause as { status?: number; code?: unknown };
    const mend = status === 401 ? ` ${CHECK_CREDENTIALS}` : '';
    throw new UserError(
      `Twilio ${status ? 'refused' : 'cannot be reached'}: ${messageOf(cause)} (${code}).${mend}`,
      { cause },
    );
  }
}

/** What a number is to answer, and with which flow. */
export interface Connection {
  readonly base: string;
  readonly flow: string;
  readonly calls: boolean;
  readonly texts: boolean;
}

/** Points a number's webhooks at a flow. Gives what was set, and what was there before. */
export function pointNumber(account: Account, phoneNumber: string, { base, flow, calls, texts }: Connection) {
  return withClient(account, async (client) => {
    const [number] = await client.incomingPhoneNumbers.list({ phoneNumber, limit: 1 });
    if (!number) throw new UserError(`${phoneNumber} is not a number of this Twilio account.`);
    if ((calls && (number.voiceApplicationSid || number.trunkSid)) || (texts && number.smsApplicationSid)) {
      throw new UserError(
        `${phoneNumber} belongs to a TwiML app or a SIP trunk, which overrides its webhook. Detach it in the Twilio console first.`,
      );
    }
    const { voiceUrl, statusCallback, smsUrl } = webhooksOf(base, flow);
    await client.incomingPhoneNumbers(number.sid).update({
      ...(calls && { voiceUrl, statusCallback, voiceMethod: 'POST', statusCallbackMethod: 'POST' }),
      ...(texts && { smsUrl, smsMethod: 'POST' }),
    });
    return {
      voice: calls ? { voiceUrl, statusCallback, previousVoiceUrl: number.voiceUrl || null } : undefined,
      sms: texts ? { smsUrl, previousSmsUrl: number.smsUrl || null } : undefined,
      takesTexts: number.capabilities?.sms !== false,
    };
  });
}

/** Places one call outside any campaign, and gives its id. */
export function callNumber(account: Account, to: string, base: string, flow: string): Promise<string> {
  const { from } = account;
  if (!from) throw new UserError('Set TWILIO_FROM_NUMBER in .env to the Twilio number to call from.');
  const { voiceUrl: url, statusCallback } = webhooksOf(base, flow);
  return withClient(
    account,
    async ({ calls }) => (await calls.create({ to, from, url, statusCallback })).sid,
  );
}
