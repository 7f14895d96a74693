import type { Heard } from './normalize.js';
import type { Vocabulary } from './vocabulary.js';

/** How an answer leans. */
export interface Stance {
  yes: boolean;
  /** `plain` is a yes or no and nothing else; `firm` says more; `faint` is an "okay" that yields to a phrase. */
  force: 'plain' | 'firm' | 'faint';
}

type Cue = NonNullable<ReturnType<Vocabulary['stance']['at']>>['value'] | 'unknown';

/** Weighs the whole answer. Doubt and contradiction are `torn`; talk of other things gives nothing. */
export function stanceOf(heard: Heard, vocabulary: Vocabulary): Stance | 'torn' | undefined {
  const clauses = cuesOf(heard, vocabulary);
  const all = clauses.flat();
  if (all.includes('doubt')) return 'torn';

  const verdicts = clauses.flatMap(verdictsOf);
  const known = !all.includes('unknown') && !all.includes('asking');
  const [yes] = verdicts;
  if (yes !== undefined) {
    if (verdicts.includes(!yes)) return 'torn';
    const plain = known && (all.includes('yes') || all.includes('no'));
    return { yes, force: plain ? 'plain' : 'firm' };
  }

  if (all.includes('not') || all.includes('no') || all.includes('wrong') || all.includes('but'))
    return undefined;
  const agrees = known
    ? all.includes('assent') || all.includes('mild') || all.at(-1) === 'echo'
    : clauses.some(opensWithAssent) && !all.includes('asking');
  return agrees ? { yes: true, force: 'faint' } : undefined;
}

function cuesOf({ words, clauses }: Heard, { stance }: Vocabulary): Cue[][] {
  const found = new Map(stance.scan(words, clauses).map((cue) => [cue.start, cue]));
  const result: Cue[][] = [];
  for (let i = 0; i < words.length; ) {
    const cue = found.get(i);
    if (clauses[i] !== clauses[i - 1] || cue?.value === 'but') result.push([]);
    result.at(-1)?.push(cue?.value ?? 'unknown');
    i = cue?.end ?? i + 1;
  }
  return result;
}

/** "Sure, I'll be there", but not "sure footed animals". */
function opensWithAssent(cues: readonly Cue[]): boolean {
  return cues[0] === 'assent' && cues[1] !== 'unknown';
}

function verdictsOf(cues: readonly Cue[]): boolean[] {
  const verdicts: boolean[] = [];
  const firstStranger = cues.findIndex((cue) => cue === 'unknown' || cue === 'asking');
  const known = firstStranger < 0;
  let negated = false;
  for (const [i, cue] of cues.entries()) {
    // Among other talk, a word answers only if it comes first: "no I moved", but not "there is no water".
    const leads = i < firstStranger && (cue === 'yes' || cues[i + 1] !== 'unknown');
    if (cue === 'not') {
      negated = true;
    } else if (cue === 'yes' || cue === 'no') {
      // "I didn't say yes" and "I wouldn't say no" commit to nothing.
      if (negated && known) return [true, false];
      if (!negated && (known || leads)) verdicts.push(cue === 'yes');
    } else if (cue === 'right' || cue === 'wrong') {
      // German and French may put the negation last: "das stimmt nicht".
      const turned =
        negated || cues.slice(i + 1).find((next) => next !== 'glue' && next !== 'echo') === 'not';
      const trailing = !negated && turned;
      if (known) verdicts.push((cue === 'right') !== turned);
      if (trailing && cues.lastIndexOf('right') <= i && cues.lastIndexOf('wrong') <= i) return verdicts;
      negated = false;
    }
  }
  // A negation of nothing in particular is a no: "I do not", "certainly not".
  if (negated && known) verdicts.push(false);
  return verdicts;
}
