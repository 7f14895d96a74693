import type { Language } from './languages/language.js';
import type { Heard } from './normalize.js';
import { isSlipOf } from './slips.js';
import type { Vocabulary } from './vocabulary.js';

/** How an answer leans. */
export interface Stance {
  yes: boolean;
  /** `plain` is a yes or no and nothing else; `firm` says more; `faint` is an "okay" that yields to a phrase. */
  force: 'plain' | 'firm' | 'faint';
}

type Cue = keyof Language['stance'];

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

  if (all.some((cue) => cue === 'not' || cue === 'no' || cue === 'wrong' || cue === 'but')) return undefined;
  const agrees = known
    ? all.some(isAssent) || all.includes('mild') || all.at(-1) === 'echo'
    : clauses.some(opensWithAssent) && !all.includes('asking');
  return agrees ? { yes: true, force: 'faint' } : undefined;
}

function cuesOf({ words, clauses }: Heard, { stance, longVerdicts }: Vocabulary): Cue[][] {
  const mended = words.map(
    (word) => (word.length > 7 && longVerdicts.find((meant) => isSlipOf(word, meant))) || word,
  );
  const found = new Map(stance.scan(mended, clauses).map((cue) => [cue.start, cue]));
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
  return isAssent(cues[0]) && cues[1] !== 'unknown';
}

/** Each yes (true) and no (false) in a clause; both, for a clause that wavers. */
function verdictsOf(cues: readonly Cue[]): boolean[] {
  const verdicts: boolean[] = [];
  const firstStranger = cues.findIndex((cue) => cue === 'unknown' || cue === 'asking');
  const known = firstStranger < 0;
  const last = cues.findLastIndex(isVerdict);
  let negated = false;
  for (const [i, cue] of cues.entries()) {
    if (cue === 'not') {
      // With no comma to show it, the negation in "certainly not that's wrong" ends at the new subject.
      negated = cues[i + 1] !== 'subject';
      if (!negated && known) verdicts.push(false);
    } else if (cue === 'certain' && negated) {
      return [true, false];
    } else if (cue === 'telling' && negated && last < i) {
      return verdicts;
    } else if (cue === 'yes' || cue === 'no') {
      // "I didn't say yes" and "I wouldn't say no" commit to nothing.
      if (negated && known) return [true, false];
      // Among other talk, a word answers only if it comes first: "no I moved", but not "there is no water".
      const leads = i < firstStranger && (cue === 'yes' || cues[i + 1] !== 'unknown');
      if (!negated && (known || leads)) verdicts.push(cue === 'yes');
    } else if (isVerdict(cue)) {
      // German may put the negation last: "das stimmt nicht".
      const trailing = i === last && cues.slice(i + 1).find((next) => !isIdle(next)) === 'not';
      if (known || isJudgement(cues, i)) verdicts.push((cue === 'right') !== (negated || trailing));
      if (trailing) return verdicts;
      negated = false;
    }
  }
  // A negation of nothing in particular is a no: "I do not", "certainly not".
  if (negated && known) verdicts.push(false);
  return verdicts;
}

const isAssent = (cue: Cue | undefined): boolean => cue === 'assent' || cue === 'certain';
const isVerdict = (cue: Cue): boolean => cue === 'right' || cue === 'wrong';
const isIdle = (cue: Cue): boolean =>
  cue === 'glue' || cue === 'subject' || cue === 'telling' || cue === 'echo';

/** "That is demonstrably false": a word or two may be unknown between a subject and the verdict that ends it. */
function isJudgement(cues: readonly Cue[], verdict: number): boolean {
  const subject = cues.findIndex((cue) => cue === 'subject' || cue === 'echo');
  return (
    subject >= 0 &&
    subject < cues.indexOf('unknown') &&
    !cues.includes('asking') &&
    cues.filter((cue) => cue === 'unknown').length <= 2 &&
    cues.slice(verdict + 1).every(isIdle)
  );
}
