import { lastCorrection } from '../correction.js';
import { affirmed } from '../negation.js';
import type { Heard } from '../normalize.js';
import { type Clue, cluesIn, type Occasion } from './clues.js';
import type { Labels } from './labels.js';
import { answerTerms } from './terms.js';
import { CHOOSING } from './words.js';

/** The items that an answer may mean. */
export interface Fit {
  readonly items: readonly number[];
  /** A single item can be taken without asking. */
  readonly sure: boolean;
  /** The answer holds nothing but what picks these items. */
  readonly whole: boolean;
}

export interface Search extends Occasion {
  /** The items to choose from; all by default. */
  readonly among?: readonly number[];
  /** They were read out in this order, so a position can name one. */
  readonly listed?: readonly number[];
}

/** No answer to "which one?" is longer, and the work grows with the square of its length. */
const MOST_WORDS = 60;
const BEFORE_A_NAME =
  /^(?:to|with|for|want|like|need|yes|mr|mrs|ms|miss|dr|doctor|con|avec|mit|herrn?|frau)?$/;

/** Finds the items whose labels fit what was said. */
export function fitOf(speech: string, labels: Labels, search: Search): Fit | undefined {
  const heard = answerTerms(speech, labels.vocabulary.code, (term) => labels.has(term));
  if (heard.words.length > MOST_WORDS) return undefined;
  const correction = lastCorrection(heard, labels.vocabulary, true);
  if (!correction) return weigh(heard, labels, search);

  const part = (start: number, end?: number): Heard => ({
    words: heard.words.slice(start, end),
    clauses: heard.clauses.slice(start, end),
  });
  const [before, after] = [part(0, correction.from), part(correction.start)];
  const fit = weigh(after, labels, search);
  if (!fit)
    return correction.retracts || tells(after, labels, search) ? undefined : weigh(before, labels, search);
  // "Tuesday at nine, I mean ten" changes a part, and may keep the rest.
  return tells(before, labels, search) > tells(after, labels, search) ? { ...fit, sure: false } : fit;
}

/** Whether an answer speaks of any item, day or number, even one that is not on offer. */
export function namesAny(speech: string, labels: Labels, occasion: Occasion): boolean {
  const heard = answerTerms(speech, labels.vocabulary.code, (term) => labels.has(term));
  return cluesIn(heard, labels, occasion).some(
    ({ kind, terms }) => kind === 'strict' || (kind === 'name' && terms.length),
  );
}

const isTelling = ({ kind, terms, near }: Clue): boolean =>
  kind === 'strict' || (kind !== 'carrier' && terms.length + near.length > 0);

const tells = (heard: Heard, labels: Labels, search: Search): number =>
  cluesIn(heard, labels, search).filter(isTelling).length;

/** Sets apart what the caller rules out: "not Tuesday", "Tuesday doesn't work". */
function weigh(heard: Heard, labels: Labels, search: Search): Fit | undefined {
  const { vocabulary } = labels;
  const clues = cluesIn(heard, labels, search);
  const mentions = clues.filter(isTelling).map(({ at }) => ({ start: at, end: at + 1, value: [at] }));
  const cues = vocabulary.scope
    .scan(heard.words, heard.clauses)
    .filter(({ start, value }) => !clues[start]?.terms.length && value !== 'idiom' && value !== 'but');
  if (cues.some(({ value }) => value === 'doubt' || value === 'or')) return undefined;

  const kept = new Set(affirmed(mentions, heard, vocabulary).map(({ start }) => start));
  for (const { start, end } of cues) {
    const clause = heard.clauses[start];
    const hasObject = mentions.some((next) => next.start >= end && heard.clauses[next.start] === clause);
    if (hasObject) continue;
    for (const at of kept) if (at < start && heard.clauses[at] === clause) kept.delete(at);
  }
  const isRefused = (clue: Clue): boolean => isTelling(clue) && !kept.has(clue.at);
  const isCue = ({ at }: Clue): boolean => cues.some(({ start, end }) => start <= at && at < end);
  const refused = clues.filter(isRefused);
  const wanted = clues.filter((clue) => !isRefused(clue) && !isCue(clue));
  if (!refused.length) return narrow(wanted, heard, labels, search);

  // "Not Tuesday at nine" refuses one item; "not Tuesday, not Friday" refuses each.
  const unwanted = new Set(
    narrow(refused, heard, labels, search)?.items ??
      refused.flatMap((clue) => narrow([clue], heard, labels, search)?.items ?? []),
  );
  const fit = kept.size
    ? narrow(wanted, heard, labels, search)
    : unwanted.size && search.listed && { items: search.listed, sure: false, whole: true };
  const items = fit ? fit.items.filter((item) => !unwanted.has(item)) : [];
  return fit && items.length ? { ...fit, items } : undefined;
}

/** Keeps the items that every clue allows. A word that fits none of them makes the result unsure. */
function narrow(clues: readonly Clue[], { words }: Heard, labels: Labels, search: Search): Fit | undefined {
  const { carriers, months } = CHOOSING[labels.vocabulary.code];
  let items = search.among;
  const used = new Map<number, readonly string[]>();
  const apply = ({ at }: Clue, terms: readonly string[]): boolean => {
    const left = labels.holding(terms, items);
    if (left.length) [items] = [left, used.set(at, terms)];
    return left.length > 0;
  };
  const of = (kind: Clue['kind']): Clue[] => clues.filter((clue) => clue.kind === kind);

  const isDay = clues.some(({ at }) => months.has(words[at] ?? ''));
  const position = search.listed && !isDay ? clues.find((clue) => clue.position) : undefined;
  let guessed = false;
  for (const clue of of('strict')) {
    if (clue === position || apply(clue, clue.terms)) continue;
    if (!apply(clue, clue.near)) return undefined;
    guessed = true;
  }
  const stray = of('name').filter((clue) => !apply(clue, clue.terms));
  // With nothing else to go on, only an answer that is all names is worth a guess.
  const mayGuess = used.size > 0 || stray.every(({ near }) => near.length);
  const unknown = stray.filter((clue) => !(mayGuess && apply(clue, clue.near)));
  guessed ||= unknown.length < stray.length;
  // "Maria Garcia" is neither Maria Lopez nor Ana Garcia.
  if (used.size === 1 && unknown.some(({ terms }) => labels.holding(terms, search.among).length))
    return undefined;
  for (const clue of of('chatter')) if (used.size || !unknown.length) apply(clue, clue.terms);
  // A carrier is part of the label when it stands beside the rest, as in "Will Smith", or alone.
  const said = of('carrier').filter(({ at }) => !/^(please|thanks|one)$/.test(words[at] ?? ''));
  for (const clue of said) {
    const alone = !used.size && !position && !unknown.length && clue === said.at(-1);
    const applied = (alone || used.has(clue.at - 1) || used.has(clue.at + 1)) && apply(clue, clue.terms);
    // "Have a nice day" does not ask for Mr Day.
    guessed ||= applied && alone && !BEFORE_A_NAME.test(words[clue.at - 1] ?? '');
  }

  if (position?.position && search.listed) {
    const pool = search.listed.filter((item) => items?.includes(item) ?? true);
    const placed = pool.at(position.position > 0 ? position.position - 1 : position.position);
    // "The second" may be a day of the month, but "the second one" is not.
    const dated = /^(one|option)$/.test(words[position.at + 1] ?? '')
      ? []
      : labels.holding(position.terms, pool);
    items = pool.filter((item) => item === placed || dated.includes(item));
  } else if (!used.size) return undefined;
  if (!items?.length) return undefined;

  // A label that was said in full wins over those that hold more: "Sales" over "Sales support".
  const terms = [...used.values()].flat();
  const complete = items.filter((item) =>
    labels.terms[item]?.every((term) => terms.includes(term) || (carriers.has(term) && used.size > 1)),
  );
  const sure = !guessed && (complete.length > 0 || !unknown.length);
  return { items: complete.length ? complete : items, sure, whole: !unknown.length };
}
