import type { CallEvent, CallInfo, Input } from '../contracts/turn.js';
import type { Memory, Snapshot } from './machine/memory.js';
import type { Runnable } from './runnable.js';
import { asksToOptOut } from './understanding/opt-out.js';

/** The ways into a flow that an outbound call has, besides its start. */
export const VOICEMAIL = 'voicemail';
export const OPT_OUT = 'optout';
export const OPTED_OUT = 'opted-out';
export const SCREENED = 'screened';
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

/** Whether an answer opts out, on a call that offers this key. It needs no flow and no store. */
export const optsOut = ({ keys, speech }: Input, key: string): boolean =>
  keys ? keys.replace(/#$/, '') === key : asksToOptOut(speech ?? '');

const anyOf = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), 'i');

/** What a phone's call screening says. */
const SCREENING = anyOf(
  /screening (service|calls)|call assist/,
  /(state|say|record|leave|give)( me| us)? your name/,
  /name and (the |your )?reason|reason (for|you.?re|you are) (your )?call|why (you.?re|you are) calling/,
  /see if (this|the) person is available|leave (a|your) message/,
  /diga su nombre|motivo de (su|la) llamada/,
  /votre nom et|(raison|motif|objet) de votre appel/,
  /ihren namen|grund (ihres|des) anrufs/,
);

/** What a wary person says. */
const WHO_IS_IT = anyOf(
  /who.?s (calling|this)|who is (calling|this)|why are you calling/,
  /qui[eé]n (llama|habla)|qui (est à l.appareil|appelle)|wer (ist da|spricht|ruft an)/,
);

/** Whether a phone's call screening, or a person, is asking who is calling. That is no answer to any prompt. */
export const asksWhoIsCalling = (speech: string): boolean => SCREENING.test(speech) || WHO_IS_IT.test(speech);

/** Notes who is on an outbound call. Only a key or an answer that was understood shows that a person is. */
export function withListener(memory: Memory, events: readonly CallEvent[]): Memory {
  if (memory.listener === 'person') return memory;
  const heard = events.find((event) => event.type === 'heard');
  if (heard?.keys || events.some(({ type }) => type === 'match')) return { ...memory, listener: 'person' };
  return SCREENING.test(heard?.speech ?? '') ? { ...memory, listener: 'screening' } : memory;
}

/** Whether nothing but a phone's call screening ever answered. */
export const wasScreened = ({ listener, entry }: Memory): boolean => listener === 'screening' && !entry;
