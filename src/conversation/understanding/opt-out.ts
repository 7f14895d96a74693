import { hear, LONGEST_ANSWER } from './normalize.js';
import { vocabularyOf } from './vocabulary.js';

/** Whether the caller asks not to be called again. English is understood on a call in any language. */
export function asksToOptOut(speech: string, language: string): boolean {
  // Unlike an answer, a long tirade is still read as far as the limit: missing this request is the worse fault.
  const { words, clauses } = hear(speech.slice(0, LONGEST_ANSWER));
  const text = words
    .map((word, i) => (i > 0 && clauses[i] !== clauses[i - 1] ? `\n${word}` : word))
    .join(' ');
  const stretches = text.split(' \n');
  // A request may also run across a comma: "hören Sie auf, mich anzurufen".
  // The "no" of "no, call me again" stays apart.
  const pairs = stretches
    .slice(1)
    .flatMap((stretch, i) => (stretches[i]?.includes(' ') ? `${stretches[i]} ${stretch}` : []));
  return [...new Set([vocabularyOf(language), vocabularyOf('en')])].some(({ optOut }) =>
    [...stretches, ...pairs].some((stretch) => {
      const found = optOut.asks.exec(stretch);
      if (!found) return false;
      return !optOut.denies.test(stretch.slice(0, found.index)) && !optOut.denies.test(found[0]);
    }),
  );
}
