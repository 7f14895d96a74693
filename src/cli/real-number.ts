import type { Twilio } from 'twilio';
import { SMS_RETRY } from '../channels/sms/answer.js';
import type { Definition } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import { UserError } from '../contracts/user-error.js';
import { answersOn } from '../conversation/channels.js';
import { destinationOf } from '../conversation/destination.js';
import { ngrokUrl } from '../project/ngrok.js';
import { readSettings, type Settings } from '../project/settings.js';
import { twilioAccount } from '../server/accounts.js';
import { listedInDnc, REAL } from '../store/dnc.js';
import { withStore } from '../store/open.js';
import { RETRY } from '../twilio/twiml/links.js';
import { printJson } from './options.js';

function e164(text: string): string {
  const destination = destinationOf(text);
  if (destination?.kind === 'number') return destination.address;
  throw new UserError(`"${text}" is not a phone number. Write it with its country code, like +12025550100.`);
}

/** Runs REST calls against the real account, with the address at which Twilio reaches this server. */
async function withTwilio(
  settings: Settings,
  ngrok: boolean | undefined,
  work: (client: Twilio, base: string) => Promise<void>,
): Promise<void> {
  const account = settings.TWILIO_ACCOUNT_SID ? twilioAccount(settings) : undefined;
  if (!account)
    throw new UserError('This needs a Twilio account. Set TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN in .env.');
  const base = ngrok ? await ngrokUrl(settings.PORT) : settings.PUBLIC_URL;
  if (!base)
    throw new UserError('Twilio needs an address for this server. Set PUBLIC_URL in .env, or add --ngrok.');
  try {
    await work(await account.client(), base);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const { status, code } = cause as { status?: number; code?: unknown };
    const mend = status === 401 ? ' Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN.' : '';
    throw new UserError(
      `Twilio ${status ? 'refused' : 'cannot be reached'}: ${messageOf(cause)} (${code}).${mend}`,
      { cause },
    );
  }
}

const voiceUrl = (base: string, flow: string): string => `${base}/voice/${encodeURIComponent(flow)}${RETRY}`;

export async function connectNumber(
  given: string,
  flow: string,
  definition: Definition,
  options: { ngrok?: boolean; json?: boolean },
): Promise<void> {
  const phoneNumber = e164(given);
  const [calls, texts] = [answersOn(definition, 'phone'), answersOn(definition, 'sms')];
  if (!calls && !texts)
    throw new UserError(`${flow} takes neither calls nor texts. List phone or sms in its [[@ channels: …]].`);
  await withTwilio(readSettings(), options.ngrok, async (client, base) => {
    const [number] = await client.incomingPhoneNumbers.list({ phoneNumber, limit: 1 });
    if (!number) throw new UserError(`${phoneNumber} is not a number of this Twilio account.`);
    if ((calls && (number.voiceApplicationSid || number.trunkSid)) || (texts && number.smsApplicationSid)) {
      throw new UserError(
        `${phoneNumber} belongs to a TwiML app or a SIP trunk, which overrides its webhook. Detach it in the Twilio console first.`,
      );
    }
    const voice = calls && { voiceUrl: voiceUrl(base, flow), statusCallback: `${base}/status${RETRY}` };
    const sms = texts && { smsUrl: `${base}/sms/${encodeURIComponent(flow)}${SMS_RETRY}` };
    await client.incomingPhoneNumbers(number.sid).update({
      ...(voice && { ...voice, voiceMethod: 'POST', statusCallbackMethod: 'POST' }),
      ...(sms && { ...sms, smsMethod: 'POST' }),
    });
    if (options.json) {
      return printJson({
        number: phoneNumber,
        flow,
        ...(voice && { ...voice, previousVoiceUrl: number.voiceUrl || null }),
        ...(sms && { ...sms, previousSmsUrl: number.smsUrl || null }),
      });
    }
    if (voice) console.log(`${phoneNumber} now answers with ${flow}, at ${voice.voiceUrl}`);
    if (voice && number.voiceUrl) console.log(`Before, it went to ${number.voiceUrl}`);
    if (sms) console.log(`Texts to ${phoneNumber} now go to ${flow}, at ${sms.smsUrl}`);
    if (sms && number.smsUrl) console.log(`Before, they went to ${number.smsUrl}`);
    if (sms && number.capabilities?.sms === false)
      console.log('Twilio says that this number cannot take texts, so none will come.');
  });
}

export async function placeRealCall(flow: string, given: string, ngrok?: boolean): Promise<void> {
  const to = e164(given);
  const settings = readSettings();
  await withTwilio(settings, ngrok, async (client, base) => {
    const from = settings.TWILIO_FROM_NUMBER;
    if (!from) throw new UserError('Set TWILIO_FROM_NUMBER in .env to the Twilio number to call from.');
    const listed = await withStore(settings.DATABASE_URL, ({ db }) => listedInDnc(db, [to], REAL));
    if (listed.size)
      throw new UserError(
        `${to} is on the do-not-call list. If it is your own, run: wordscript dnc remove ${to}`,
      );
    const { sid } = await client.calls.create({
      to,
      from,
      url: voiceUrl(base, flow),
      statusCallback: `${base}/status${RETRY}`,
    });
    console.log(`Placed a real call to ${to} with ${flow} (${sid}).`);
  });
}
