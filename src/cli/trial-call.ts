import { type CallEvent, type CarrierCall, createCarrier } from '../carrier/carrier.js';
import {
  DIAL_INSTRUCTIONS,
  openTerminal,
  type Terminal,
  typedDialResult,
  typedInput,
} from '../channels/terminal.js';
import { UserError } from '../engine/user-error.js';
import { localCredentials } from '../project/keys.js';
import { readSettings, serverUrl } from '../project/settings.js';

const CALLER = '+12025550123';

/** Why a call failed, in the terms of someone who has just typed the command. */
function explain(message: string, flow: string, server: string): string {
  if (/\b404\b/.test(message))
    return `The server at ${server} has no flow "${flow}". It lists its flows when it starts.`;
  if (/\b403\b/.test(message)) {
    return `The server at ${server} refused the signature. Run this in the server's folder, or set its WORDSCRIPT_ADMIN_TOKEN.`;
  }
  if (/ECONNREFUSED/.test(message))
    return `No server answers at ${server}. Start one with "wordscript serve", or set WORDSCRIPT_URL.`;
  return `The carrier ended the call: ${message}`;
}

function show(event: CallEvent, terminal: Terminal, wire: boolean | undefined): void {
  if (event.type === 'say') terminal.say(event.text);
  else if (event.type === 'play') terminal.note(`playing ${event.url}`);
  else if (event.type === 'dial') terminal.note(`dialing ${event.target}. ${DIAL_INSTRUCTIONS}`);
  else if (event.type === 'enqueue')
    terminal.note(`in the queue ${event.name}. An empty line waits; "answered" brings an agent.`);
  else if (event.type === 'record') terminal.note('recording: type a message, or an empty line for none');
  else if (wire && event.type === 'request') terminal.say(`→ POST ${event.url}`);
  else if (wire && event.type === 'twiml') terminal.say(`← ${event.xml}`);
}

function act(call: CarrierCall, line: string | undefined): Promise<void> {
  if (line === undefined) return call.hangUp();
  const { keys, speech } = typedInput(line);
  if ((call.waiting === 'dial' || call.waiting === 'queue') && line.trim())
    return call.answer(typedDialResult(line));
  return keys ? call.press(keys) : speech ? call.say(speech) : call.silence();
}

/** Holds a call with the running server, over signed HTTP, as Twilio would. */
export async function placeTrialCall(
  flow: string,
  options: { twiml?: boolean; from?: string },
): Promise<void> {
  const settings = readSettings();
  const server = serverUrl(settings);
  const credentials = localCredentials(settings);
  const carrier = createCarrier(credentials);
  const terminal = openTerminal();
  const from = options.from ?? CALLER;

  // Texts go to the server's own local carrier, which lists them as Twilio does.
  const seen = new Set<string>();
  async function newTexts(): Promise<string[]> {
    const { accountSid, authToken } = credentials;
    const url = `${server}/carrier/2010-04-01/Accounts/${accountSid}/Messages.json?To=${encodeURIComponent(from)}`;
    const { messages = [] }: { messages?: { sid: string; body: string }[] } = await fetch(url, {
      headers: { authorization: `Basic ${btoa(`${accountSid}:${authToken}`)}` },
      signal: AbortSignal.timeout(5000),
    })
      .then((response) => response.json())
      .catch(() => ({}));
    return messages.filter(({ sid }) => !seen.has(sid) && seen.add(sid)).map(({ body }) => body);
  }

  let failure: string | undefined;
  const onEvent = (event: CallEvent): void => {
    if (event.type === 'error') failure ??= event.message;
    if (!failure) show(event, terminal, options.twiml);
  };
  try {
    await newTexts();
    const url = `${server}/voice/${encodeURIComponent(flow)}`;
    const call = await carrier.call({ url, statusUrl: `${server}/status`, from, onEvent });
    for (;;) {
      for (const body of await newTexts()) terminal.note(`text message: ${body}`);
      if (call.waiting === 'ended') break;
      // TwiML does not say which prompts are secret, so no piped answer is echoed.
      await act(call, await terminal.read(true));
    }
    if (failure) throw new UserError(explain(failure, flow, server));
    terminal.note('the call has ended');
  } finally {
    terminal.close();
    await carrier.close();
  }
}
