import type { Twilio } from 'twilio';
import { type CallOrder, type Fault, type Report, RING_SECONDS, type Trunk } from '../calls/outbound.js';
import { messageOf } from '../contracts/logger.js';
import { UserError } from '../contracts/user-error.js';
import { isSimulated } from '../store/carriers.js';
import { type Account, CHECK_CREDENTIALS, type TwilioSettings } from './account.js';
import { RETRY } from './twiml/links.js';

/** How far the carrier's clock may be behind ours. */
const CLOCK_SKEW_MS = 60_000;
/** Much later, another process may have found no such call at the carrier, and dialed the contact again. */
const SEND_WITHIN_MS = 20_000;
const BAD_NUMBER = [13223, 13224, 21211, 21214, 21217, 21401];
const BARRED = [13225, 13227, 21215];
/** Twilio gives this for a blocklisted number, and for every +1 number when the account has no customer profile. */
const BLOCKED = 21216;
const TOO_MANY_CALLS = [10004, 22005];
/** With these no connection was made, so nothing was sent. */
const UNSENT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];
const MENDS: Readonly<Record<number, string>> = {
  20003: CHECK_CREDENTIALS,
  21205: 'Check PUBLIC_URL.',
  21210: 'Set TWILIO_FROM_NUMBER to a number of this account.',
  21212: 'Set TWILIO_FROM_NUMBER to a number of this account.',
  21216:
    'Calls to +1 numbers need a Primary Customer Profile, under Trust Hub in the Twilio console. If you have one, Twilio has blocked this number.',
  21219: 'A trial account calls only verified numbers.',
};

function faultOf(error: unknown): Fault {
  const { status = 0, code } = error as { status?: number; code?: number | string };
  const cause = `${messageOf(error).replace(/\.$/, '')} (${code ?? status})`;
  if (UNSENT.includes(String(code)))
    return { kind: 'throttled', reason: `The carrier cannot be reached: ${cause}.` };
  if (status < 400 || status >= 500 || status === 408)
    return { kind: 'unknown', reason: `The carrier did not say whether it placed the call: ${cause}.` };
  const number = Number(code);
  const mend = MENDS[status === 401 ? 20003 : number];
  const reason = `The carrier refused the call: ${cause}.${mend ? ` ${mend}` : ''}`;
  if (status === 429 || TOO_MANY_CALLS.includes(number)) return { kind: 'throttled', reason };
  if (BAD_NUMBER.includes(number)) return { kind: 'bad-number', reason };
  if (number === BLOCKED) return { kind: 'blocked', reason };
  // A refusal that is not plainly about this number would be repeated for the whole list.
  return { kind: BARRED.includes(number) ? 'barred' : 'account', reason };
}

function reportOf(call: { sid: string; status: string; answeredBy?: string | null }): Report {
  return { call: call.sid, status: call.status, answeredBy: call.answeredBy ?? undefined };
}

export async function place(
  client: Twilio,
  base: string,
  flow: string,
  { id, from, to, started_at }: CallOrder,
  tuning: TwilioSettings = {},
): Promise<(Report & { queued: number }) | Fault> {
  if (Date.now() - started_at > SEND_WITHIN_MS)
    return { kind: 'throttled', reason: 'The server stood still before it could ask for the call.' };
  try {
    const call = await client.calls.create({
      to,
      from,
      url: `${base}/voice/${encodeURIComponent(flow)}?attempt=${id}${RETRY}`,
      statusCallback: `${base}/status?attempt=${id}${RETRY}`,
      statusCallbackEvent: ['ringing', 'completed'],
      timeout: RING_SECONDS,
      machineDetection: 'DetectMessageEnd',
      // Twilio's own defaults hold for any that is unset. Shorter ones take a pause in a greeting for a person.
      machineDetectionTimeout: tuning.MACHINE_DETECTION_TIMEOUT,
      machineDetectionSpeechThreshold: tuning.MACHINE_DETECTION_SPEECH_THRESHOLD,
      machineDetectionSpeechEndThreshold: tuning.MACHINE_DETECTION_SPEECH_END_THRESHOLD,
      machineDetectionSilenceTimeout: tuning.MACHINE_DETECTION_SILENCE_TIMEOUT,
    });
    if (!call.sid) return faultOf(new Error('its reply names no call'));
    return { call: call.sid, status: 'queued', queued: Math.round(Number(call.queueTime)) || 0 };
  } catch (error) {
    return faultOf(error);
  }
}

async function lookUp(client: Twilio, { call, from, to, started_at }: CallOrder): Promise<Report[]> {
  if (call) {
    try {
      return [reportOf(await client.calls(call).fetch())];
    } catch (error) {
      if ((error as { status?: number }).status === 404) return [];
      throw error;
    }
  }
  const calls = await client.calls.list({ to, from, limit: 200 });
  // A date that cannot be read rules no call out.
  const recent = calls.filter(
    ({ dateCreated }) => !(dateCreated && Number(dateCreated) < started_at - CLOCK_SKEW_MS),
  );
  return recent.map(reportOf).reverse();
}

const lacking = (what: string): UserError =>
  new UserError(
    `Real calls need ${what}. Set it in .env and restart the server, or start a campaign with --simulate.`,
  );

/** An account as a trunk, for a server that listens at `localUrl`. It throws a UserError that says what is missing. */
export function trunkOf(account: Account | undefined, settings: TwilioSettings, localUrl?: string): Trunk {
  const real = !account || !isSimulated(account.name);
  if (!account || (real && !settings.TWILIO_ACCOUNT_SID))
    throw lacking('TWILIO_ACCOUNT_SID with its TWILIO_AUTH_TOKEN');
  if (!account.from) throw lacking('TWILIO_FROM_NUMBER, the Twilio number to call from');
  const base = account.baseUrl(localUrl);
  // Without an address that works, people would pick up and hear the carrier's apology.
  if (!base) throw lacking('PUBLIC_URL, an address at which Twilio can reach this server');
  const { client } = account;
  return {
    from: account.from,
    prepare: client,
    place: async (flow, order) => place(await client(), base, flow, order, settings),
    lookUp: async (order) => lookUp(await client(), order),
    withdraw: async (call) => ({
      ...reportOf(await (await client()).calls(call).update({ status: 'canceled' })),
      call,
    }),
  };
}
