// The sentence that picks a response may fill the form that the response leads straight into.

import { type Action, type Definition, type Transition, transitionsOf } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import type { Snapshot } from '../machine/memory.js';
import type { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { Filling } from '../understanding/values/sentences/fill.js';
import { vocabularyOf } from '../understanding/vocabulary.js';
import { changesOf, slotsOf, variablesOf } from './fields.js';

type Start = Extract<Action, { type: 'startForm' }>['params'];

const startsIn = ({ actions = [] }: Transition): Start[] =>
  actions.flatMap((action) =>
    action.type === 'startForm' && action.params.fields.length ? action.params : [],
  );

const withForms = new WeakMap<Definition, boolean>();

/** The forms that the machine may enter on an event before it next waits. */
function formsAfter(definition: Definition, state: string, event: string): Start[] {
  const { states } = definition;
  if (!withForms.has(definition)) {
    const transitions = Object.values(states).flatMap(transitionsOf);
    withForms.set(
      definition,
      transitions.some(([, transition]) => startsIn(transition).length),
    );
  }
  const ways = new Set(withForms.get(definition) ? states[state]?.on?.[event] : []);
  for (const { target = '' } of ways) for (const next of states[target]?.always ?? []) ways.add(next);
  return [...ways].flatMap(startsIn);
}

/** For each form that may come next, the values that a sentence holds for it. The machine takes those of the one it enters. */
export async function leadingValues(
  flow: Runnable,
  world: World,
  { state, memory }: Snapshot,
  event: string,
  speech: string,
): Promise<Record<string, Variables>> {
  const values: Record<string, Variables> = {};
  for (const { form, fields } of formsAfter(flow.definition, state, event)) {
    const vocabulary = vocabularyOf(flow.prompt(state, memory.language).language);
    const slots = await slotsOf(flow, world, { ...memory, variables: {}, forms: {} }, fields);
    const changes = changesOf(slots, new Filling(speech, slots, vocabulary).values());
    values[form] = variablesOf(changes, speech, vocabulary);
  }
  return values;
}
