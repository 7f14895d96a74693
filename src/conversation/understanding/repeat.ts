import type { Heard } from './normalize.js';
import type { Vocabulary } from './vocabulary.js';

/**
 * Whether the caller wants to hear the prompt again. Nearly every word must belong to such a request,
 * so that "my pipe burst again" is none. `strict` allows no other word at all.
 */
export function asksToRepeat({ words, clauses }: Heard, { repeat }: Vocabulary, strict = false): boolean {
  const found = repeat.scan(words);
  const unknown = words.length - found.reduce((sum, { start, end }) => sum + end - start, 0);
  const asks = found.filter(({ value }) => value === 'ask');
  const [ask] = asks;
  if (!ask) {
    const said = found.filter(({ value }) => value !== 'filler');
    return unknown === 0 && said.length > 0 && said.every(({ value }) => value === 'alone');
  }
  const declined = found.some(
    ({ value, end }) => value === 'not' && end <= ask.start && clauses[end - 1] === clauses[ask.start],
  );
  return !declined && unknown <= (strict ? 0 : Math.min(asks.length, Math.floor(words.length / 6)));
}
