import { DIAL_INSTRUCTIONS, type Terminal, typedDialResult, typedInput } from '../channels/terminal.js';
import { MASK } from '../conversation/secrets.js';
import { type CallEvent, type CarrierCall, createCarrier } from '../local-carrier/carrier.js';
import { explain, showWire, type Trial, watchTexts } from './trial.js';

/** The carrier's codes for a socket that failed, which a call outlives. */
const SOCKET_FAULTS = [31920, 64102, 64105, 64107];

function show(event: CallEvent, terminal: Terminal): void {
  if (event.type === 'say') terminal.say(event.text);
  else if (event.type === 'play') terminal.note(`playing ${event.url}`);
  else if (event.type === 'dial') terminal.note(`dialing ${event.target}. ${DIAL_INSTRUCTIONS}`);
  else if (event.type === 'enqueue')
    terminal.note(`in the queue ${event.name}. An empty line waits; "answered" brings an agent.`);
  else if (event.type === 'record') terminal.note('recording: type a message, or an empty line for none');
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

function act(call: CarrierCall, line: string | undefined): Promise<void> {
  if (line === undefined) return call.hangUp();
  const { keys, speech } = typedInput(line);
  if ((call.waiting === 'dial' || call.waiting === 'queue') && line.trim())
    return call.answer(typedDialResult(line));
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
      // TwiML does not say which prompts are secret, so no piped answer is echoed.
      await act(call, await terminal.read(true)).catch((error) => {
        if (!over) throw error;
      });
    }
    if (failure) throw explain(failure, trial, 'phone');
    terminal.note('the call has ended');
  } finally {
    await carrier.close();
  }
}
