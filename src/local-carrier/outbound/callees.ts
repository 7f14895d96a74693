import type { CarrierCall } from '../call.js';
import type { Line } from '../line.js';
import type { Order } from './order.js';
import type { Callee, ScriptedCallee } from './population.js';

/** A callee hangs up after this many turns, so that a flow which loops still ends. */
const MAX_TURNS = 30;
/** A machine's greeting begins with "Hello." and this pause, which hasty detection takes for a person's. */
const GREETING_PAUSE_MS = 1100;
const SCREENING = "Hi, if you record your name and reason for calling, I'll see if this person is available.";
const OPTING_OUT =
  /\b(stop|opt(ing)?[- ]?out|unsubscribe|removed?|no (more|longer|further)|(do not|don't|never)[- ]call)\b/i;
const KEY_WORDS = 'zero one two three four five six seven eight nine'.split(' ');
const KEY_SIGNS: Record<string, string> = { star: '*', pound: '#', hash: '#' };
const KEY = new RegExp(
  `\\bpress (?:the )?([\\d*#]|(?:${[...KEY_WORDS, ...Object.keys(KEY_SIGNS)].join('|')})\\b)`,
  'gi',
);

/** How a call ends that nobody picks up, with its SIP response code. */
export interface Unanswered {
  status: 'busy' | 'no-answer' | 'failed' | 'canceled';
  sip: number;
}

export const NO_ANSWER: Unanswered = { status: 'no-answer', sip: 487 };

/** The key that a message offers for opting out: in the last sentence that offers one, the nearest. */
function optOutKey(message: string): string {
  for (const sentence of message.split(/[.!?;]\s/).reverse()) {
    const at = sentence.search(OPTING_OUT);
    if (at < 0) continue;
    const offers = [...sentence.matchAll(KEY)];
    // "Press 9 to stop" names the key first, and "To stop, press 9" last.
    const keyFirst = offers.findLast(({ index }) =>
      /^press (the )?[\w*#]+( key| now| at any time)? (to|if)\b[^,]*$/i.test(sentence.slice(index, at)),
    );
    const key = (keyFirst ?? offers.find(({ index }) => index > at) ?? offers.at(-1))?.[1]?.toLowerCase();
    if (key) return KEY_WORDS.includes(key) ? String(KEY_WORDS.indexOf(key)) : (KEY_SIGNS[key] ?? key);
  }
  return '9';
}

/** Whether the Gather only listens for a key while a message plays. */
function isMessage({ gather }: Line): boolean {
  return !gather.input?.includes('speech') && gather.actionOnEmptyResult !== 'true';
}

/** Answers with the first hint, or with the next one when the same hints come again. */
function answerer(call: CarrierCall, line: Line): () => Promise<void> {
  const asked = new Map<string, number>();
  return () => {
    const { input = 'dtmf', hints = '', numDigits = 1 } = line.gather;
    const times = asked.get(hints) ?? 0;
    asked.set(hints, times + 1);
    const phrases = hints
      .split(',')
      .map((hint) => hint.trim())
      .filter((hint) => hint && !hint.startsWith('$') && !OPTING_OUT.test(hint));
    const phrase = input.includes('speech') ? phrases[times % phrases.length] : undefined;
    if (phrase) return call.say(phrase);
    return input.includes('dtmf') ? call.press('1'.repeat(Math.min(Number(numDigits), 32))) : call.say('yes');
  };
}

async function converse(call: CarrierCall, line: Line, opening?: string): Promise<void> {
  const answer = answerer(call, line);
  const first = opening ? [opening] : [];
  for (let turn = 0; turn < MAX_TURNS && call.waiting !== 'ended'; turn++) {
    if (call.waiting === 'record') await call.say('Thank you, I got your message.');
    else if (call.waiting !== 'gather') await call.answer('completed');
    else if (isMessage(line)) await call.silence();
    else {
      const words = first.shift();
      await (words ? call.say(words) : answer());
    }
  }
}

async function listen(call: CarrierCall): Promise<void> {
  for (let turn = 0; turn < MAX_TURNS && call.waiting !== 'ended'; turn++) await call.silence();
}

async function optOut(call: CarrierCall): Promise<void> {
  for (let turn = 0; turn < MAX_TURNS && !['gather', 'ended'].includes(call.waiting); turn++)
    await call.silence();
  if (call.waiting === 'gather') await call.press(optOutKey(call.heard));
  await listen(call);
}

/** What a callee does on this line. */
export function partOf(
  callee: Callee,
  line: Line,
  { detection, speechEndMs }: Order,
): ScriptedCallee | Unanswered {
  switch (callee) {
    case 'person':
      return { talk: (call) => converse(call, line) };
    case 'screening':
      return { talk: (call) => converse(call, line, SCREENING) };
    case 'opt-out':
      return { talk: optOut };
    case 'machine':
      if (speechEndMs <= GREETING_PAUSE_MS) return { answeredBy: 'human', talk: listen };
      return { answeredBy: detection === 'Enable' ? 'machine_start' : 'machine_end_beep', talk: listen };
    case 'fax':
      return { answeredBy: 'fax', talk: (call) => call.hangUp() };
    case 'busy':
      return { status: 'busy', sip: 486 };
    case 'no-answer':
      return NO_ANSWER;
    case 'bad-number':
      return { status: 'failed', sip: 404 };
    default:
      if (typeof callee?.talk === 'function') return callee;
      throw new Error(
        `The population gave ${JSON.stringify(callee)}. Give a kind such as "person", or { talk }.`,
      );
  }
}
