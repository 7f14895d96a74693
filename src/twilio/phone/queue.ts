import type { CallRef, CallState, Exchange } from '../../calls/exchange.js';
import type { Form } from '../signature.js';
import type { Links } from '../twiml/links.js';
import { verbsOf } from '../twiml/say.js';
import { document, fitting, joined } from '../twiml/twiml.js';
import type { HandoverParts } from './handover.js';
import { paramsOf } from './inputs.js';

const SECONDS_BETWEEN_ANNOUNCEMENTS = 15;

export const LEAVE = document('<Leave/>');

/** What a call would do with a request to its waitUrl. Undefined when it waits in no queue. */
export async function previewWaiting(
  { exchange, handovers }: Omit<HandoverParts, 'logger'>,
  state: CallState,
  form: Form,
): Promise<Awaited<ReturnType<Exchange['preview']>> | undefined> {
  const input = handovers.get(await exchange.waitingAt(state))?.waiting?.(paramsOf(form));
  return input && exchange.preview(state, input);
}

/**
 * Answers Enqueue's waitUrl. A round of waiting is not stored as a turn, since a long wait would use up the
 * call's turns. Only leaving the queue is stored.
 */
export async function answerQueued(
  parts: HandoverParts,
  call: CallRef,
  turn: number,
  links: Links,
): Promise<string> {
  const { exchange } = parts;
  const state = await exchange.read(call);
  if (!state || state.call.turn >= turn) return LEAVE;
  const preview = await previewWaiting(parts, state, links.webhook.form);
  if (!preview) return LEAVE;
  const { snapshot, cues } = preview.step;
  if (snapshot.state !== state.snapshot.state) {
    await preview.keep();
    return LEAVE;
  }
  setImmediate(preview.announce);
  const verbs = verbsOf(await exchange.narrated(state, cues), links.asset);
  const music = cues.some(({ type }) => type === 'audio');
  return document(
    joined(verbs.slice(0, fitting(verbs))) +
      (music ? '' : `<Pause length="${SECONDS_BETWEEN_ANNOUNCEMENTS}"/>`),
  );
}
