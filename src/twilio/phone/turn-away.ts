import { orLate } from '../../contracts/deadline.js';
import type { Cue } from '../../contracts/turn.js';
import { MESSAGES } from '../../conversation/speech/messages.js';
import { firstSnapshot, interject } from '../../conversation/step.js';
import { field } from '../request.js';
import { verbsOf } from '../twiml/say.js';
import { document, HANG_UP, joined } from '../twiml/twiml.js';
import { isOver } from './inputs.js';
import { LEAVE } from './queue.js';
import { callerIdOf, callOf, type Webhook } from './signed-webhook.js';
import type { VoiceParts } from './voice.js';

/** How long an overloaded store is given to say whether a call has begun already. */
const LOOK_UP_WITHIN_MS = 1000;

const ENGLISH_APOLOGY: Cue[] = [
  { type: 'speech', runs: [{ text: MESSAGES.en?.failure ?? '' }], voice: { language: 'en-US' } },
];

const isOutbound = ({ form, query }: Webhook): boolean =>
  query.attempt !== undefined || field(form, 'Direction') === 'outbound-api';

/** Dials the fallback number for an inbound call. A call that came to that number is not sent to it again. */
function toFallback({ fallbackNumber }: VoiceParts, webhook: Webhook): string | undefined {
  if (!fallbackNumber || isOutbound(webhook) || field(webhook.form, 'To') === fallbackNumber) return;
  // A queue's waitUrl may not dial. Enqueue's action comes next, and may.
  if (webhook.query.queued) return LEAVE;
  const callerId = callerIdOf(webhook);
  const dial = `<Dial answerOnBridge="true"${callerId ? ` callerId="${callerId}"` : ''}>`;
  return document(`${dial}<Number>${fallbackNumber}</Number></Dial><Hangup/>`);
}

/** The apology in a flow's own language and voice. It needs no store. */
async function apologyOf({ flows }: VoiceParts, name: string, id: string, message: string): Promise<Cue[]> {
  const flow = flows.get(name)?.flow;
  if (!flow) return ENGLISH_APOLOGY;
  const call = { id, medium: 'phone', direction: 'inbound' } as const;
  return interject({ flow, call, now: Date.now() }, firstSnapshot(flow), message);
}

/** Ends a call with an apology or another built-in message, in the language that it has come to when that can still be found out. */
export async function apologise(
  parts: VoiceParts,
  name: string,
  webhook: Webhook,
  message = 'failure',
): Promise<string> {
  const { exchange, outages } = parts;
  const call = callOf(webhook);
  const state = await outages.withRetry(() => exchange.read(call)).catch(() => undefined);
  const words = state ? exchange.message(state, message) : apologyOf(parts, name, call.id, message);
  return document(`${joined(verbsOf(await words.catch(() => ENGLISH_APOLOGY), String))}<Hangup/>`);
}

/** The reply to any webhook of a call while the database is out of use. */
export async function duringOutage(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  // Another leg of the call, such as one that hears a whisper, is not the caller's.
  if (isOver(webhook.form) || webhook.query.webhook) return HANG_UP;
  parts.load.turnedAway.database++;
  return toFallback(parts, webhook) ?? apologise(parts, name, webhook);
}

/** The reply to a new call under overload. Undefined for any other webhook, which is served as usual. */
export async function underOverload(parts: VoiceParts, webhook: Webhook): Promise<string | undefined> {
  if (webhook.query.turn || isOutbound(webhook) || isOver(webhook.form)) return undefined;
  const known = parts.exchange.knows(callOf(webhook)).catch(() => false);
  if ((await orLate(known, LOOK_UP_WITHIN_MS)) === true) return undefined;
  parts.load.turnedAway.overload++;
  return toFallback(parts, webhook) ?? document('<Reject reason="busy"/>');
}
