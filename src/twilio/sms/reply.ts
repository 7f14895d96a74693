import type { TextAnswer } from '../../channels/sms/answer.js';
import type { Logger } from '../../contracts/logger.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { SMS_RETRY } from '../callback-urls.js';
import { document, redirect } from '../twiml/twiml.js';
import { MOST_MESSAGES, split } from './split.js';

/** This many full messages fit in Twilio's 64 kB, however they are escaped. */
const MOST_PER_DOCUMENT = 6;

/** A redirect brings the same text again, with the count of the messages that have been sent for it. */
export interface Continuation {
  readonly route: string;
  readonly sent: number;
}

export const messagesOf = (bodies: readonly string[]): string =>
  bodies.map((body) => `<Message>${escapeXml(body)}</Message>`).join('');

function bodiesOf({ call, text }: TextAnswer, logger: Logger): string[] {
  const bodies = split(text);
  if (bodies.length <= MOST_MESSAGES) return bodies;
  const excess = `A reply needs ${bodies.length} texts, and Twilio sends at most ${MOST_MESSAGES}.`;
  logger.warn({ call }, `${excess} Its middle was left out. Put a prompt between its parts.`);
  // The end is kept because it has the question.
  return [...bodies.slice(0, MOST_MESSAGES - 3), '…', ...bodies.slice(-2)];
}

/** The TwiML that carries an answer. One that is not ready, or is too long, goes on behind a redirect. */
export function replyOf(answer: TextAnswer, { route, sent }: Continuation, logger: Logger): string {
  const again = (count: number): string => redirect(`${route}?sent=${count}${SMS_RETRY}`);
  if (answer.pending) return document(again(0));
  const bodies = bodiesOf(answer, logger);
  const upTo = sent + MOST_PER_DOCUMENT;
  return document(messagesOf(bodies.slice(sent, upTo)) + (bodies.length > upTo ? again(upTo) : ''));
}
