import type { Definition } from '../contracts/definition.js';
import { UserError } from '../contracts/user-error.js';
import { answersOn } from '../conversation/channels.js';
import { destinationOf } from '../conversation/destination.js';
import { ngrokUrl } from '../project/ngrok.js';
import { readSettings, type Settings } from '../project/settings.js';
import { listedInDnc } from '../store/dnc.js';
import { withStore } from '../store/open.js';
import { type Account, twilioAccount } from '../twilio/account.js';
import { callNumber, pointNumber } from '../twilio/numbers.js';
import { printJson } from './options.js';

function e164(text: string): string {
  const destination = destinationOf(text);
  if (destination?.kind === 'number') return destination.address;
  throw new UserError(`"${text}" is not a phone number. Write it with its country code, like +12025550100.`);
}

/** The real account, and the address at which it reaches this server. */
async function realAccount(settings: Settings, ngrok?: boolean): Promise<{ account: Account; base: string }> {
  const account = settings.TWILIO_ACCOUNT_SID ? twilioAccount(settings) : undefined;
  if (!account)
    throw new UserError('This needs a Twilio account. Set TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN in .env.');
  const base = ngrok ? await ngrokUrl(settings.PORT) : settings.PUBLIC_URL;
  if (!base)
    throw new UserError('Twilio needs an address for this server. Set PUBLIC_URL in .env, or add --ngrok.');
  return { account, base };
}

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
  const { account, base } = await realAccount(readSettings(), options.ngrok);
  const { voice, sms, takesTexts } = await pointNumber(account, phoneNumber, { base, flow, calls, texts });
  if (options.json) return printJson({ number: phoneNumber, flow, ...voice, ...sms });
  if (voice) console.log(`${phoneNumber} now answers with ${flow}, at ${voice.voiceUrl}`);
  if (voice?.previousVoiceUrl) console.log(`Before, it went to ${voice.previousVoiceUrl}`);
  if (sms) console.log(`Texts to ${phoneNumber} now go to ${flow}, at ${sms.smsUrl}`);
  if (sms?.previousSmsUrl) console.log(`Before, they went to ${sms.previousSmsUrl}`);
  if (sms && !takesTexts) console.log('Twilio says that this number cannot take texts, so none will come.');
}

export async function placeRealCall(flow: string, given: string, ngrok?: boolean): Promise<void> {
  const to = e164(given);
  const settings = readSettings();
  const { account, base } = await realAccount(settings, ngrok);
  const listed = await withStore(settings.DATABASE_URL, ({ db }) => listedInDnc(db, [to], account.name));
  if (listed.size)
    throw new UserError(
      `${to} is on the do-not-call list. If it is your own, run: wordscript dnc remove ${to}`,
    );
  const sid = await callNumber(account, to, base, flow);
  console.log(`Placed a real call to ${to} with ${flow} (${sid}).`);
}
