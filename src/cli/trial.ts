// What the trials of `wordscript call` share, whatever their channel.

import { openTerminal, type Terminal, typedInput } from '../channels/terminal.js';
import { UserError } from '../contracts/user-error.js';
import type { CallEvent } from '../local-carrier/carrier.js';
import { localCredentials } from '../project/keys.js';
import { readSettings, serverUrl } from '../project/settings.js';

const CALLER = '+12025550123';
const WRITTEN_INSTRUCTIONS = 'Type your messages. Ctrl-D leaves.';

export interface Trial {
  readonly flow: string;
  /** The server's address. */
  readonly server: string;
  /** The local carrier's. */
  readonly credentials: { readonly accountSid: string; readonly authToken: string };
  readonly from: string;
  readonly terminal: Terminal;
  /** Whether to show requests, TwiML and frames. */
  readonly wire: boolean;
}

/** Holds a trial at the terminal. */
export async function runTrial(
  flow: string,
  options: { twiml?: boolean; from?: string; sms?: boolean; chat?: boolean },
  hold: (trial: Trial) => Promise<void>,
): Promise<void> {
  const { twiml: wire = false, from = CALLER, sms, chat } = options;
  const settings = readSettings();
  const [server, credentials] = [serverUrl(settings), localCredentials(settings)];
  const terminal = openTerminal(sms || chat ? WRITTEN_INSTRUCTIONS : undefined);
  await hold({ flow, server, credentials, from, terminal, wire }).finally(terminal.close);
}

/** A typed line as a message. "press 1" is the message 1, so that the same lines work on every channel. */
export const typedText = (line: string): string => typedInput(line).keys ?? line.trim();

/** Why a trial failed, in the terms of someone who has just typed the command. */
export function explain(message: string, { flow, server }: Trial, channel: string): UserError {
  if (/\b404\b/.test(message)) {
    return new UserError(
      `The server at ${server} has no flow "${flow}" with ${channel} among its channels. It lists its flows when it starts. A script lists its channels like [[@ channels: phone, sms, chat]].`,
    );
  }
  if (/\b403\b/.test(message)) {
    return new UserError(
      `The server at ${server} refused the signature. Run this in the server's folder, or set its WORDSCRIPT_ADMIN_TOKEN.`,
    );
  }
  return new UserError(
    /ECONNREFUSED/.test(message)
      ? `No server answers at ${server}. Start one with "wordscript serve", or set WORDSCRIPT_URL.`
      : `The conversation failed: ${message}`,
  );
}

/** Shows what went to the server or came from it, if that was asked for. */
export function showWire(event: CallEvent, { terminal, wire }: Trial): void {
  if (!wire) return;
  if (event.type === 'request') terminal.say(`→ POST ${event.url}`);
  else if (event.type === 'twiml') terminal.say(`← ${event.xml}`);
  else if (event.type === 'frame') terminal.say(`${event.from === 'carrier' ? '→' : '←'} ${event.json}`);
}

/** Gives a function that shows the texts sent since it last ran. They go to the server's own local carrier. */
export async function watchTexts({
  server,
  credentials,
  from,
  terminal,
}: Trial): Promise<() => Promise<void>> {
  const { accountSid, authToken } = credentials;
  const url = `${server}/carrier/2010-04-01/Accounts/${accountSid}/Messages.json?To=${encodeURIComponent(from)}`;
  const seen = new Set<string>();
  async function fresh(): Promise<string[]> {
    const { messages = [] }: { messages?: { sid: string; body: string }[] } = await fetch(url, {
      headers: { authorization: `Basic ${btoa(`${accountSid}:${authToken}`)}` },
      signal: AbortSignal.timeout(5000),
    })
      .then((response) => response.json())
      .catch(() => ({}));
    return messages.filter(({ sid }) => !seen.has(sid) && seen.add(sid)).map(({ body }) => body);
  }
  await fresh();
  return async () => {
    for (const body of (await fresh()).reverse()) terminal.note(`text message: ${body}`);
  };
}
