import type { CallRef, Exchange } from '../../calls/exchange.js';
import type { Links } from '../twiml/links.js';
import { verbsOf } from '../twiml/say.js';
import { document, fitting, joined } from '../twiml/twiml.js';
import { queuedInput } from './inputs.js';

const SECONDS_BETWEEN_ANNOUNCEMENTS = 15;

export const LEAVE = document('<Leave/>');

/**
 * Answers Enqueue's waitUrl. Waiting is no turn, or a long wait would use up the call's turns. Only leaving the
 * queue is stored.
 */
export async function answerQueued(
  exchange: Exchange,
  party: CallRef,
  turn: number,
  links: Links,
): Promise<string> {
  const standing = await exchange.read(party);
  if (!standing || standing.call.turn >= turn) return LEAVE;
  const preview = await exchange.preview(standing, queuedInput(links.webhook.form));
  const { snapshot, cues } = preview.step;
  if (snapshot.state !== standing.snapshot.state) {
    await preview.keep();
    return LEAVE;
  }
  setImmediate(preview.announce);
  const verbs = verbsOf(await exchange.narrated(standing, cues), links.asset);
  const music = cues.some(({ type }) => type === 'audio');
  return document(
    joined(verbs.slice(0, fitting(verbs))) +
      (music ? '' : `<Pause length="${SECONDS_BETWEEN_ANNOUNCEMENTS}"/>`),
  );
}
