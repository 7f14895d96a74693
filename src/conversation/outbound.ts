import type { CallInfo } from '../contracts/turn.js';
import type { Snapshot } from './machine/memory.js';
import type { Runnable } from './runnable.js';

/** The ways into a flow that an outbound call has, besides its start. */
export const VOICEMAIL = 'voicemail';
export const OPT_OUT = 'optout';
export const OPTED_OUT = 'opted-out';
export const DEFAULT_OPT_OUT_KEY = '9';

/** The key that opts out at this point of a call. A machine is offered none, nor is someone who has opted out. */
export function optOutKeyOf(
  { definition }: Runnable,
  call: CallInfo,
  { memory }: Snapshot,
): string | undefined {
  if (call.medium !== 'robocall' || !definition.on?.[OPT_OUT]) return undefined;
  if (memory.entry !== undefined || memory.outcome === OPTED_OUT) return undefined;
  return definition.meta.scopes[0]?.optout ?? DEFAULT_OPT_OUT_KEY;
}

const SCREENING = new RegExp(
  [
    /screening (service|calls)|call assist/,
    /(state|say|record|leave|give)( me| us)? your name/,
    /name and (the |your )?reason|reason (for|you.?re|you are) (your )?call|why (you.?re|you are|are you) calling/,
    /who.?s (calling|this)|who is (calling|this)|see if (this|the) person is available/,
    /leave (a|your) message/,
    /diga su nombre|motivo de (su|la) llamada|qui[eé]n (llama|habla)/,
    /votre nom et|(raison|motif|objet) de votre appel|qui (est à l.appareil|appelle)/,
    /ihren namen|grund (ihres|des) anrufs|wer (ist da|spricht|ruft an)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/** Whether a phone's call screening, or a person, is asking who is calling. That is no answer to any prompt. */
export const asksWhoIsCalling = (speech: string): boolean => SCREENING.test(speech);
