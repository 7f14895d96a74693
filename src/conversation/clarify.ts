import { CORRECTED, POLAR, type PromptWait, UNSURE } from '../contracts/definition.js';
import type { Input } from '../contracts/turn.js';
import type { MachineEvent } from './machine/machine.js';
import type { Snapshot } from './machine/memory.js';
import type { Runnable } from './runnable.js';
import { hear } from './understanding/normalize.js';
import { spokenKey } from './understanding/spoken-key.js';
import type { Setting, Understood } from './understanding/understand.js';
import { vocabularyOf } from './understanding/vocabulary.js';

/** A step in asking "Did you mean…?". `meant` is the event of the option that it is about. */
export interface Clarifying {
  readonly event: MachineEvent;
  readonly meant?: string;
  readonly score?: number;
}

/** The first option of a follow-up. */
const YES = 0;
export const OPENING_NO = /^\W*(?:no|nope|nah|non|nein|nee)\b\W*/i;

/** The event for an answer that leads to "Did you mean…?", says yes to it, or names another option instead. */
export async function clarifying(
  flow: Runnable,
  { state, memory }: Snapshot,
  { speech, keys }: Pick<Input, 'speech' | 'keys'>,
  understood: Understood,
  setting: Setting,
): Promise<Clarifying | undefined> {
  const { options, clarifies } = flow.meta(state).wait as PromptWait;
  const ways = flow.definition.states[state]?.on ?? {};
  if (understood.kind === 'unsure' && ways[UNSURE]) {
    const { index, score } = understood;
    return { event: { type: UNSURE, items: [index] }, meant: options[index]?.event, score };
  }
  if (!clarifies) return undefined;

  const asked = (flow.meta(clarifies).wait as PromptWait).options;
  const [guessed = -1] = memory.shortlists?.[clarifies] ?? [];
  const answer = understood.kind === 'option' ? understood.index : undefined;
  const yes = { event: { type: options[YES]?.event ?? '' }, meant: asked[guessed]?.event };
  // Here "no sales" corrects the guess, and "one" is this prompt's key for yes.
  const rest = speech?.replace(OPENING_NO, '') ?? '';
  const key = keys ?? spokenKey(hear(speech ?? '').words, vocabularyOf(setting.language), true);
  const other =
    key !== undefined && answer !== undefined
      ? undefined
      : (await flow.reader(clarifies, memory.language))(key ? { keys: key } : { speech: rest }, setting);
  const named = other?.kind === 'option' ? asked[other.index] : undefined;
  const hasWords = named?.examples || named?.phrases.length;
  if (
    other?.kind !== 'option' ||
    !hasWords ||
    named.keyword ||
    named.phrases.some((phrase) => POLAR.test(phrase))
  )
    return answer === YES ? yes : undefined;
  if (other.index === guessed) return (keys || rest === speech) && (answer ?? YES) === YES ? yes : undefined;
  return { event: { type: CORRECTED, items: [other.index] }, meant: named.event, score: other.score };
}
