import type { Twilio } from 'twilio';
import type { IncomingPhoneNumberInstance as OwnNumber } from 'twilio/lib/rest/api/v2010/account/incomingPhoneNumber.js';
import { decoded } from '../../http/respond.js';
import { about, type Finding } from './finding.js';

/** This server, as a number's webhooks should name it. */
export interface Target {
  readonly base: string;
  readonly flows: readonly string[];
  readonly from?: string;
}

const found = about('numbers');

/** A URL without its credentials, query and fragment, any of which may be private. */
const shown = (url: string): string => url.replace(/\/\/[^/@]*@/, '//').replace(/[?#].*$/s, '');

/** The flow that a webhook names, when it leads to this server. */
function flowIn(url: string | null, base: string, route: string): string | undefined {
  const [path, prefix] = [shown(url ?? ''), `${base}/${route}/`];
  return path.startsWith(prefix) ? decoded(path.slice(prefix.length).replace(/\/$/, '')) : undefined;
}

function checkWebhook(
  number: OwnNumber,
  route: 'voice' | 'sms',
  { base, flows }: Target,
): Finding | undefined {
  const { phoneNumber, statusCallback } = number;
  const flow = flowIn(number[`${route}Url`], base, route);
  if (flow === undefined) return undefined;
  const what = `${route === 'voice' ? 'Calls' : 'Texts'} to ${phoneNumber}`;
  const connect = (name: string): string => `Run: wordscript connect ${phoneNumber} ${name}`;
  if (number[`${route}ApplicationSid`] || (route === 'voice' && number.trunkSid)) {
    const mend = 'Detach it in the Twilio console.';
    return found('problem', `${what} go to a TwiML app or a SIP trunk, which overrides the webhook.`, mend);
  }
  if (!flows.includes(flow))
    return found('problem', `${what} go to "${flow}", which is not in the flows folder.`, connect('FLOW'));
  if (number[`${route}Method`]?.toUpperCase() === 'GET')
    return found('problem', `${what} are fetched with GET, and must use POST.`, connect(flow));
  if (route === 'voice' && shown(statusCallback ?? '') !== `${base}/status`)
    return found(
      'warning',
      `${what} go to ${flow}, but this server is not told when they end.`,
      connect(flow),
    );
  return found('ok', `${what} go to ${flow}.`);
}

/** An account may have numbers for other uses. One that points elsewhere is a problem only if it should point here. */
export function checkNumbers(numbers: readonly OwnNumber[], target: Target): Finding[] {
  if (!numbers.length)
    return [
      found('warning', 'The account has no phone number.', 'Buy one in the Twilio console, and connect it.'),
    ];
  const checked = numbers.map((number) => ({
    number,
    findings: (['voice', 'sms'] as const).flatMap((route) => checkWebhook(number, route, target) ?? []),
  }));
  const noneHere = checked.every(({ findings }) => !findings.length);
  return checked.flatMap(({ number: { phoneNumber, voiceUrl, voiceApplicationSid, trunkSid }, findings }) => {
    if (findings.length) return findings;
    const where = voiceApplicationSid || trunkSid ? 'a TwiML app or a SIP trunk' : shown(voiceUrl ?? '');
    return found(
      noneHere || phoneNumber === target.from ? 'problem' : 'warning',
      where ? `${phoneNumber} points elsewhere, at ${where}.` : `${phoneNumber} has no webhook.`,
      `To answer it here, run: wordscript connect ${phoneNumber} FLOW`,
    );
  });
}

export async function checkCallerId(client: Twilio, from: string | undefined): Promise<Finding> {
  const found = about('caller id');
  const mend = "Set TWILIO_FROM_NUMBER to one of the account's numbers.";
  if (!from)
    return found('warning', 'There is no caller id, so campaigns and "call --to" cannot place calls.', mend);
  const wanted = { phoneNumber: from, limit: 1 };
  if ((await client.incomingPhoneNumbers.list(wanted)).length)
    return found('ok', `Calls and texts come from ${from}.`);
  if ((await client.outgoingCallerIds.list(wanted)).length)
    return found('warning', `The caller id ${from} is verified for calls, but cannot send texts.`, mend);
  return found(
    'problem',
    `The caller id ${from} is neither a number of this account nor verified in it.`,
    mend,
  );
}
