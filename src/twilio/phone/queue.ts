import type { CallRef, CallState, Exchange } from '../../calls/exchange.js';
import type { Snapshot } from '../../conversation/machine/memory.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { field } from '../request.js';
import type { Form } from '../signature.js';
import { gatherAttributes } from '../twiml/gather.js';
import type { Links } from '../twiml/links.js';
import { verbsOf } from '../twiml/say.js';
import { document, fitting, joined } from '../twiml/twiml.js';
import type { HandoverParts } from './handover.js';
import { paramsOf } from './inputs.js';

const SECONDS_BETWEEN_ANNOUNCEMENTS = 15;

export const LEAVE = document('<Leave/>');

/** What a call would do with a request to its waitUrl. Undefined when it waits in no queue. */
export async function previewWaiting(
  { exchange, handovers }: Pick<HandoverParts, 'exchange' | 'handovers'>,
  state: CallState,
  form: Form,
): Promise<Awaited<ReturnType<Exchange['preview']>> | undefined> {
  const input = handovers.get(await exchange.waitingAt(state))?.waiting?.(paramsOf(form));
  return input && exchange.preview(state, input);
}

/** What a script can set while the caller waits. The place in line comes afresh with each request. */
const setIn = ({ memory: { variables, outcome, language, stack } }: Snapshot): string =>
  JSON.stringify([{ ...variables, queue: undefined }, outcome, language, stack?.length || 0]);

/**
 * Answers Enqueue's waitUrl. A round of waiting is not stored as a turn, since a long wait would use up the
 * call's turns. Only what it sets is kept, and leaving the queue is a turn.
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
  const { form } = links.webhook;
  const answer = { keys: field(form, 'Digits'), speech: field(form, 'SpeechResult') };
  const answered = Boolean(answer.keys || answer.speech);
  const preview = await (answered ? exchange.preview(state, answer) : previewWaiting(parts, state, form));
  if (!preview) return LEAVE;
  const { snapshot, cues, wait } = preview.step;
  if (snapshot.state !== state.snapshot.state) {
    await preview.keep();
    return LEAVE;
  }
  if (setIn(snapshot) !== setIn(state.snapshot)) await preview.remember();
  setImmediate(preview.announce);
  const verbs = verbsOf(await exchange.narrated(state, cues), links.asset);
  const played = joined(verbs.slice(0, fitting(verbs)));
  // When these verbs run out, Twilio asks for the waitUrl again, with the caller's place in line.
  if (answered) return document(`${played}<Pause length="1"/>`);
  const music = cues.some(({ type }) => type === 'audio');
  const prompt = wait.kind === 'handover' ? wait.prompt : undefined;
  if (!prompt) return document(played + (music ? '' : `<Pause length="${SECONDS_BETWEEN_ANNOUNCEMENTS}"/>`));
  const attributes = gatherAttributes({
    ...prompt,
    input: prompt.choices.some(({ phrases }) => phrases.length) ? prompt.input : 'keys',
    timeout: (music ? 1 : SECONDS_BETWEEN_ANNOUNCEMENTS) * 1000,
  }).replace(' actionOnEmptyResult="true"', '');
  const action = escapeXml(links.turn(turn, { queued: true }));
  return document(`<Gather action="${action}" method="POST"${attributes}>${played}</Gather>`);
}
