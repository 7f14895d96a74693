import type { Twilio } from 'twilio';
import { messageOf } from '../../contracts/logger.js';
import type { Account } from '../../twilio/account.js';
import { RETRY } from '../../twilio/twiml/links.js';
import type { Attempt } from './attempt-log.js';

/** An account that can place calls. */
export interface Trunk {
  readonly account: Account;
  readonly from: string;
  /** The URL under which its carrier reaches our routes. */
  readonly base: string;
}

/** What the carrier says of a call. */
export interface Report {
  readonly call: string;
  readonly status: string;
  readonly answeredBy?: string;
}

/** A request that gave no call. Only after `unknown` may the phone have rung. */
export interface Fault {
  readonly kind: 'unknown' | 'throttled' | 'bad-number' | 'barred' | 'account';
  readonly reason: string;
}

export const RING_SECONDS = 30;
/** How far the carrier's clock may be behind ours. */
const SKEW = 60_000;
/** Much later, another process may have found no such call at the carrier, and dialed the contact again. */
const SEND_WITHIN = 20_000;
const BAD_NUMBER = [13223, 13224, 21211, 21214, 21217, 21401];
const BARRED = [13225, 13227, 21215, 21216];
const TOO_MANY_CALLS = [10004, 22005];
/** With these no connection was made, so nothing was sent. */
const UNSENT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];
const MENDS: Readonly<Record<number, string>> = {
  20003: 'Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN.',
  21205: 'Check PUBLIC_URL.',
  21210: 'Set TWILIO_FROM_NUMBER to a number of this account.',
  21212: 'Set TWILIO_FROM_NUMBER to a number of this account.',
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
  // A refusal that is not plainly about this number would be repeated for the whole list.
  return { kind: BARRED.includes(number) ? 'barred' : 'account', reason };
}

function reportOf(call: { sid: string; status: string; answeredBy?: string | null }): Report {
  return { call: call.sid, status: call.status, answeredBy: call.answeredBy ?? undefined };
}

/** Sends an attempt's one request. `queued` is how long the carrier expects to hold the call, in milliseconds. */
export async function place(
  client: Twilio,
  base: string,
  flow: string,
  { id, from, to, started_at }: Attempt,
): Promise<(Report & { queued: number }) | Fault> {
  if (Date.now() - started_at > SEND_WITHIN)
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
      // A person hears nothing until the verdict: 1 s after their hello, or 3 s if they say nothing.
      machineDetectionSpeechEndThreshold: 1000,
      machineDetectionSilenceTimeout: 3000,
      // Long enough for a machine's whole greeting.
      machineDetectionTimeout: 45,
    });
    if (!call.sid) return faultOf(new Error('its reply names no call'));
    return { call: call.sid, status: 'queued', queued: Math.round(Number(call.queueTime)) || 0 };
  } catch (error) {
    return faultOf(error);
  }
}

/** The calls that may be an attempt's, oldest first. It throws when the carrier cannot say. */
export async function lookUp(client: Twilio, { call, from, to, started_at }: Attempt): Promise<Report[]> {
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
  const recent = calls.filter(({ dateCreated }) => !(dateCreated && Number(dateCreated) < started_at - SKEW));
  return recent.map(reportOf).reverse();
}

/** Stops a call that has not been answered. One that has been goes on. */
export async function withdraw(client: Twilio, call: string): Promise<Report> {
  return { ...reportOf(await client.calls(call).update({ status: 'canceled' })), call };
}
