import { CORRECTION, OTHER_VALUES, type PromptWait } from '../../contracts/definition.js';
import type { CallEvent } from '../../contracts/turn.js';
import type { Snapshot } from '../machine/memory.js';
import type { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { isSecret, MASK } from '../secrets.js';
import type { Answer } from '../taken.js';
import { hear } from '../understanding/normalize.js';
import type { Understood } from '../understanding/question.js';
import { spokenKey } from '../understanding/spoken-key.js';
import { inWords } from '../understanding/typed.js';
import { besidesVerdict, correctionsIn } from '../understanding/values/sentences/corrections.js';
import { type Filled, Filling } from '../understanding/values/sentences/fill.js';
import { type Vocabulary, vocabularyOf } from '../understanding/vocabulary.js';
import { changesOf, matchesOf, slotsOf, variablesOf } from './fields.js';
import { otherChoice } from './other-choice.js';

/** A confirmation's own responses, by their index. */
const [YES, NO] = [0, 1];

/** "Two" and "press one" name a key. "Yes, one" and "I said two" name a value. */
function isKey(speech: string, vocabulary: Vocabulary): boolean {
  const { words } = hear(speech);
  const led = vocabulary.key.scan(words).some(({ value }) => value === 'lead');
  return !led && /^[12]$/.test(spokenKey(words, vocabulary, false) ?? '');
}

/**
 * Reads an answer for the values of other prompts: those of its form, or the one that it confirms. When it holds
 * none, this gives what the answer is to be taken as. `heard` is its record, with known secrets masked.
 */
export async function answerFields(
  flow: Runnable,
  world: World,
  snapshot: Snapshot,
  speech: string,
  understood: Understood,
  heard: Extract<CallEvent, { type: 'heard' }>,
): Promise<Answer | Understood> {
  const { state, memory } = snapshot;
  const { fields, earlier, confirms, collect } = flow.meta(state).wait as PromptWait;
  const chosen = understood.kind === 'option' ? understood.index : undefined;
  if (!fields || understood.kind === 'repeat' || (chosen !== undefined && !(confirms && chosen <= NO)))
    return understood;
  const vocabulary = vocabularyOf(flow.prompt(state, memory.language).language);
  if (confirms && isKey(speech, vocabulary)) return understood;

  const slots = await slotsOf(flow, world, memory, fields, state);
  const own = slots.find((slot) => slot.state === state);
  const said = inWords(speech, vocabulary.code);
  const inForm = earlier !== undefined;
  // A lone value is asked for afresh. A whole form is not thrown away for one unclear answer.
  const unclear: Understood = inForm ? { kind: 'nomatch' } : { kind: 'option', index: NO };
  let filled: Filled | 'unclear' = new Map();
  if (!confirms) filled = new Filling(speech, slots, vocabulary, own).values();
  else if (slots.length) filled = correctionsIn(said, slots, vocabulary, chosen === YES);
  if (filled === 'unclear') return unclear;
  const changes = changesOf(slots, filled);
  if (!changes.length && confirms) {
    const variables = await otherChoice(flow, world, snapshot, besidesVerdict(said, vocabulary));
    if (variables === 'unclear') return unclear;
    if (variables) return { event: { type: CORRECTION, variables }, events: [heard] };
  }
  if (!changes.length) return understood.kind === 'value' && filled.size ? { kind: 'nomatch' } : understood;
  if (!inForm && changes.some(([, value]) => value === '')) return { kind: 'option', index: NO };

  const goesBack =
    confirms || changes.some(([slot]) => slot !== own && fields.indexOf(slot.state) < (earlier ?? 0));
  const answersOwn = collect && changes.some(([slot]) => slot === own);
  const type = goesBack ? CORRECTION : answersOwn ? collect.event : OTHER_VALUES;
  // An earlier secret may be said again in words, which only their meaning gives away.
  const repeatsSecret = changes.some(([, value]) => isSecret(memory, '', value));
  const matches = matchesOf(flow, memory, changes, heard);
  return {
    event: { type, variables: variablesOf(changes, speech, vocabulary) },
    events: [repeatsSecret ? { ...heard, speech: MASK } : heard, ...matches],
  };
}
