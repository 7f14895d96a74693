import type { Reply } from '../../calls/exchange.js';
import type { Handover } from '../../contracts/turn.js';
import { destinationOf } from '../../conversation/destination.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { callerIdOf } from '../phone/signed-webhook.js';
import { gatherAttributes } from './gather.js';
import type { Links } from './links.js';
import { type Verb, verbsOf } from './say.js';

/** Twilio refuses a document past 64 kB. This much is for speech; the rest is for the Gather. */
const SPEECH_BYTES = 36_000;
const LONGEST_MESSAGE_SECONDS = 300;

export const document = (verbs: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?><Response>${verbs}</Response>`;

export const joined = (verbs: readonly Verb[]): string => verbs.reduce((xml, verb) => xml + verb.xml, '');

export const redirect = (url: string): string => `<Redirect method="POST">${escapeXml(url)}</Redirect>`;

/** How many of the verbs one document can hold. */
export function fitting(verbs: readonly Verb[]): number {
  let size = 0;
  const over = verbs.findIndex(({ xml }) => {
    size += Buffer.byteLength(xml);
    return size > SPEECH_BYTES;
  });
  return over < 0 ? verbs.length : Math.max(1, over);
}

function handoverOf({ name, args: [target = ''] }: Handover, next: number, links: Links): string {
  const action = `action="${escapeXml(links.turn(next))}" method="POST"`;
  if (name === 'record') {
    // Twilio skips the action when nothing was said, and runs the next verb.
    return `<Record ${action} maxLength="${LONGEST_MESSAGE_SECONDS}" playBeep="true"/>${redirect(links.turn(next))}`;
  }
  if (name === 'queue') {
    const waiting = `waitUrl="${escapeXml(links.turn(next, 'queued=1'))}" waitUrlMethod="POST"`;
    return `<Enqueue ${action} ${waiting}>${escapeXml(target)}</Enqueue>`;
  }
  const destination = name === 'transfer' ? destinationOf(target) : undefined;
  const noun = destination ? { number: 'Number', sip: 'Sip', client: 'Client' }[destination.kind] : 'Queue';
  const callerId = noun === 'Number' ? callerIdOf(links.webhook) : '';
  return `<Dial ${action}${callerId}><${noun}>${escapeXml(destination?.address ?? target)}</${noun}></Dial>`;
}

/**
 * The TwiML for the reply to `turn`. Speech too long for one document goes on in another, which asks for the same
 * stored reply and skips what has been played.
 */
export function twimlOf(
  { cues, wait, next, optOutKey }: Reply,
  links: Links,
  turn: number,
  skip = 0,
): string {
  const verbs = verbsOf(cues, links.asset).slice(skip);
  const count = fitting(verbs);
  const whole = count === verbs.length;
  const optOut = optOutKey && `optout=${encodeURIComponent(optOutKey)}`;

  /** On a campaign call, a Gather that takes only keys, so that a "Hello?" cannot cut the message short. */
  function played(some: readonly Verb[]): string {
    if (!optOut || !some.length) return joined(some);
    // Before a prompt, another key is an early answer. Anywhere else it plays this part again.
    const query = whole && wait.kind === 'prompt' ? optOut : `${optOut}&replay=${turn}&skip=${skip}`;
    const listening = `input="dtmf" numDigits="1" finishOnKey="" timeout="${wait.kind === 'end' ? 2 : 1}"`;
    return `<Gather action="${escapeXml(links.turn(next, query))}" method="POST" ${listening}>${joined(some)}</Gather>`;
  }

  if (!whole)
    return document(played(verbs.slice(0, count)) + redirect(links.turn(turn, `skip=${skip + count}`)));
  if (wait.kind === 'end') return document(`${played(verbs)}<Hangup/>`);
  if (wait.kind === 'hold')
    return document(played(verbs) + redirect(links.turn(next, optOut ? `held=1&${optOut}` : 'held=1')));
  if (wait.kind === 'handover') return document(played(verbs) + handoverOf(wait, next, links));

  // Keys always cut a Gather's speech short, so a message that must be heard out stands before it.
  const inside = wait.bargein ? verbs.findIndex(({ asking }) => asking) : -1;
  const [before, message] = inside < 0 ? [verbs, []] : [verbs.slice(0, inside), verbs.slice(inside)];
  const gather = `<Gather action="${escapeXml(links.turn(next, optOut))}" method="POST"${gatherAttributes(wait)}>`;
  return document(`${played(before)}${gather}${joined(message)}</Gather>`);
}
