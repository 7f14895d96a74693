import type { Heard } from './normalize.js';
import type { Vocabulary } from './vocabulary.js';

/** What a caller said after correcting themselves. */
export interface Correction {
  /** The index at which the first correction begins. */
  from: number;
  /** The index of the first word after "no wait", "I mean" or the like. */
  start: number;
  /** Whether what came before is void even if nothing takes its place. */
  retracts: boolean;
}

const NEGATIONS = new Set(['not', 'trouble', 'doubt', 'without']);
const NO = new Set(['no', 'non', 'nein', 'nee']);

/** Finds the last self-correction. With `bareNo`, a "no" between two things is one: "billing, no, sales". */
export function lastCorrection(
  { words, clauses }: Heard,
  { correction, scope }: Vocabulary,
  bareNo: boolean,
): Correction | undefined {
  // Inside a negation these are ordinary words: "I don't actually want to wait for an agent".
  const isNegated = (at: number) =>
    scope
      .scan(words.slice(0, at), clauses)
      .some(
        ({ value, start }) =>
          NEGATIONS.has(value) &&
          clauses[start] === clauses[at] &&
          !(start === at - 1 && NO.has(words[start] ?? '')),
      );
  let last: Correction | undefined;
  for (let i = 1; i < words.length; i++) {
    const found = correction.at(words, i);
    const alone = clauses[i] !== clauses[i + 1] && clauses[i] !== clauses[i - 1];
    if (found && (found.value === 'retract' || !isNegated(i))) {
      last = {
        from: last?.from ?? i,
        start: found.end,
        retracts: found.value === 'retract' || last?.retracts === true,
      };
      i = found.end - 1;
    } else if (bareNo && alone && NO.has(words[i] ?? '')) {
      last = { from: last?.from ?? i, start: i + 1, retracts: true };
    }
  }
  return last;
}
