import type { Heard } from './normalize.js';
import type { Vocabulary } from './vocabulary.js';

/**
 * Whether the caller wants to hear the prompt again. Nearly every word must belong to such a request,
 * so that "my pipe burst again" is none. `strict`, for free answers, takes only the unmistakable ones.
 */
export function asksToRepeat({ words, clauses }: Heard, { repeat }: Vocabulary, strict = false): boolean {
  const found = repeat.scan(words);
  const unknown = words.length - found.reduce((sum, { start, end }) => sum + end - start, 0);
  const asks = found.filter(({ value }) => value === 'ask');
  const request = asks[0] ?? (strict ? undefined : found.find(({ value }) => value === 'hint'));
  if (!request) {
    const said = found.filter(({ value }) => value !== 'filler');
    return unknown === 0 && said.length > 0 && said.every(({ value }) => value === 'alone');
  }
  // "Don't repeat that", "not again".
  const declined = found.some(
    ({ value, end }) =>
      value === 'not' &&
      end <= request.start &&
      request.start - end <= 2 &&
      clauses[end - 1] === clauses[request.start],
  );
  return !declined && unknown <= (strict ? 0 : Math.min(asks.length, Math.floor(words.length / 3)));
}
