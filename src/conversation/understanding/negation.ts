import type { Mention } from './mentions.js';
import type { Heard } from './normalize.js';
import { restartAfter } from './restarts.js';
import type { Vocabulary } from './vocabulary.js';

const HESITATION = /^(?:u[hm]+|erm?|euh|eh|ahm?)$/;
const NEW_SUBJECT = new Set(['i', 'im', 'id', 'just', 'je', 'ich', 'quiero']);

/** The mentions that the caller means: not those that are ruled out, and none if the caller wavers. */
export function affirmed(mentions: readonly Mention[], heard: Heard, vocabulary: Vocabulary): Mention[] {
  const { words, clauses } = heard;
  // A "not" inside an author's phrase belongs to the phrase.
  const cues = vocabulary.scope.scan(mask(words, mentions), clauses);
  if (cues.length === 0) return [...mentions];

  const isOwned = ({ start }: Mention) =>
    words.slice(Math.max(0, start - 1), start + 1).some((word) => vocabulary.possessives.has(word));

  const kept = mentions.filter((mention, index) => {
    // A hesitation does not end a negation that still waits for its object: "do not, uh, cancel".
    const hesitates = HESITATION.test(words[mention.start - 1] ?? '') && index === 0;
    const before = cues.findLast(
      ({ start, value }) =>
        start < mention.start &&
        value !== 'or' &&
        (clauses[start] === clauses[mention.start] || (hesitates && value === 'not')),
    );
    const after = cues.find(({ start }) => start >= mention.end);
    if (after && clauses[after.start] === clauses[mention.end - 1]) {
      const closes = clauses[after.end] !== clauses[after.start];
      const negates = after.value === 'not' || after.value === 'without';
      if (negates && closes && after.start - mention.end <= 2) return false;
      if (after.value === 'refusal' && after.start === mention.end) return false;
    }
    if (!before || before.value === 'idiom' || before.value === 'but' || before.value === 'refusal')
      return true;
    if (restartAfter(words, before.end, mention.start, vocabulary.code) < mention.start) return true;
    if (before.value === 'trouble') return isOwned(mention);
    // The negation is spent on an earlier phrase in "not billing I want sales".
    const previous = mentions[index - 1];
    return (
      previous !== undefined && previous.start >= before.end && NEW_SUBJECT.has(words[previous.end] ?? '')
    );
  });

  const wavers = cues.some(({ value, start, end }) => {
    if (value === 'doubt') return true;
    // "Billing no sales" may be a correction or a refusal.
    if (value !== 'or' && words[start] !== 'no') return false;
    const left = kept.findLast((mention) => mention.end <= start);
    const right = (value === 'or' ? kept : mentions).find((mention) => mention.start >= end);
    if (!left || !right || left.value[0] === right.value[0]) return false;
    return value === 'or' || (clauses[left.end - 1] === clauses[start] && right.start === end);
  });
  return wavers ? [] : kept;
}

/** The words with the mentions blanked out. */
export function mask(words: readonly string[], mentions: readonly Mention[]): string[] {
  const masked = [...words];
  for (const { start, end } of mentions) masked.fill('', start, end);
  return masked;
}
