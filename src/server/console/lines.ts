// A trial call, in the words that the phone shows.

import type { Handovers } from '../../contracts/handover.js';
import type { CallEvent } from '../../contracts/turn.js';
import { MASK } from '../../conversation/secrets.js';
import type { CallEvent as CarrierEvent, DialResult } from '../../local-carrier/call.js';
import type { Act, Line } from './protocol.js';

const RESULTS: Readonly<Record<DialResult, string>> = {
  completed: 'They answered, talked, and hung up',
  busy: 'Busy',
  'no-answer': 'No answer',
  failed: 'It failed',
  talking: 'They answered',
  voicemail: 'A voicemail picked up',
  declined: 'They hung up',
};

/** The words of synthesised speech, by the id of its audio. */
export type Captions = ReadonlyMap<string, Pick<Line, 'text' | 'language'>>;

const note = (text: string): Line => ({ by: 'carrier', text });

export function lineOfAct(act: Act, secret: boolean, paying = false): Line[] {
  if (act.type === 'answer' && paying)
    return [note(act.result === 'completed' ? 'Gave a good card' : 'Gave a card that is declined')];
  if (act.type === 'say') return [{ by: 'caller', text: secret ? MASK : act.speech }];
  if (act.type === 'press') return [{ by: 'caller', text: `Pressed ${secret ? MASK : act.keys}` }];
  if (act.type === 'answer') return [note(`${act.target ? `${act.target}: ` : ''}${RESULTS[act.result]}`)];
  return act.type === 'silence' ? [note('Silence')] : [];
}

/** How much of an answer was passed on. A Gather stops at its last key, and may listen only for keys or for words. */
function passedOn(given: string, wire: readonly CarrierEvent[], events: readonly CallEvent[]): string {
  const [first] = wire.filter(
    (event) => event.type === 'request' || (event.type === 'frame' && event.from === 'carrier'),
  );
  if (first?.type === 'request') {
    const { Digits = '', FinishedOnKey = '', SpeechResult } = first.params;
    return SpeechResult ?? Digits + FinishedOnKey;
  }
  // A relay is sent everything, and only the flow's own record tells what it took.
  const keys = events.flatMap((event) => (event.type === 'heard' && event.keys) || []).join('');
  const whole = !keys || keys.includes(MASK) || keys === given.replaceAll('#', '');
  return first ? (whole ? given : keys) : '';
}

/** What the caller said or pressed, as far as the flow got it. */
export function linesOfAnswer(
  act: Act & { type: 'say' | 'press' },
  secret: boolean,
  wire: readonly CarrierEvent[],
  events: readonly CallEvent[],
): Line[] {
  const given = act.type === 'say' ? act.speech : act.keys;
  const got = passedOn(given, wire, events);
  if (got === given) return lineOfAct(act, secret);
  if (act.type === 'say') return [...lineOfAct(act, secret), note('The flow was not listening for words')];
  if (!got) return [note('The flow got no keys')];
  return [...lineOfAct({ ...act, keys: got }, secret), note('The flow did not wait for the other keys')];
}

function lineOfCarrier(event: CarrierEvent, captions: Captions, secret: boolean): Line | undefined {
  switch (event.type) {
    case 'say':
      return { by: 'flow', text: event.text, language: event.language };
    case 'play': {
      const [audio, id = ''] = /\/audio\/([\da-f]{64}\.\w+)$/.exec(event.url) ?? [];
      const caption = captions.get(id);
      if (caption) return { by: 'flow', ...caption, audio };
      return { ...note(audio ? 'Playing audio' : `Playing ${event.url}`), audio };
    }
    case 'dial':
      return note(`Transferring to ${event.target}`);
    case 'whisper':
      return note(`${event.target} hears: “${secret ? MASK : event.text}”`);
    case 'conference':
      return note(
        `In the conference “${event.name}”${event.muted ? ', muted' : ''}: ${event.started ? `${event.members} on the line` : 'waiting for it to start'}`,
      );
    case 'enqueue':
      return note(`In the queue “${event.name}”`);
    case 'record':
      return note('Recording');
    case 'recording':
      return note(event.running ? 'The call is being recorded' : 'The call is no longer recorded');
    case 'pay':
      return note(`Paying ${event.amount} ${event.currency.toUpperCase()}`);
    case 'charge':
      return note(`Charged (simulated): ${event.confirmation}`);
    case 'error':
      return { by: 'fault', text: event.message };
    case 'end':
      return note(event.reason === 'caller-hung-up' ? 'You hung up' : 'The call has ended');
    default:
      return undefined;
  }
}

/** The carrier's own lines tell of a busy number or a full queue. Its statuses are single words. */
const isCarriersReport = (
  { name, detail = '' }: { name: string; detail?: string },
  handovers: Handovers,
): boolean => handovers.get(name)?.twiml !== undefined && !detail.includes(' ');

/** What a caller cannot hear, but an author wants to know. */
function lineOfFlow(event: CallEvent, handovers: Handovers): Line | undefined {
  if (event.type === 'task' && event.name === 'sms') return note(`Text message: ${event.text}`);
  if (event.type === 'result' && event.result === 'failed' && !isCarriersReport(event, handovers))
    return { by: 'fault', text: `The ${event.name} failed${event.detail ? `: ${event.detail}` : '.'}` };
  return event.type === 'end' && event.reason === 'failed'
    ? { by: 'fault', text: event.detail ?? 'The flow failed.' }
    : undefined;
}

/** The carrier hears a secret in whatever form it is spoken, so then the words come from the masked events. */
export function linesOf(
  wire: readonly CarrierEvent[],
  events: readonly CallEvent[],
  secret: boolean,
  captions: Captions,
  handovers: Handovers,
): Line[] {
  const heard = wire.flatMap((event) => lineOfCarrier(event, captions, secret) ?? []);
  const unheard = events.flatMap((event) => lineOfFlow(event, handovers) ?? []);
  if (!secret) return [...unheard, ...heard];
  const language = heard.find((line) => line.language)?.language;
  const said = events.flatMap((event): Line[] =>
    event.type === 'speech' ? [{ by: 'flow', text: event.text, language }] : [],
  );
  return [...unheard, ...said, ...heard.filter(({ by }) => by !== 'flow')];
}
