import { messageOf } from '../../contracts/logger.js';
import { type Account, type TwilioSettings, twilioAccount } from '../account.js';
import { checkAddress } from './address.js';
import { about, type Finding } from './finding.js';
import { checkCallerId, checkNumbers } from './numbers.js';

const MOST_NUMBERS = 1000;
const found = about('account');

/** Why a REST request failed. `refused` is the finding for credentials that Twilio does not take. */
function failure(error: unknown, refused: Finding): Finding {
  const { status } = error as { status?: number };
  if (status === 401 || status === 403) return refused;
  const mend = 'Check the network, TWILIO_ACCOUNT_SID, TWILIO_REGION and TWILIO_API_URL, then try again.';
  return found(
    'problem',
    `Twilio ${status ? 'gave an error' : 'cannot be reached'}: ${messageOf(error)}`,
    mend,
  );
}

async function checkStanding(account: Account, sid: string): Promise<Finding> {
  const { type, status } = await (await account.client()).api.v2010.accounts(sid).fetch();
  if (status === 'suspended' || status === 'closed')
    return found('problem', `The account is ${status}.`, 'See its billing page in the Twilio console.');
  if (type !== 'Trial') return found('ok', 'Twilio accepts the auth token, and the account is a full one.');
  return found(
    'problem',
    'This is a trial account. Twilio ends its calls at the tenth step, refuses transfers, recordings, payments and relay, and places no call for a flow.',
    'Upgrade it in the Twilio console. Until then, "wordscript call FLOW" tries everything with no account.',
  );
}

/** Checks an account and the way from it to this server. It changes nothing, and places no call. */
export async function diagnose(settings: TwilioSettings, flows: readonly string[]): Promise<Finding[]> {
  const { TWILIO_ACCOUNT_SID: sid, PUBLIC_URL: base, TWILIO_FROM_NUMBER: from } = settings;
  const account = twilioAccount(settings);
  // Webhooks are signed with the token, so it is tried even when REST uses an API key.
  const byToken = twilioAccount({ ...settings, TWILIO_API_KEY: undefined });
  const signUp = 'Set TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN in .env, from the Twilio console.';
  if (!account || !byToken)
    return [found('warning', 'There is no Twilio account, so every call is simulated.', signUp)];
  const address = checkAddress(account, base);
  if (!sid) {
    const limited =
      'TWILIO_ACCOUNT_SID is not set, so calls can be answered, but none placed and no text sent.';
    return [found('warning', limited, signUp), await address];
  }

  const region = `They differ by region, and this is ${settings.TWILIO_REGION ?? 'us1'}.`;
  const findings: Finding[] = [];
  let refused = found(
    'problem',
    'Twilio refuses the auth token: it is wrong, or belongs to another account.',
    `Copy TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN from the Twilio console. ${region}`,
  );
  try {
    findings.push(await checkStanding(byToken, sid));
    if (settings.TWILIO_API_KEY) {
      const mend = `Set TWILIO_API_KEY and TWILIO_API_SECRET to a standard key of this account. ${region}`;
      refused = found('problem', 'Twilio refuses the API key.', mend);
    }
    const client = await account.client();
    const numbers = await client.incomingPhoneNumbers.list({ limit: MOST_NUMBERS });
    findings.push(
      await checkCallerId(client, from),
      ...(base ? checkNumbers(numbers, { base, flows, from }) : []),
    );
  } catch (error) {
    findings.push(failure(error, refused));
  }
  return [...findings, await address];
}
