import type { Reply } from '../../calls/exchange.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { gatherAttributes } from './gather.js';
import type { Links } from './links.js';
import { type Verb, verbsOf } from './say.js';

/** Twilio refuses a document past 64 kB. This much is for speech; the rest is for a Gather or a handover. */
const SPEECH_BYTES = 36_000;

export const document = (verbs: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?><Response>${verbs}</Response>`;

export const HANG_UP = document('<Hangup/>');

export const REJECT = document('<Reject/>');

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

/**
 * The TwiML for the reply to `turn`. Speech too long for one document goes on in another, which asks for the same
 * stored reply and skips what has been played. A reply that ends in a handover needs that handover's verbs.
 */
export function twimlOf(
  { cues, wait, next, optOutKey }: Reply,
  links: Links,
  turn: number,
  skip = 0,
  handoverVerbs = '',
): string {
  const verbs = verbsOf(cues, links.asset).slice(skip);
  const count = fitting(verbs);
  const whole = count === verbs.length;
  const optOut = { optout: optOutKey };

  /** On a campaign call the verbs stand in a Gather for the opt-out key. It takes no speech, or "Hello?" would cut them short. */
  function played(some: readonly Verb[]): string {
    if (!optOutKey || !some.length) return joined(some);
    // Before a prompt, another key is an early answer. Anywhere else it plays this part again.
    const query = whole && wait.kind === 'prompt' ? optOut : { ...optOut, replay: turn, skip };
    const listening = `input="dtmf" numDigits="1" finishOnKey="" timeout="${wait.kind === 'end' ? 2 : 1}"`;
    return `<Gather action="${escapeXml(links.turn(next, query))}" method="POST" ${listening}>${joined(some)}</Gather>`;
  }

  if (!whole)
    return document(played(verbs.slice(0, count)) + redirect(links.turn(turn, { skip: skip + count })));
  // Reject refuses a call only as its first verb.
  if (wait.kind === 'end' && wait.rejected && turn === 1 && !cues.length) return REJECT;
  if (wait.kind === 'end') return document(`${played(verbs)}<Hangup/>`);
  if (wait.kind === 'hold')
    return document(played(verbs) + redirect(links.turn(next, { held: true, ...optOut })));
  if (wait.kind === 'handover') return document(played(verbs) + handoverVerbs);

  // Keys always cut a Gather's speech short, so a message that must be heard out stands before it.
  const inside = wait.bargein ? verbs.findIndex(({ asking }) => asking) : -1;
  const [before, message] = inside < 0 ? [verbs, []] : [verbs.slice(0, inside), verbs.slice(inside)];
  const gather = `<Gather action="${escapeXml(links.turn(next, optOut))}" method="POST"${gatherAttributes(wait)}>`;
  return document(`${played(before)}${gather}${joined(message)}</Gather>`);
}
