import { setTimeout as sleep } from 'node:timers/promises';
import { type Terminal, typedInput } from '../channels/terminal.js';
import { MASK } from '../conversation/secrets.js';
import { DIAL_RESULTS, type DialResult } from '../local-carrier/call.js';
import { type CallEvent, type CarrierCall, createCarrier } from '../local-carrier/carrier.js';
import { explain, showWire, type Trial, watchTexts } from './trial.js';

/** The server begins a `transcribed` within a second, and any text that it sends is worth showing. */
const FOLLOW_UP_MS = 2000;

/** The carrier's codes for a socket that failed, which a call outlives. */
const SOCKET_FAULTS = [31920, 64102, 64105, 64107];

const DIAL_INSTRUCTIONS =
  'Type "answered", "busy", "no answer" or "failed". There are also "talking" and "voicemail", and a target may follow.';

/** What to type where the call waits for the far end, and no event has said so. */
const INSTRUCTIONS: Readonly<Record<string, string>> = {
  whisper: 'you are the one who picked up: type "press" and a key, or an empty line for none',
  talk: 'they are talking. Type "done" when the other party hangs up, or Ctrl-D for the caller',
};

/** The far end's part in a typed line, such as "busy +12025550111". */
function typedResult(line: string): [result: DialResult, target?: string] | undefined {
  const [, word = '', target] = /^(no.answer|\S+)(?:\s+(\S+))?$/i.exec(line.trim()) ?? [];
  const plain = word
    .toLowerCase()
    .replace(' ', '-')
    .replace(/^(answer(ed)?|done|paid)$/, 'completed');
  const result = DIAL_RESULTS.find((each) => each === plain);
  return result && [result, target];
}

function show(event: CallEvent, terminal: Terminal): void {
  if (event.type === 'say') terminal.say(event.text);
  else if (event.type === 'play') terminal.note(`playing ${event.url}`);
  else if (event.type === 'dial') terminal.note(`dialing ${event.target}. ${DIAL_INSTRUCTIONS}`);
  else if (event.type === 'whisper') terminal.note(`${event.target} hears: ${event.text}`);
  else if (event.type === 'conference')
    terminal.note(
      `in the conference ${event.name}, which ${event.started ? 'has' : 'has not'} started. Type "done" to end it.`,
    );
  else if (event.type === 'enqueue')
    terminal.note(`in the queue ${event.name}. An empty line waits; "answered" brings an agent.`);
  else if (event.type === 'record') terminal.note('recording: type a message, or an empty line for none');
  else if (event.type === 'recording')
    terminal.note(`the call is ${event.running ? 'being' : 'no longer'} recorded`);
  else if (event.type === 'pay')
    terminal.note(
      `paying ${event.amount} ${event.currency.toUpperCase()}. Type "paid" or "declined", or key in a test card. "press *" cancels.`,
    );
  else if (event.type === 'charge') terminal.note(`the card was charged (simulated): ${event.confirmation}`);
  else if (event.type === 'cut-off') terminal.note(`cut off before it was heard: ${event.text}`);
  else if (event.type === 'error') terminal.note(`error ${event.code}: ${event.message}`);
}

/** No frame says which prompts are secret, so the wire shows none of the caller's keys and words. */
function masked(event: CallEvent): CallEvent {
  if (event.type !== 'frame' || event.from !== 'carrier') return event;
  const hide = (name: string, value: unknown): unknown =>
    name === 'digit' || name === 'voicePrompt' ? MASK : value;
  return { ...event, json: JSON.stringify(JSON.parse(event.json), hide) };
}

async function act(call: CarrierCall, line: string | undefined, terminal: Terminal): Promise<void> {
  if (line === undefined) return call.hangUp();
  const { keys, speech } = typedInput(line);
  const farEnd = call.queued || !['gather', 'record'].includes(call.waiting);
  const [result, target] = (farEnd && typedResult(line)) || [];
  if (target && !call.ringing.includes(target)) return terminal.note(`${target} is not ringing`);
  if (result) return call.answer(result, target);
  if (call.waiting === 'dial' && speech) return call.answer('no-answer');
  if (call.waiting === 'queue' && (speech || keys))
    return terminal.note('the queue is not listening, and you are still in line');
  return keys ? call.press(keys) : speech ? call.say(speech) : call.silence();
}

/** Holds a call with the running server, over signed HTTP and sockets, as Twilio would. */
export async function placeTrialCall(trial: Trial): Promise<void> {
  const { flow, server, from, terminal } = trial;
  const carrier = createCarrier(trial.credentials);
  let failure: string | undefined;
  let over = false;
  const onEvent = (event: CallEvent): void => {
    if (event.type === 'error' && !SOCKET_FAULTS.includes(event.code)) failure ??= event.message;
    if (event.type === 'end') {
      over = true;
      // A relay's silence timer can end the call while a line is still awaited.
      terminal.close();
    }
    if (failure) return;
    showWire(masked(event), trial);
    show(event, terminal);
  };
  try {
    const showTexts = await watchTexts(trial);
    const url = `${server}/voice/${encodeURIComponent(flow)}`;
    const call = await carrier.call({ url, statusUrl: `${server}/status`, from, onEvent });
    for (await showTexts(); !over; await showTexts()) {
      const instructions = INSTRUCTIONS[call.waiting];
      if (instructions) terminal.note(instructions);
      // TwiML does not say which prompts are secret, so no piped answer is echoed.
      await act(call, await terminal.read(true), terminal).catch((error) => {
        if (!over) throw error;
      });
    }
    if (failure) throw explain(failure, trial, 'phone');
    terminal.note('the call has ended');
    if (call.events.some((event) => event.type === 'request' && event.params.TranscriptionSid)) {
      terminal.note('the message has been transcribed');
      await sleep(FOLLOW_UP_MS);
      await showTexts();
    }
  } finally {
    await carrier.close();
  }
}
