import { hear, LONGEST_ANSWER } from './normalize.js';
import { requestsIn } from './opt-out-requests.js';
import type { Code } from './vocabulary.js';

const LANGUAGES: readonly Code[] = ['en', 'es', 'fr', 'de'];

/** Somebody who leaves one of these lists still wants to hear from us. */
const OTHER_LIST =
  /\b(?:(?:waiting|wait|cancellation|guest|standby) list|lista de espera|liste d attente|warteliste)\b/g;

/** Whether a text makes a request, and does not deny it. By default the request is not to be called again. */
export function asksIn(speech: string, language: Code, asks = requestsIn(language).asks): boolean {
  const { denies } = requestsIn(language);
  // Unlike an answer, a long tirade is still read as far as the limit: missing this request is the worse fault.
  const { words, clauses } = hear(speech.slice(0, LONGEST_ANSWER));
  const text = words
    .map((word, i) => (i > 0 && clauses[i] !== clauses[i - 1] ? `\n${word}` : word))
    .join(' ');
  const stretches = text.replace(OTHER_LIST, 'queue').split(' \n');
  // A request may also run across a comma: "hören Sie auf, mich anzurufen".
  // The "no" of "no, call me again" stays apart.
  const pairs = stretches
    .slice(1)
    .flatMap((stretch, i) => (stretches[i]?.includes(' ') ? `${stretches[i]} ${stretch}` : []));
  return [...stretches, ...pairs].some((stretch) => {
    const found = asks.exec(stretch);
    return found && !denies.test(stretch.slice(0, found.index)) && !denies.test(found[0]);
  });
}

/** Whether the caller asks not to be called again, in any language that we know, whatever the call's own. */
export const asksToOptOut = (speech: string): boolean =>
  LANGUAGES.some((language) => asksIn(speech, language));
